#include "nimby/algorithms/published/line_search.hpp"

#include "nimby/algorithms/published/methods.hpp"

namespace nimby {

double search_boundary(const RectilinearProblem& problem, Incumbent& best, const RunControl& control) {
    const NearestPoint nearest = nearest_among(Metric::l1, problem.points);
    double edges = 0;
    for_each_boundary_edge(problem.region, [&](Point from, Point to) {
        if (control.stopped() && best.value >= 0) return;
        ++edges;
        search_segment(Metric::l1, from, to, nearest, best, control);
    });
    return edges;
}

double search_inside(const Region& region, Point from, Point to, const NearestPoint& nearest, Incumbent& best,
                     const RunControl& control) {
    double parts = 0;
    for (const ConvexCell& piece : region.pieces()) {
        ConvexCell inside = piece.size() > 2 ? ConvexCell{from, to} : ConvexCell{};
        for_each_edge(piece, [&](Point a, Point b) {
            inside = clip_by(
                inside, [&](Point site) { return cross(site - a, b - a); }, [](Point site) { return site; });
        });
        if (inside.empty()) continue;
        ++parts;
        search_segment(Metric::l1, closest_point(piece, inside.front()), closest_point(piece, inside.back()),
                       nearest, best, control);
    }
    return parts;
}

}  // namespace nimby
