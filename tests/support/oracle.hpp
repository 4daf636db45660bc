#pragma once

#include <optional>

#include "nimby/lib/geometry/rational.hpp"
#include "nimby/lib/model/objective.hpp"
#include "nimby/tests/support/small_case.hpp"

/// Answers by brute force, with no code in common with the library.
namespace nimby::testing {

/// The exact optimum for `l1` or `linf`. Every objective is linear on each face of the arrangement of the region's
/// edges and of all lines on which two linear parts of distances are equal, so it tries each vertex of that.
Rational polyhedral_optimum(const SmallCase& problem, Metric metric, Objective objective);

/// The least W among the sites with L at least `level`, likewise; nothing if there are none.
std::optional<Rational> least_cost_at(const SmallCase& problem, Metric metric, const Rational& level);

/// The optimum for any metric. Euclidean ones come from bisection and ternary search in long doubles.
double optimum(const SmallCase& problem, Metric metric, Objective objective);

/// Whether `site` is in the region or within `slack` of its boundary.
bool is_feasible(const SmallCase& problem, Point site, double slack = 1e-9);

}  // namespace nimby::testing
