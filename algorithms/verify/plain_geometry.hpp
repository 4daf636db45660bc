#pragma once

#include "nimby/lib/geometry/features.hpp"
#include "nimby/lib/geometry/metric.hpp"

/// The geometry of the verifier, in extended precision, and written apart from that of the methods.
namespace nimby::verification {

using Real = long double;
using Place = BasicPoint<Real>;
using Polygon = BasicCell<Real>;

inline Place widened(Point point) {
    return {point.x, point.y};
}

inline Point narrowed(const Place& place) {
    return {static_cast<double>(place.x), static_cast<double>(place.y)};
}

/// The mean of a cell's vertices.
inline Place centre_of(const Polygon& cell) {
    Place sum;
    for (const Place& vertex : cell) sum = sum + (vertex - cell[0]);
    return cell[0] + (1 / static_cast<Real>(cell.size())) * sum;
}

inline Real norm_of(Metric metric, const Place& vector) {
    switch (metric) {
        case Metric::l1:
            return std::abs(vector.x) + std::abs(vector.y);
        case Metric::linf:
            return std::max(std::abs(vector.x), std::abs(vector.y));
        case Metric::l2:
            break;
    }
    return std::sqrt(dot(vector, vector));
}

/// The place of a segment with the least Euclidean distance to another.
inline Place foot_on(Point from, Point to, const Place& place) {
    const Place along = widened(to) - widened(from);
    const Real progress = dot(place - widened(from), along);
    if (progress <= 0) return widened(from);
    return progress >= dot(along, along) ? widened(to) : widened(from) + (progress / dot(along, along)) * along;
}

/// Along a segment a polyhedral distance is piecewise linear. So it is least at an end, or where the difference is
/// parallel to an axis or a diagonal.
inline Real distance_to(Metric metric, Point from, Point to, const Place& place) {
    if (metric == Metric::l2) return norm_of(metric, place - foot_on(from, to, place));
    const Place start = place - widened(from);
    const Place along = widened(to) - widened(from);
    Real least = std::min(norm_of(metric, start), norm_of(metric, start - along));
    for (const Place& direction : {Place{1, 0}, Place{0, 1}, Place{1, 1}, Place{1, -1}}) {
        if (cross(along, direction) == 0) continue;
        const Real share = cross(start, direction) / cross(along, direction);
        if (share > 0 && share < 1) least = std::min(least, norm_of(metric, start - share * along));
    }
    return least;
}

/// Calls `visit(from, to)` for each segment of a path. A point is one of no length.
template <class Visit>
void for_each_segment_of(const Features& features, const Features::Path& path, const Visit& visit) {
    const auto vertices = features.vertices_of(path);
    for (std::size_t i = vertices.size() == 1 ? 0 : 1; i < vertices.size(); ++i)
        visit(vertices[i == 0 ? 0 : i - 1], vertices[i]);
}

/// Whether the ray to the north from a place crosses a segment. One that it only touches counts if it goes on
/// east.
inline bool is_crossed_going_north(Point from, Point to, const Place& place) {
    if ((from.x > place.x) == (to.x > place.x)) return false;
    return (cross(widened(to) - widened(from), place - widened(from)) < 0) == (from.x < to.x);
}

/// The shell at this position among the paths, with its holes.
inline std::span<const Features::Path> rings_from(const Features& features, std::size_t shell) {
    std::size_t end = shell + 1;
    while (end < features.paths.size() && features.paths[end].kind == Features::Kind::hole) ++end;
    return std::span(features.paths).subspan(shell, end - shell);
}

inline bool encloses(const Features& features, std::span<const Features::Path> rings, const Place& place) {
    bool is_inside = false;
    for (const Features::Path& ring : rings)
        for_each_segment_of(features, ring, [&](Point from, Point to) {
            is_inside = is_inside != is_crossed_going_north(from, to, place);
        });
    return is_inside;
}

}  // namespace nimby::verification
