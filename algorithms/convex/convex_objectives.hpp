#pragma once

#include "nimby/lib/model/result.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby {

/// The optimum of minsum, maxisum or minimax over any region. All three are convex functions of the site.
/// Euclidean minsum has no closed form; it is solved to the proven relative gap `tolerance`.
Result convex_optimum(const Instance& instance, Objective objective, const RunControl& control,
                      double tolerance = 1e-12);

/// The same in rationals, for `l1` and `linf`.
Result exact_convex_optimum(const Instance& instance, Objective objective, const RunControl& control);

}  // namespace nimby
