#pragma once

#include "nimby/algorithms/planar/tangent.hpp"
#include "nimby/algorithms/search/faces.hpp"

namespace nimby::search {

/// A figure to maximise in the plane.
///
/// Each upper bound is lowered by what a move of the problem's `rounding` can change, so that a search ends where
/// only rounding is left to gain.
class Score {
public:
    struct Estimate {
        double bound = infinity;       ///< No site of the box scores more.
        double at_centre = -infinity;  ///< Minus infinity if it was not worked out.
    };

    Score() = default;
    Score(const Score&) = delete;
    Score& operator=(const Score&) = delete;
    virtual ~Score() = default;

    /// It may stop at any bound that is at most `enough`.
    [[nodiscard]] virtual Estimate estimate(const Box& box, double enough) = 0;

    /// Whether the score is simple enough in a cell with this bound that cuts will do better than splitting.
    [[nodiscard]] virtual bool is_simple_in(const Plane::Cell& cell, double bound) const = 0;

    // The rest is a local model of the score in one face, which each probe improves.

    /// Forgets the last face's model, and returns an upper bound in this one, which may be infinite.
    virtual double enter(const Face& face) = 0;
    /// The score at a site.
    virtual double probe(Point site) = 0;
    /// Cuts off a part of the polygon in which the score is below `threshold`.
    virtual void cut(ConvexCell& polygon, double threshold) const = 0;
    /// Planes, given by their values at `anchor`, the least of which is a guess at the score near it.
    [[nodiscard]] virtual std::vector<Tangent> planes(Point anchor) const = 0;
};

/// L outside the avoided areas; see `Plane::exclude_avoided_areas`. The problem must have avoided layers, and
/// outlive the score.
std::unique_ptr<Score> distance_score(const Problem& problem);

/// L of a classic instance, given the point of least weighted distance to any site.
std::unique_ptr<Score> distance_score(const Problem& problem, std::function<DemandPoint(Point)> nearest_point);

/// Zero everywhere, for a search that wants any feasible site.
std::unique_ptr<Score> flat_score();

}  // namespace nimby::search
