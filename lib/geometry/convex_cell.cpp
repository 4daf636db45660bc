#include "nimby/lib/geometry/convex_cell.hpp"

#include "nimby/lib/geometry/metric.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {

ConvexCell cell_of(const Box& box) {
    if (box.low == box.high) return {box.low};
    if (box.width() == 0 || box.height() == 0) return {box.low, box.high};
    const auto corners = box.corners();
    return {corners.begin(), corners.end()};
}

bool fills(const ConvexCell& cell, const Box& box) {
    return cell.size() <= 4 && std::ranges::all_of(box.corners(), [&](Point corner) {
               return std::ranges::find(cell, corner) != cell.end();
           });
}

double area(const ConvexCell& cell) {
    double twice = 0;
    for (std::size_t i = 2; i < cell.size(); ++i) twice += cross(cell[i - 1] - cell[0], cell[i] - cell[0]);
    return twice / 2;
}

Point centroid(const ConvexCell& cell) {
    Point moment;
    double mass = 0;
    for (std::size_t i = 2; i < cell.size(); ++i) {
        const Point a = cell[i - 1] - cell[0];
        const Point b = cell[i] - cell[0];
        const double twice_area = std::max(cross(a, b), 0.0);
        moment = moment + (twice_area / 3) * (a + b);
        mass += twice_area;
    }
    const Box bounds = bounding_box(cell);
    if (mass <= 8 * bounds.longer_side() * bounds.resolution()) {
        moment = {};
        for (const Point& vertex : cell) moment = moment + (vertex - cell[0]);
        mass = static_cast<double>(cell.size());
    }
    return cell[0] + Point{moment.x / mass, moment.y / mass};
}

Point closest_point(const ConvexCell& cell, Point point) {
    if (surrounds(cell, point) && bounding_box(cell).contains(point)) return point;
    Point closest = cell.front();
    for_each_edge(cell, [&](Point from, Point to) {
        const double squared_length = dot(to - from, to - from);
        if (squared_length == 0) return;
        const Point foot = between(from, to, std::clamp(dot(point - from, to - from) / squared_length, 0.0, 1.0));
        if (distance(Metric::l2, foot, point) < distance(Metric::l2, closest, point)) closest = foot;
    });
    return closest;
}

std::vector<HalfPlane> half_planes_of(const ConvexCell& cell) {
    std::vector<HalfPlane> sides;
    const auto add = [&](Point direction, Point through) {
        const double size = distance(Metric::l2, direction, {});
        const Point normal{direction.x / size, direction.y / size};
        sides.push_back({normal, dot(normal, through)});
    };
    const Box bounds = bounding_box(cell);
    if (area(cell) > 8 * bounds.longer_side() * bounds.resolution()) {
        for_each_edge(cell, [&](Point from, Point to) {
            // The direction of an edge this short is rounding noise.
            if (distance(Metric::linf, from, to) > tolerances::moved_site * bounds.resolution()) {
                add({to.y - from.y, from.x - to.x}, from);
            }
        });
        return sides;
    }
    const int axis = bounds.longer_axis();
    const auto [first, last] = std::ranges::minmax(cell, {}, [&](Point vertex) { return vertex[axis]; });
    const Point along = first == last ? Point{1, 0} : last - first;
    add(along, last);
    add(-1.0 * along, first);
    add({along.y, -along.x}, first);
    add({-along.y, along.x}, first);
    return sides;
}

std::vector<ConvexCell> clip_all(std::span<const ConvexCell> pieces, const Box& box) {
    std::vector<ConvexCell> parts;
    for (const ConvexCell& piece : pieces) {
        if (!bounding_box(piece).touches(box)) continue;
        if (ConvexCell part = clip(piece, box); !part.empty()) parts.push_back(std::move(part));
    }
    return parts;
}

Box bounds_of(std::span<const ConvexCell> pieces) {
    Box bounds;
    for (const ConvexCell& piece : pieces) bounds.include(bounding_box(piece));
    return bounds;
}

}  // namespace nimby
