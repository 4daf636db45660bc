#pragma once

#include "nimby/algorithms/criteria/approximation.hpp"
#include "nimby/algorithms/criteria/neighbours.hpp"
#include "nimby/algorithms/several/requirements.hpp"

namespace nimby::several {

/// What a problem asks of each site by itself: the region, the rules, the limits on rasters, and the floor on L.
class SiteRules {
public:
    /// L is measured if `needs_clearance` is set or the problem has a floor.
    SiteRules(const Problem& problem, bool needs_clearance, const RunControl& control);

    /// The problem for one site, without the floor and the candidates.
    [[nodiscard]] const Problem& problem() const { return problem_; }
    /// Its criterion 0 is L, if that is measured.
    [[nodiscard]] general::Approximation& model() { return model_; }
    [[nodiscard]] const general::Approximation& model() const { return model_; }
    [[nodiscard]] double rounding() const { return problem_.rounding(); }

    [[nodiscard]] bool has_clearance() const { return has_clearance_; }
    [[nodiscard]] general::Field& clearance() const { return model_.field(0); }
    [[nodiscard]] general::Neighbours& neighbours() const { return *clearance().neighbours(); }

    /// The site with its L, if it obeys the rules. The floor is not looked at.
    [[nodiscard]] std::optional<Candidate> site_at(Point location, const search::Plane::Cell& cell) const;
    [[nodiscard]] std::optional<Candidate> site_at(Point location) const {
        return site_at(location, model_.plane().root());
    }

    /// The problem's own conditions, with their allowances.
    [[nodiscard]] Requirements requirements(const Problem& whole, bool is_dispersion) const;

private:
    Problem problem_;
    bool has_clearance_;
    general::Approximation model_;
};

}  // namespace nimby::several
