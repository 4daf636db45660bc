#include "nimby/lib/geometry/arc.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace nimby {

std::vector<Point> inside_of_arc(Point from, Point via, Point to) {
    // Two polygons that share an arc must get the very same vertices, whichever way each runs.
    const bool is_backward = to < from;
    if (is_backward) std::swap(from, to);
    constexpr double full_turn = 2 * std::numbers::pi;
    constexpr double least_sine = 1e-9;  // Of the angle at `from`; below it the centre is lost in rounding.
    const Point a = via - from;
    const Point b = to - from;
    const double turn = cross(a, b);
    if (from == via || (from != to && std::abs(turn) <= least_sine * std::sqrt(dot(a, a) * dot(b, b))))
        return {via};
    const Point to_centre =
        from == to ? 0.5 * a
                   : (0.5 / turn) * Point{b.y * dot(a, a) - a.y * dot(b, b), a.x * dot(b, b) - b.x * dot(a, a)};
    const Point start = -1.0 * to_centre;
    const Point end = b - to_centre;
    double sweep = from == to ? full_turn : std::atan2(cross(start, end), dot(start, end));
    if (sweep * turn < 0) sweep += std::copysign(full_turn, turn);
    if (!std::isfinite(sweep)) return {via};
    const int chords =
        std::max(2, static_cast<int>(std::ceil(std::abs(sweep) / full_turn * 360 / degrees_per_chord)));
    std::vector<Point> vertices;
    for (int k = 1; k < chords; ++k) {
        const double angle = sweep * k / chords;
        vertices.push_back(from + to_centre + std::cos(angle) * start +
                           std::sin(angle) * Point{-start.y, start.x});
    }
    if (is_backward) std::ranges::reverse(vertices);
    return vertices;
}

}  // namespace nimby
