// The Black and White method: try a site of the white area, blacken what the balls at the incumbent's level cover,
// and go on until nothing is white. The survey leaves the geometry open. Here the white area is a set of convex
// cells, the widest is tried at its centroid, and each try blackens the ball that holds that site.
//
// Formulation: maximise L(x) = min w_j·d(x, p_j) over the region, in `l1`, `l2` or `linf`.
//
// Guarantee: no site is better by more than the relative `tolerance`.
//
// Source: Hansen, Peeters and Thisse (1981). It is known here from the survey in Nadirler (2004), and not from
// the paper's own text.
#include <map>

#include "nimby/algorithms/planar/balls.hpp"
#include "nimby/algorithms/planar/squares.hpp"
#include "nimby/algorithms/published/methods.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {
namespace {

/// The convex parts of `cell` outside `black`.
std::vector<ConvexCell> without(ConvexCell cell, const ConvexCell& black) {
    std::vector<ConvexCell> parts;
    const auto keep = [](Point vertex) { return vertex; };
    for_each_edge(black, [&](Point from, Point to) {
        const auto outside = [&](Point vertex) { return cross(vertex - from, to - from); };
        if (std::ranges::none_of(cell, [&](Point vertex) { return outside(vertex) > 0; })) return;
        parts.push_back(clip_by(cell, [&](Point vertex) { return -outside(vertex); }, keep));
        cell = clip_by(cell, outside, keep);
    });
    return parts;
}

Result run_black_white(const Task& task) {
    const Metric metric = task.instance.metric();
    const kernels::Columns points = task.instance.protected_columns();
    const double tolerance = task.options.number("tolerance");
    const double rounding = tolerances::recomputed_site * task.instance.region().bounds().resolution();
    const double bound = crude_bound(task.instance);
    std::multimap<double, ConvexCell, std::greater<>> white;
    for (const ConvexCell& piece : task.instance.region().pieces())
        white.emplace(bounding_box(piece).longer_side(), piece);
    Incumbent best = first_incumbent(task.instance);
    double tries = 0;
    while (!task.control.should_stop() && !white.empty()) {
        task.control.report(best.value, bound);
        const ConvexCell cell = std::move(white.extract(white.begin()).mapped());
        const Point site = centroid(cell);
        const kernels::Least nearest = kernels::corner_bound(metric, points, {site, site});
        ++tries;
        best.offer(site, nearest.value);
        const Ball ball{points.point(nearest.index),
                        best.value * (1 + tolerance) / points.weight_at(nearest.index) + rounding};
        const auto is_black = [&](const ConvexCell& part) {
            return std::ranges::all_of(part, [&](Point vertex) {
                return distance(metric, vertex, ball.centre) <= ball.radius + rounding;
            });
        };
        if (is_black(cell)) continue;
        for (ConvexCell& part : without(cell, polygon_in(metric, ball, site))) {
            if (!is_black(part)) white.emplace(bounding_box(part).longer_side(), std::move(part));
        }
    }
    return result_of(task.control.status_or(Status::within_tolerance), best,
                     task.control.stopped() ? bound : std::min(bound, best.value * (1 + tolerance)),
                     {{"candidates", tries}});
}

}  // namespace

Method black_white_method() {
    return {.name = "black-white",
            .source = "Hansen, Peeters and Thisse 1981",
            .summary = "Erases what the balls at the incumbent's level cover, until nothing is left.",
            .complexity = "O(N^2) typically",
            .guarantee = Guarantee::tolerance,
            .options = {tolerance_option()},
            .run = run_black_white};
}

}  // namespace nimby
