#pragma once

#include <vector>

#include "nimby/algorithms/planar/weighted_point.hpp"
#include "nimby/lib/geometry/convex_cell.hpp"

namespace nimby {

/// The sites of a box at the same weighted rectilinear distance from two points, as convex cells.
///
/// The lines through the points cut the box into up to nine parts, in each of which both distances are linear. A
/// part holds a segment of the bisector, a single site, or nothing. If the points have one weight and lie on a
/// diagonal, whole parts belong to it. Which case holds is decided exactly.
std::vector<ConvexCell> rectilinear_bisector(const WeightedPoint& a, const WeightedPoint& b, const Box& within);

}  // namespace nimby
