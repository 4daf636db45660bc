#include "nimby/algorithms/bounds/bounds.hpp"
#include "nimby/lib/geometry/predicates.hpp"

namespace nimby {

std::vector<Point> vertices_for_bounds(const Patch& patch) {
    if (patch.fills_box()) return cell_of(patch.box());
    std::vector<Point> vertices;
    patch.for_each_piece(
        [&](const ConvexCell& piece) { vertices.insert(vertices.end(), piece.begin(), piece.end()); });
    vertices = convex_hull(std::move(vertices));
    return vertices.size() <= 16 ? vertices : cell_of(patch.box());
}

double least_farthest(Metric metric, std::span<const DemandPoint> points, const Box& box) {
    double least = infinity;
    for (const DemandPoint& point : points)
        least = std::min(least, point.weight * farthest_distance(metric, box, point.location));
    return least;
}

std::vector<DemandPoint> points_near(Metric metric, std::span<const DemandPoint> points, const Box& box,
                                     double bound) {
    // The margin keeps the nearest point when a bound is tight and was itself rounded.
    const double reach = bound * (1 + 1e-9);
    std::vector<DemandPoint> near;
    std::ranges::copy_if(points, std::back_inserter(near), [&](const DemandPoint& point) {
        return point.weight * (nearest_distance(metric, box, point.location) - 4 * box.resolution()) <= reach;
    });
    // Only an invalid bound leaves nothing.
    return near.empty() ? std::vector(points.begin(), points.end()) : near;
}

Bound drezner_wesolowsky_bound() {
    return {"drezner-wesolowsky", "Drezner and Wesolowsky 1983",
            "The least distance from a point to its farthest vertex.", [](const BoundQuery& query) {
                if (query.patch.fills_box()) return least_farthest(query.metric, query.points, query.box);
                const std::vector<Point> vertices = vertices_for_bounds(query.patch);
                double least = infinity;
                for (const DemandPoint& point : query.points) {
                    double farthest = 0;
                    for (const Point vertex : vertices)
                        farthest = std::max(farthest, distance(query.metric, vertex, point.location));
                    least = std::min(least, point.weight * farthest);
                }
                return least;
            }};
}

}  // namespace nimby
