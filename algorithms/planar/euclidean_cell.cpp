#include "nimby/algorithms/planar/euclidean_cell.hpp"

#include "nimby/algorithms/planar/apollonius.hpp"
#include "nimby/algorithms/planar/quick_cover.hpp"

namespace nimby {

std::optional<Candidate> euclidean_optimum(const ConvexCell& cell, std::span<const WeightedPoint> points,
                                           double floor) {
    if (discs_surely_cover(cell, points, floor)) return std::nullopt;

    std::optional<Candidate> best;
    double squared_floor = floor < 0 ? -1 : floor * floor;
    const auto squared_distance = [](const WeightedPoint& point, Point site) {
        return point.weight * point.weight * dot(site - point.location, site - point.location);
    };
    const auto consider = [&](Point site, bool needs_check) {
        double least = infinity;
        for (const WeightedPoint& point : points) {
            least = std::min(least, squared_distance(point, site));
            if (least <= squared_floor) return;
        }
        // A site that rounding puts just outside is found again on the edge.
        if (needs_check && !surrounds(cell, site)) return;
        squared_floor = least;
        best = {site, std::sqrt(least)};
    };

    const Box bounds = bounding_box(cell);
    for (const Point corner : cell) consider(corner, false);
    for (const auto* a = points.data(); a != points.data() + points.size(); ++a) {
        for (const auto* b = points.data(); b != a; ++b) {
            // With equal weights, a bisector that crosses no edge misses the cell.
            bool meets_cell = a->weight != b->weight;
            for_each_edge(cell, [&](Point from, Point to) {
                for (const double share : bisector_crossings(*a, *b, from, to)) {
                    consider(between(from, to, share), false);
                    meets_cell = true;
                }
            });
            for (const auto* c = points.data(); meets_cell && cell.size() > 2 && c != b; ++c) {
                for (const Point site : equidistant_points(*a, *b, *c)) {
                    if (bounds.contains(site) && squared_distance(*a, site) > squared_floor) consider(site, true);
                }
            }
        }
    }
    return best;
}

}  // namespace nimby
