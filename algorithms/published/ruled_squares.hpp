#pragma once

#include "nimby/algorithms/search/plane.hpp"
#include "nimby/lib/geometry/patch.hpp"

namespace nimby {

/// What a box method needs to know of a square among layers and under rules. Plastria's method leaves the test of
/// feasibility and the bounds to its user; the search, its tolerance and its bounds stay the method's own.
class RuledSquares {
public:
    explicit RuledSquares(const Problem& problem);

    [[nodiscard]] const Problem& problem() const { return problem_; }

    struct Outlook {
        bool may_be_feasible = false;
        std::optional<Point> site;  ///< A feasible one, if one was found.
    };
    [[nodiscard]] Outlook outlook(const Patch& patch) const { return outlook_in(feasible_, patch); }

    /// Whether L is 0 at every feasible site of the patch, because all lie in avoided areas.
    [[nodiscard]] bool is_inside_areas(const Patch& patch) const;

    /// Points on the features near a box, with the features' weights. A site is no farther from a feature than
    /// from any of its points, so every upper bound on L for these points holds for the layers too.
    [[nodiscard]] std::vector<DemandPoint> points_near(const Box& box) const;

    /// No site of the box has a lower L.
    [[nodiscard]] double least_in(const Box& box) const;

private:
    static Outlook outlook_in(const search::Plane& plane, const Patch& patch);

    Problem problem_;
    search::Plane feasible_;
    search::Plane outside_areas_;
};

}  // namespace nimby
