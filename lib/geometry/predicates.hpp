#pragma once

#include <span>

#include "nimby/lib/geometry/convex_cell.hpp"

namespace nimby {

/// +1 if a, b, c turn left, -1 if they turn right and 0 if they are collinear. Exact for all doubles.
int orientation(Point a, Point b, Point c);

template <class Number>
int orientation(const BasicPoint<Number>& a, const BasicPoint<Number>& b, const BasicPoint<Number>& c) {
    const Number turn = cross(b - a, c - a);
    return static_cast<int>(turn > 0) - static_cast<int>(turn < 0);
}

/// The convex hull, without collinear vertices (Andrew's monotone chain). It serves doubles and rationals alike.
template <class Number>
BasicCell<Number> convex_hull(std::vector<BasicPoint<Number>> points) {
    std::sort(points.begin(), points.end());
    points.erase(std::unique(points.begin(), points.end()), points.end());
    if (points.size() < 3) return points;
    BasicCell<Number> hull;
    for (int half = 0; half < 2; ++half) {
        const std::size_t floor = hull.size() + 1;
        for (const auto& point : points) {
            while (hull.size() > floor && orientation(hull[hull.size() - 2], hull.back(), point) <= 0) {
                hull.pop_back();
            }
            hull.push_back(point);
        }
        hull.pop_back();
        std::reverse(points.begin(), points.end());
    }
    return hull;
}

/// The cell that `ring` encloses if it is convex and runs round once, in either direction; otherwise empty.
template <class Number>
BasicCell<Number> as_convex_cell(const std::vector<BasicPoint<Number>>& ring) {
    std::vector<BasicPoint<Number>> vertices = ring;
    vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
    if (vertices.size() > 1 && vertices.front() == vertices.back()) vertices.pop_back();
    BasicCell<Number> corners;
    int direction = 0;
    int reversals = 0;
    for (std::size_t i = 0, size = vertices.size(); i < size; ++i) {
        const auto& before = vertices[(i + size - 1) % size];
        const auto& after = vertices[(i + 1) % size];
        const int turn = orientation(before, vertices[i], after);
        if (turn * direction < 0) return {};
        if ((before < vertices[i]) != (vertices[i] < after)) ++reversals;
        if (turn == 0) continue;
        direction = turn;
        corners.push_back(vertices[i]);
    }
    if (direction == 0) return convex_hull(std::move(vertices));
    if (reversals != 2 || corners.size() < 3) return {};
    if (direction < 0) std::reverse(corners.begin(), corners.end());
    return corners;
}

}  // namespace nimby
