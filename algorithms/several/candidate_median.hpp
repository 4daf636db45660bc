#pragma once

#include "nimby/algorithms/several/discrete_median.hpp"
#include "nimby/algorithms/several/terrain.hpp"

namespace nimby::several {

/// A problem's DiscreteMedian, which may be solved for one floor on L after another.
class CandidateMedian {
public:
    /// With `rates_sites`, L is measured even if the problem has no floor. Throws Stopped if the run is stopped.
    CandidateMedian(const Problem& problem, bool rates_sites, const RunControl& control);

    /// The cheapest sites whose L is above the level. `Result::sites` has their L as values.
    Result solve(double level, double gap);

    /// What rounding can change in an L of this size.
    [[nodiscard]] double noise(double level) const { return terrain_.clearance().noise(level); }

private:
    const RunControl* control_;
    Terrain terrain_;
    Aim aim_;
    Sites sites_;
    std::vector<WeightedPoint> towns_;
    Effort effort_;
    DiscreteMedian median_;
};

}  // namespace nimby::several
