#pragma once

#include "nimby/lib/model/criterion.hpp"
#include "nimby/lib/model/problem.hpp"
#include "nimby/lib/model/run_control.hpp"
#include "nimby/lib/text/json.hpp"

/// Where a site may stand at all.
///
/// The region is halved until a cell is excluded, is free of every rule, or is near only a few segments. There the
/// zones around those segments are cut out as polygons. That is done twice: with the zones' round ends drawn so
/// that the pieces lie in the land, and so that they hold it. The two areas are the bounds. They differ by the
/// square of the angle of a side, so a first, coarse run tells how many sides the tolerance needs.
///
/// Guarantee: the true area lies between the two bounds, and every site of the polygons is feasible.
///
/// Source: this project.
namespace nimby {

struct LandRequest {
    static constexpr double usual_tolerance = 1e-3;

    /// The most that the bounds on the land may differ by, as a share of the lower one; while that is 0, of a
    /// thousandth of the region.
    double tolerance = usual_tolerance;
    bool wants_polygons = false;
    /// Whether to find what each rule takes away, which needs two more runs for each.
    bool wants_effects = true;
    RunSettings run;
};

struct Land {
    /// What one rule takes away. These bounds are as close as `tolerance` times the region's area.
    struct Effect {
        Interval alone;  ///< From the region, if there were no other rule.
        Interval only;   ///< From what the other rules leave: the land that lifting this one would bring back.
    };

    /// `infeasible` if no area is left, and `optimal` if the bounds differ by rounding alone.
    Status status = Status::optimal;
    double area = 0;  ///< The best estimate, which lies between the bounds.
    Interval bounds;
    /// Before anything is forbidden.
    double region_area = 0;
    /// One for each rule, unless the run was stopped.
    std::vector<Effect> effects;
    /// Every site in them is feasible, and their area is the lower bound. One feature for each.
    Features polygons;
    Counters counters;
    double seconds = 0;
};

/// Throws an InputError for a region that has no area.
Land find_land(const Problem& problem, const LandRequest& request = {});

/// The result of `nimby land --json`.
Json to_json(const Land& land, const Problem& problem, double read_seconds = 0);

/// The problem as a classic instance, for methods that need a polygon. It must be classic or have only buffers,
/// which the outline keeps by up to 0.13% more than their distances. Throws an InputError if nothing is left, and
/// Stopped if the run is stopped.
Instance in_outline(const Problem& problem, const RunControl& control = RunControl());

/// A problem that has only buffers in their outline, with its measures. Any other problem stays as it is.
Problem outlined(const Problem& problem, const RunControl& control = RunControl());

}  // namespace nimby
