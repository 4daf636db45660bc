#pragma once

#include "nimby/algorithms/several/site_rules.hpp"

/// P sites anywhere in the region that serve the towns cheaply: the multi-source Weber problem, under rules and
/// with a floor on L. It is a heuristic with a proven lower bound.
///
/// Steps: a DiscreteMedian chooses among a sample of feasible sites. Then towns go to their nearest site, and each
/// site in turn moves to the best feasible place for its towns, until none moves (Cooper 1964). The bound's own
/// choices are further starts.
///
/// The bound: cover the feasible sites with convex cells. In one cell each town's distance is at least a tangent
/// plane. For any set of towns the sum of those planes is least at a vertex. So the p-median problem among the
/// cells' vertices, with the planes as its costs, is a relaxation, and its MedianRelaxation is a bound. The cells
/// that it favours are split. It takes no account of the separation.
///
/// Thousands of towns are first merged into groups. No town's distance changes by more than it was moved, so the
/// bound is lowered by the weighted sum of those moves.
///
/// Guarantee: the sites are feasible and the bound holds. They need not be optimal.
///
/// Source: Cooper (1964) for the alternation, known here from descriptions by others. The bound is this project's.
namespace nimby::several {

/// The status is `within_tolerance` if the bound comes within the gap, and otherwise `feasible`. `Result::sites`
/// has their L as values.
Result continuous_median(const Problem& problem, double gap, const RunControl& control);

}  // namespace nimby::several
