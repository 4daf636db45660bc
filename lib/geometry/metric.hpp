#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string_view>

#include "nimby/lib/geometry/box.hpp"

namespace nimby {

/// Rectilinear, Euclidean or Chebyshev distance.
enum class Metric : std::uint8_t { l1, l2, linf };

std::string_view name_of(Metric metric);
Metric metric_named(std::string_view name);

/// The length of a vector whose components are not negative.
inline double length(Metric metric, double across, double up) {
    if (metric == Metric::l2) return std::sqrt(across * across + up * up);
    return metric == Metric::l1 ? across + up : std::max(across, up);
}

inline double distance(Metric metric, Point a, Point b) {
    return length(metric, std::abs(a.x - b.x), std::abs(a.y - b.y));
}

/// The least distance between a point of `a` and a point of `b`.
inline double nearest_distance(Metric metric, const Box& a, const Box& b) {
    return length(metric, std::max(std::max(a.low.x - b.high.x, b.low.x - a.high.x), 0.0),
                  std::max(std::max(a.low.y - b.high.y, b.low.y - a.high.y), 0.0));
}

inline double nearest_distance(Metric metric, const Box& box, Point point) {
    return nearest_distance(metric, box, Box{point, point});
}

/// The greatest distance from `point` to a point of `box`.
inline double farthest_distance(Metric metric, const Box& box, Point point) {
    return length(metric, std::max(point.x - box.low.x, box.high.x - point.x),
                  std::max(point.y - box.low.y, box.high.y - point.y));
}

}  // namespace nimby
