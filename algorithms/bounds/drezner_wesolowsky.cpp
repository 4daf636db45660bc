#include "nimby/algorithms/bounds/bounds.hpp"

namespace nimby {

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
