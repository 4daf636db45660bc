#pragma once

#include <span>

#include "nimby/algorithms/planar/tangent.hpp"
#include "nimby/lib/model/result.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby {

/// The Euclidean W. On a demand point it gives the shortest subgradient, which is zero if that point is optimal.
Tangent euclidean_total(std::span<const WeightedPoint> points, Point site);

/// The Euclidean minsum or minimax site, by the centre-of-gravity method.
///
/// Each tangent plane cuts away all sites that cannot beat the incumbent by the relative gap, and at least 4/9 of
/// one piece. When nothing is left, the gap is proven. Minimax is taken down to rounding error.
Result euclidean_minimum(Objective objective, const Region& region, std::span<const WeightedPoint> points,
                         const RunControl& control, double tolerance);

/// The Euclidean maxisum site, which is a vertex of the region's convex hull.
Result euclidean_maxisum(const Region& region, std::span<const WeightedPoint> points, const RunControl& control);

}  // namespace nimby
