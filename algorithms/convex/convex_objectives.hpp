#pragma once

#include "nimby/lib/model/result.hpp"
#include "nimby/lib/model/run_control.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {

/// The optimum of minsum, maxisum or minimax over any region.
///
/// Formulation: minimise Σ v·d, maximise Σ v·d, or minimise max v·d. All three are convex functions of the site,
/// so each convex piece of the region is a problem of its own, and the greatest value on a piece is at a vertex.
///
/// Steps: for `l1` and `linf` the functions are piecewise linear, and rectilinear_objectives.hpp solves them
/// directly. For `l2`, euclidean_objectives.hpp cuts the pieces by tangent planes.
///
/// Guarantee: optimal to rounding, except that Euclidean minsum has no closed form and is proven to the relative
/// gap `tolerance`.
Result convex_optimum(const Instance& instance, Objective objective, const RunControl& control,
                      double tolerance = tolerances::convex_gap);

/// The same in rationals, for `l1` and `linf`.
Result exact_convex_optimum(const Instance& instance, Objective objective, const RunControl& control);

}  // namespace nimby
