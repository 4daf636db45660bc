#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "nimby/lib/geometry/point.hpp"

namespace nimby {

/// A closed rectangle with sides parallel to the axes. It may be flat. The default one is empty.
struct Box {
    Point low{infinity, infinity};
    Point high{-infinity, -infinity};

    friend bool operator==(const Box&, const Box&) = default;

    [[nodiscard]] bool empty() const { return low.x > high.x || low.y > high.y; }
    [[nodiscard]] double width() const { return high.x - low.x; }
    [[nodiscard]] double height() const { return high.y - low.y; }
    [[nodiscard]] double longer_side() const { return std::max(width(), height()); }
    [[nodiscard]] int longer_axis() const { return width() >= height() ? 0 : 1; }
    [[nodiscard]] double area() const { return width() * height(); }
    [[nodiscard]] Point centre() const { return 0.5 * (low + high); }

    /// Counterclockwise from `low`.
    [[nodiscard]] std::array<Point, 4> corners() const { return {low, {high.x, low.y}, high, {low.x, high.y}}; }

    /// An upper bound on the spacing of doubles among the box's coordinates.
    [[nodiscard]] double resolution() const {
        return epsilon * std::max({std::abs(low.x), std::abs(low.y), std::abs(high.x), std::abs(high.y)});
    }

    [[nodiscard]] bool contains(Point point) const {
        return low.x <= point.x && point.x <= high.x && low.y <= point.y && point.y <= high.y;
    }
    [[nodiscard]] bool contains(const Box& other) const { return contains(other.low) && contains(other.high); }
    [[nodiscard]] bool touches(const Box& other) const { return !intersection(other).empty(); }

    [[nodiscard]] Box intersection(const Box& other) const {
        return {{std::max(low.x, other.low.x), std::max(low.y, other.low.y)},
                {std::min(high.x, other.high.x), std::min(high.y, other.high.y)}};
    }

    [[nodiscard]] Point clamp(Point point) const {
        return {std::min(std::max(point.x, low.x), high.x), std::min(std::max(point.y, low.y), high.y)};
    }

    [[nodiscard]] Box grown(double margin) const {
        return {low - Point{margin, margin}, high + Point{margin, margin}};
    }
    [[nodiscard]] Box moved(Point offset) const { return {low + offset, high + offset}; }

    void include(const Box& other) {
        low = {std::min(low.x, other.low.x), std::min(low.y, other.low.y)};
        high = {std::max(high.x, other.high.x), std::max(high.y, other.high.y)};
    }
    void include(Point point) { include(Box{point, point}); }

    /// The parts below and above `position` on `axis`.
    [[nodiscard]] std::array<Box, 2> split(int axis, double position) const {
        std::array<Box, 2> parts{*this, *this};
        parts[0].high[axis] = position;
        parts[1].low[axis] = position;
        return parts;
    }

    /// South-west, south-east, north-west, north-east.
    [[nodiscard]] std::array<Box, 4> quarters() const {
        const Point middle = centre();
        return {Box{low, middle}, Box{{middle.x, low.y}, {high.x, middle.y}},
                Box{{low.x, middle.y}, {middle.x, high.y}}, Box{middle, high}};
    }
};

template <class Points>
Box bounding_box(const Points& points) {
    Box box;
    for (const Point& point : points) box.include(point);
    return box;
}

}  // namespace nimby
