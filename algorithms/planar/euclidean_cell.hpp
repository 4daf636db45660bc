#pragma once

#include <optional>
#include <span>

#include "nimby/algorithms/planar/weighted_point.hpp"
#include "nimby/lib/geometry/convex_cell.hpp"
#include "nimby/lib/model/result.hpp"

namespace nimby {

/// The Euclidean maximin site of a convex cell for a few points, if its value is above `floor`.
///
/// An optimum is a corner, a bisector's crossing of an edge, or equally far from three points. It tries them all.
std::optional<Candidate> euclidean_optimum(const ConvexCell& cell, std::span<const WeightedPoint> points,
                                           double floor);

}  // namespace nimby
