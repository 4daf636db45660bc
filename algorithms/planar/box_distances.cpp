#include "nimby/algorithms/planar/box_distances.hpp"

#include "nimby/lib/geometry/predicates.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {

std::vector<Point> vertices_for_bounds(const Patch& patch) {
    if (patch.fills_box()) return cell_of(patch.box());
    std::vector<Point> vertices;
    patch.for_each_piece(
        [&](const ConvexCell& piece) { vertices.insert(vertices.end(), piece.begin(), piece.end()); });
    return convex_hull(std::move(vertices));
}

BindingPoint vertex_bound(Metric metric, std::span<const DemandPoint> points, std::span<const Point> vertices) {
    BindingPoint least;
    // The vertex that ruled out one point usually rules out the next, so most points cost one distance.
    Point witness = vertices.front();
    for (std::size_t i = 0; i < points.size(); ++i) {
        const auto away = [&](Point vertex) {
            return points[i].weight * distance(metric, vertex, points[i].location);
        };
        if (away(witness) >= least.value) continue;
        witness = std::ranges::max(vertices, {}, away);
        if (away(witness) < least.value) least = {away(witness), i};
    }
    return least;
}

double corner_bound(Metric metric, std::span<const DemandPoint> points, const Box& box) {
    double least = infinity;
    for (const DemandPoint& point : points)
        least = std::min(least, point.weight * farthest_distance(metric, box, point.location));
    return least;
}

std::vector<DemandPoint> points_near(Metric metric, std::span<const DemandPoint> points, const Box& box,
                                     double bound) {
    // The margin keeps the nearest point when a bound is tight and was itself rounded.
    // A bound from a linear program is good to nine digits, and keeping a point too many is harmless.
    constexpr double margin = 1e-9;
    const double reach = bound * (1 + margin);
    std::vector<DemandPoint> near;
    std::ranges::copy_if(points, std::back_inserter(near), [&](const DemandPoint& point) {
        return point.weight *
                   (nearest_distance(metric, box, point.location) - tolerances::moved_site * box.resolution()) <=
               reach;
    });
    // Only an invalid bound leaves nothing.
    return near.empty() ? std::vector(points.begin(), points.end()) : near;
}

}  // namespace nimby
