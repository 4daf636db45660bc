#pragma once

#include <span>

#include "nimby/algorithms/planar/weighted_point.hpp"
#include "nimby/lib/model/result.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby {

/// The rectilinear minsum, maxisum or minimax site among convex pieces. `Number` is double or Rational.
/// If the run is stopped, it is only a feasible site with its value.
template <class Number>
BasicCandidate<Number> rectilinear_convex_optimum(Objective objective, std::span<const BasicCell<Number>> pieces,
                                                  std::span<const BasicWeightedPoint<Number>> points,
                                                  const RunControl& control);

}  // namespace nimby
