#pragma once

#include <array>
#include <cmath>

#include "nimby/algorithms/planar/weighted_point.hpp"

/// Where weighted Euclidean distances are equal. The bisector of two points is a line if their weights are equal,
/// and otherwise a circle of Apollonius around the heavier one.
namespace nimby {

/// None, one or two solutions.
template <class Item>
class Solutions {
public:
    void add(const Item& item) { items_[size_++] = item; }
    [[nodiscard]] const Item* begin() const { return items_.data(); }
    [[nodiscard]] const Item* end() const { return items_.data() + size_; }

private:
    std::array<Item, 2> items_{};
    std::size_t size_ = 0;
};

/// The cases with unequal weights of the two functions below.
Solutions<double> apollonius_crossings(WeightedPoint a, WeightedPoint b, Point from, Point to);
Solutions<Point> apollonius_points(WeightedPoint a, WeightedPoint b, WeightedPoint c);

/// How far along the segment, from 0 to 1, the bisector of `a` and `b` crosses it.
inline Solutions<double> bisector_crossings(const WeightedPoint& a, const WeightedPoint& b, Point from, Point to) {
    if (a.weight != b.weight) return apollonius_crossings(a, b, from, to);
    const Point apart = b.location - a.location;
    const double before = dot(apart, (from - a.location) + (from - b.location));
    const double after = dot(apart, (to - a.location) + (to - b.location));
    Solutions<double> shares;
    if ((before < 0) != (after < 0)) shares.add(before / (before - after));
    return shares;
}

/// The sites at one weighted distance from all three points.
inline Solutions<Point> equidistant_points(const WeightedPoint& a, const WeightedPoint& b,
                                           const WeightedPoint& c) {
    if (a.weight != b.weight || a.weight != c.weight) return apollonius_points(a, b, c);
    // Measured from the corner opposite the longest side, the circumcentre is well conditioned.
    Point corner = a.location;
    Point first = b.location - a.location;
    Point second = c.location - a.location;
    const Point third = c.location - b.location;
    if (dot(third, third) < std::max(dot(first, first), dot(second, second))) {
        const bool at_b = dot(first, first) < dot(second, second);
        corner = at_b ? b.location : c.location;
        first = -1.0 * (at_b ? first : second);
        second = at_b ? third : -1.0 * third;
    }
    Solutions<Point> sites;
    if (const double determinant = 2 * cross(first, second); determinant != 0) {
        const Point sum = dot(second, second) * first - dot(first, first) * second;
        sites.add(corner + Point{-sum.y / determinant, sum.x / determinant});
    }
    return sites;
}

}  // namespace nimby
