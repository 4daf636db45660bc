#pragma once

#include <limits>

namespace nimby {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
/// The spacing of doubles next to 1.
inline constexpr double epsilon = std::numeric_limits<double>::epsilon();

/// A point or vector of the plane. `Number` is double, or Rational where an answer must be exact.
template <class Number>
struct BasicPoint {
    Number x{};
    Number y{};

    /// Axis 0 is x and axis 1 is y.
    Number& operator[](int axis) { return axis == 0 ? x : y; }
    const Number& operator[](int axis) const { return axis == 0 ? x : y; }

    friend bool operator==(const BasicPoint& a, const BasicPoint& b) { return a.x == b.x && a.y == b.y; }
    friend bool operator<(const BasicPoint& a, const BasicPoint& b) {
        return a.x < b.x || (a.x == b.x && a.y < b.y);
    }
    friend BasicPoint operator+(const BasicPoint& a, const BasicPoint& b) { return {a.x + b.x, a.y + b.y}; }
    friend BasicPoint operator-(const BasicPoint& a, const BasicPoint& b) { return {a.x - b.x, a.y - b.y}; }
    friend BasicPoint operator*(const Number& factor, const BasicPoint& a) { return {factor * a.x, factor * a.y}; }
    friend Number dot(const BasicPoint& a, const BasicPoint& b) { return a.x * b.x + a.y * b.y; }
    friend Number cross(const BasicPoint& a, const BasicPoint& b) { return a.x * b.y - a.y * b.x; }
};

using Point = BasicPoint<double>;

template <class Number>
Number magnitude(const Number& value) {
    return value < 0 ? Number(-value) : value;
}

/// The point a `share` of the way from `from` to `to`. Shares 0 and 1 give the ends without rounding.
template <class Number>
BasicPoint<Number> between(const BasicPoint<Number>& from, const BasicPoint<Number>& to, const Number& share) {
    if (2 * share <= 1) return from + share * (to - from);
    return to + Number(1 - share) * (from - to);
}

/// Turns the plane by 45° and scales it so that Chebyshev distances become rectilinear ones.
template <class Number>
BasicPoint<Number> turned(const BasicPoint<Number>& point) {
    return {(point.x + point.y) / 2, (point.y - point.x) / 2};
}

/// The inverse of `turned`.
template <class Number>
BasicPoint<Number> turned_back(const BasicPoint<Number>& point) {
    return {point.x - point.y, point.x + point.y};
}

}  // namespace nimby
