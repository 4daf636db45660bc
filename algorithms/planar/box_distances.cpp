#include "nimby/algorithms/planar/box_distances.hpp"

#include <bit>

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

Random random_for(const Box& box, const RunControl& control) {
    std::uint64_t seed = control.seed();
    for (const double side : {box.low.x, box.low.y, box.high.x, box.high.y})
        seed = Random(seed ^ std::bit_cast<std::uint64_t>(side)).bits();
    return Random(seed);
}

Incumbent best_sample(Metric metric, std::span<const DemandPoint> points, const Patch& patch, std::size_t count,
                      const RunControl& control) {
    Random random = random_for(patch.box(), control);
    Incumbent best;
    for (const Point site : patch.sample(count, random)) {
        best.offer(site, least_distance(metric, points, site));
        if (control.should_stop()) break;
    }
    return best;
}

}  // namespace nimby
