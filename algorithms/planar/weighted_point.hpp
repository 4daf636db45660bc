#pragma once

#include <algorithm>
#include <span>

#include "nimby/lib/geometry/point.hpp"

namespace nimby {

/// A demand point with the one weight that matters to a computation, in doubles or rationals.
template <class Number>
struct BasicWeightedPoint {
    BasicPoint<Number> location;
    Number weight{1};
};
using WeightedPoint = BasicWeightedPoint<double>;

template <class Number>
Number rectilinear_distance(const BasicWeightedPoint<Number>& point, const BasicPoint<Number>& site) {
    return point.weight *
           (magnitude<Number>(site.x - point.location.x) + magnitude<Number>(site.y - point.location.y));
}

}  // namespace nimby
