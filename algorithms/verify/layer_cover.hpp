#pragma once

#include "nimby/algorithms/verify/plain_geometry.hpp"
#include "nimby/lib/model/problem.hpp"
#include "nimby/lib/model/run_control.hpp"

/// The check of a claim among layers and rules. It reads the features' vertices and nothing else of a layer: it
/// has its own distances, its own test for being inside an area, and no index. It computes in extended precision.
namespace nimby::verification {

struct LayerCover {
    /// A site that obeys the rules, to rounding, and whose L is above the level.
    std::optional<Point> uncovered;
    std::size_t cells = 0;
};

/// Either finds such a site in the box, or proves that none has an L above `level` · (1 + `tolerance`), give or
/// take the problem's rounding. With a level of minus infinity it looks for any feasible site. A site
/// may miss each rule's distance by `leniency`.
///
/// A convex cell is done with when all its vertices lie in the ball or the setback of one segment, when it lies in
/// a forbidden area, or when nothing of a layer that it must be within is in reach. Otherwise it is trimmed and
/// cut.
LayerCover find_uncovered(const Problem& problem, const Box& box, double level, double tolerance,
                          const RunControl& control, double leniency = 0);

/// Says whether the sites of a cell can refute some claim. The cells come depth first.
class Judge {
public:
    Judge() = default;
    Judge(const Judge&) = delete;
    Judge& operator=(const Judge&) = delete;
    virtual ~Judge() = default;

    /// True only if none of them can.
    virtual bool settles(const Polygon& cell, int depth) = 0;
    /// Whether a site of the latest cell does.
    virtual bool refutes(const Place& place) = 0;
};

/// The same search for a site of the region that obeys the rules and refutes the judge's claim.
LayerCover find_counterexample(const Problem& problem, Judge& judge, const RunControl& control);

/// L at a site, by a scan of every segment, with `extra` added to each distance.
double scanned_least_distance(const Problem& problem, Point site, double extra = 0);

}  // namespace nimby::verification
