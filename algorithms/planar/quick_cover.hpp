#pragma once

#include <span>

#include "nimby/algorithms/planar/weighted_point.hpp"
#include "nimby/lib/geometry/convex_cell.hpp"

namespace nimby {

/// True only if the discs of radius `level` / w around the points cover the cell. It is much quicker than finding
/// the cell's optimum, and gives up on more than a few dozen points or a few corners.
bool discs_surely_cover(const ConvexCell& cell, std::span<const WeightedPoint> points, double level);

/// The same for rectilinear balls.
bool diamonds_surely_cover(const ConvexCell& cell, std::span<const WeightedPoint> points, double level);

}  // namespace nimby
