// An optimum lies on the boundary or on the bisector of two points, so this searches first the one and then all of
// the others. Where a bisector is an area, both distances are one linear function on it, and its edges are
// searched.
//
// Formulation: maximise L(x) = min w_j·d(x, p_j) over the region, in `l1` or `linf`.
//
// Guarantee: optimal to rounding error.
//
// Source: the first algorithm of Drezner and Wesolowsky (1983). It is known here from the survey in Nadirler
// (2004), and not from the paper's own text.
#include "nimby/algorithms/planar/bisectors.hpp"
#include "nimby/algorithms/published/line_search.hpp"
#include "nimby/algorithms/published/methods.hpp"

namespace nimby {
namespace {

Result run_dw_bisectors(const Task& task) {
    const RectilinearProblem problem(task.instance);
    const auto& points = problem.points;
    const NearestPoint nearest = nearest_among(Metric::l1, points);
    const double bound = crude_bound(task.instance);
    Incumbent best;
    Counters counters{{"boundary_edges", 0}, {"bisectors", 0}, {"bisector_areas", 0}, {"segments", 0}};
    counters["boundary_edges"] = search_boundary(problem, best, task.control);

    double& segments = counters["segments"];
    const auto search_part = [&](const WeightedPoint& point, const ConvexCell& part) {
        if (part.size() > 2) ++counters["bisector_areas"];
        for_each_edge(part, [&](Point from, Point to) {
            if (std::max(rectilinear_distance(point, from), rectilinear_distance(point, to)) <= best.value) return;
            segments += search_inside(problem.region, from, to, nearest, best, task.control);
        });
    };
    double& bisectors = counters["bisectors"];
    for (std::size_t i = 0; i < points.size() && !task.control.should_stop(); ++i) {
        task.control.report(best.value, bound);
        const WeightedPoint a{points[i].location, points[i].weight};
        for (std::size_t j = 0; j < i && !task.control.should_stop(); ++j) {
            if (points[j].location == a.location) continue;
            ++bisectors;
            for (const ConvexCell& part :
                 rectilinear_bisector(a, {points[j].location, points[j].weight}, problem.region.bounds()))
                search_part(a, part);
        }
    }
    return result_of(task.control.status_or(Status::optimal), {problem.restored(best.location), best.value}, bound,
                     counters);
}

}  // namespace

Method dw_bisectors_method() {
    return {.name = "dw-bisectors",
            .source = "Drezner and Wesolowsky 1983, first algorithm",
            .summary = "Searches the boundary, and then the bisector of every two points.",
            .complexity = "O(N^2) bisectors, each searched in O(N) typically",
            .scope = Scope::rectilinear(),
            .run = run_dw_bisectors};
}

}  // namespace nimby
