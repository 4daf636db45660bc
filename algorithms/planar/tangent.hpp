#pragma once

#include "nimby/algorithms/planar/weighted_point.hpp"
#include "nimby/lib/geometry/metric.hpp"

namespace nimby {

/// A convex function's value at a site and one of its subgradients there.
struct Tangent {
    double value = 0;
    Point gradient;
};

/// The tangent at `site` of the weighted distance from `point`.
inline Tangent tangent_of(Metric metric, const WeightedPoint& point, Point site) {
    const Point away = site - point.location;
    const double size = distance(metric, site, point.location);
    Point direction{std::copysign(1.0, away.x), std::copysign(1.0, away.y)};
    if (metric == Metric::l2) direction = size > 0 ? Point{away.x / size, away.y / size} : Point{1, 0};
    if (metric == Metric::linf) direction[std::abs(away.x) >= std::abs(away.y) ? 1 : 0] = 0;
    return {point.weight * size, point.weight * direction};
}

}  // namespace nimby
