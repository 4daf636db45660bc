#include "nimby/algorithms/search/faces.hpp"

namespace nimby::search {
namespace {

/// Beyond this many parts, halving the cell is cheaper than judging each.
constexpr std::size_t most_parts = 12;

constexpr auto as_computed = [](Point vertex) { return vertex; };

/// Cuts each part that the edge's line runs through by more than `margin`.
void cut_along(std::vector<ConvexCell>& parts, const LineSegment& edge, double margin) {
    const Point along = edge.to - edge.from;
    const double scaled_margin = margin * distance(Metric::l2, along, Point{});
    const auto left_of = [&](Point vertex) {
        const double side = cross(along, vertex - edge.from);
        return std::abs(side) <= scaled_margin ? 0 : side;
    };
    for (std::size_t k = parts.size(); k-- > 0;) {
        const auto [right, left] = std::ranges::minmax(parts[k], {}, left_of);
        if (left_of(right) >= 0 || left_of(left) <= 0 || !touches(edge, bounding_box(parts[k]))) continue;
        parts.push_back(clip_by(parts[k], [&](Point vertex) { return -left_of(vertex); }, as_computed));
        parts[k] = clip_by(parts[k], left_of, as_computed);
    }
}

/// Keeps the part in the rectangle around the obstacle's zone, which has the zone's two straight sides.
void cut_to_rectangle(ConvexCell& polygon, const Obstacle& obstacle, double margin) {
    const auto& [from, to] = obstacle.segment;
    const double size = distance(Metric::l2, from, to);
    const Point along = size > 0 ? Point{(to.x - from.x) / size, (to.y - from.y) / size} : Point{1, 0};
    for (const auto& [direction, start] :
         {std::pair(Point{-along.y, along.x}, from), std::pair(Point{along.y, -along.x}, from),
          std::pair(along, to), std::pair(-1.0 * along, from)}) {
        polygon = clip_by(
            polygon,
            [&, normal = direction, through = start](Point vertex) {
                return dot(normal, vertex - through) - obstacle.radius - margin;
            },
            as_computed);
    }
}

/// Tries each segment that can satisfy the first of the `unmet` conditions, and so on with the others.
bool choose_segments(const Plane& plane, const Face& face, std::span<const std::size_t> unmet,
                     const std::function<bool(Face)>& visit) {
    if (unmet.empty()) return visit(face);
    const Plane::Condition& condition = plane.conditions()[unmet.front()];
    const double margin = plane.rounding() / 2;
    return !condition.measures ||
           condition.clearance.for_each_near(bounding_box(face.polygon), margin, [&](const Obstacle& obstacle) {
               // The edge of an area adds nothing to the faces inside it.
               if (obstacle.bounds_area && obstacle.radius == 0) return true;
               Face part = face;
               cut_to_rectangle(part.polygon, obstacle, margin);
               if (!part.polygon.empty())
                   cut_far(part.polygon, obstacle.segment, obstacle.radius + margin, centroid(part.polygon));
               part.within.push_back(obstacle);
               return part.polygon.empty() || choose_segments(plane, part, unmet.subspan(1), visit);
           });
}

}  // namespace

bool for_each_face(const Plane& plane, const Plane::Cell& cell, const std::function<bool(Face)>& visit) {
    const auto& conditions = plane.conditions();
    std::vector<ConvexCell> parts{cell_of(cell.box)};
    const auto cut = [&](const LineSegment& edge, std::uint32_t /*feature*/) {
        cut_along(parts, edge, plane.rounding() / 2);
        return parts.size() <= most_parts;
    };
    for (std::size_t k = 0; k < conditions.size(); ++k) {
        if (cell.unplaced[k] && !conditions[k].clearance.tree().for_each_area_edge(cell.box, cut)) return false;
    }
    for (ConvexCell& part : parts) {
        const Point centre = centroid(part);
        std::vector<std::size_t> unmet;
        bool is_excluded = false;
        for (std::size_t k = 0; k < conditions.size() && !is_excluded; ++k) {
            const bool is_inside = cell.unplaced[k] && conditions[k].clearance.area_at(centre);
            is_excluded = is_inside && conditions[k].keeps_away;
            if (cell.open[k] && !is_inside && !conditions[k].keeps_away) unmet.push_back(k);
        }
        if (!is_excluded && !choose_segments(plane, {std::move(part), {}}, unmet, visit)) return false;
    }
    return true;
}

void cut_near(ConvexCell& polygon, Metric metric, const LineSegment& segment, double level) {
    polygon =
        clip_by(polygon, [&](Point vertex) { return level - distance(metric, segment, vertex); }, as_computed);
}

void cut_far(ConvexCell& polygon, const LineSegment& segment, double level, Point anchor) {
    const Point gradient = distance_gradient(Metric::l2, segment, anchor);
    const double excess = distance(Metric::l2, segment, anchor) - level;
    polygon = clip_by(polygon, [&](Point vertex) { return excess + dot(gradient, vertex - anchor); }, as_computed);
}

double clearance_within_reach(const Face& face, const Clearance& clearance, double rounding) {
    const Metric metric = clearance.gauge().metric();
    double bound = infinity;
    for (const Obstacle& near : face.within) {
        const LineSegment part = part_facing(near.segment, face.polygon);
        const auto [value, copy] = clearance.least_at(part.at(0.5));
        if (value == infinity) continue;
        const double farthest = stretch_of(metric) * near.radius +
                                farthest_distance(metric, copy.segment, std::array{part.from, part.to});
        bound = std::min(bound, copy.weight * (farthest - rounding) - copy.radius);
    }
    return bound;
}

}  // namespace nimby::search
