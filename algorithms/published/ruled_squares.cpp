#include "nimby/algorithms/published/ruled_squares.hpp"

#include "nimby/algorithms/search/faces.hpp"

namespace nimby {
namespace {

/// In a large square, more points than these would slow a bound down and hardly tighten it.
constexpr std::size_t most_points = 256;

}  // namespace

RuledSquares::RuledSquares(const Problem& problem)
    : problem_(problem.with_points_as_layer()), feasible_(problem_), outside_areas_(feasible_) {
    outside_areas_.exclude_avoided_areas(problem_);
}

RuledSquares::Outlook RuledSquares::outlook_in(const search::Plane& plane, const Patch& patch) {
    search::Plane::Cell cell = plane.cell_in(patch.box());
    if (!plane.narrow(cell)) return {};
    if (plane.admits(patch.site(), cell)) return {true, patch.site()};
    Outlook outlook;
    outlook.may_be_feasible = !search::for_each_face(plane, cell, [&](const search::Face& face) {
        if (plane.admits(centroid(face.polygon), cell)) outlook.site = centroid(face.polygon);
        return false;
    });
    return outlook;
}

bool RuledSquares::is_inside_areas(const Patch& patch) const {
    return outside_areas_.conditions().size() > feasible_.conditions().size() &&
           !outlook_in(outside_areas_, patch).may_be_feasible;
}

std::vector<DemandPoint> RuledSquares::points_near(const Box& box) const {
    const Metric metric = problem_.metric();
    std::vector<DemandPoint> points;
    const auto add = [&](const Obstacle& obstacle) {
        points.push_back({nearest_point(metric, obstacle.segment, box.centre()), obstacle.weight});
        return points.size() < most_points;
    };
    double bound = infinity;
    for (const Clearance& layer : problem_.avoided()) {
        const auto [value, obstacle] = layer.least_at(box.centre());
        if (value == infinity) continue;
        add(obstacle);
        bound = std::min(bound, obstacle.weight * farthest_distance(metric, obstacle.segment, box.corners()));
    }
    for (const Clearance& layer : problem_.avoided()) layer.for_each_near(box, bound, add);
    std::ranges::sort(points, [](const DemandPoint& a, const DemandPoint& b) { return a.location < b.location; });
    points.erase(std::ranges::unique(points).begin(), points.end());
    return points;
}

double RuledSquares::least_in(const Box& box) const {
    const Metric metric = problem_.metric();
    const double reach = farthest_distance(metric, box, box.centre());
    double least = infinity;
    for (const Clearance& layer : problem_.avoided()) {
        if (layer.area_at(box.centre())) return 0;
        least = std::min(least, layer.least_at(box.centre()).value);
        layer.for_each_near(box, least, [&](const Obstacle& obstacle) {
            least = std::min(
                least, obstacle.weight * std::max(distance(metric, obstacle.segment, box.centre()) - reach, 0.0));
            return least > 0;
        });
    }
    return least;
}

}  // namespace nimby
