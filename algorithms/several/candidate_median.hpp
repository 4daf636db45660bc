#pragma once

#include "nimby/algorithms/several/discrete_median.hpp"
#include "nimby/algorithms/several/site_rules.hpp"

namespace nimby::several {

/// A problem's DiscreteMedian, which may be solved for one floor on L after another.
class CandidateMedian {
public:
    /// With `rates_sites`, L is measured even if the problem has no floor. Throws Stopped if the run is stopped.
    CandidateMedian(const Problem& problem, bool rates_sites, const RunControl& control);

    /// The cheapest sites whose L is above the level. `Result::sites` has their L as values.
    Result solve(double level, double gap);

    /// What rounding can change in an L of this size.
    [[nodiscard]] double noise(double level) const { return site_rules_.clearance().noise(level); }

private:
    const RunControl* control_;
    SiteRules site_rules_;
    Requirements requirements_;
    Sites sites_;
    std::vector<WeightedPoint> towns_;
    WorkCounter effort_;
    DiscreteMedian median_;
};

}  // namespace nimby::several
