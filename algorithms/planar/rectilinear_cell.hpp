#pragma once

#include <optional>
#include <span>

#include "nimby/algorithms/planar/facets.hpp"

namespace nimby {

/// The rectilinear maximin site of a convex cell for a few points, if its value is above `floor`.
///
/// It cuts the cell along the points' coordinates until every distance is linear, and solves each part in closed
/// form. An optimum is often a whole segment, so cutting at centres would never end. `Number` is double or
/// Rational.
template <class Number>
std::optional<BasicCandidate<Number>> rectilinear_optimum(const BasicCell<Number>& cell,
                                                          std::span<const BasicWeightedPoint<Number>> points,
                                                          const Number& floor);

}  // namespace nimby
