#pragma once

#include "nimby/lib/geometry/metric.hpp"
#include "nimby/lib/geometry/rational.hpp"

namespace nimby::verification {

/// The sign of (the distance from `a` to `b`) - `radius`.
inline int compare_distance(Metric metric, const ExactPoint& a, const ExactPoint& b, const Rational& radius) {
    if (radius < 0) return 1;
    const Rational across = abs(a.x - b.x);
    const Rational up = abs(a.y - b.y);
    if (metric == Metric::l2) return cmp(Rational(across * across + up * up), Rational(radius * radius));
    return cmp(metric == Metric::l1 ? Rational(across + up) : std::max(across, up), radius);
}

}  // namespace nimby::verification
