#pragma once

#include "nimby/lib/model/result.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby {

/// The maximin site among points, by geometric branch and bound. This is the method `sieve`.
///
/// Formulation: maximise L(x) = min over j of w_j·d(x, p_j) for x in the region, where d is `l1`, `l2` or `linf`.
/// The ball of point j at the level t is the set of sites within t / w_j of it. No site in that ball has an L
/// above t.
///
/// Steps:
///
/// 1. One pass puts the points into a grid under a quadtree. Each square keeps a representative point
///    (point_grid.hpp).
/// 2. Branch and bound goes down the quadtree. A square is pruned when the balls of the representatives in and
///    around it, at the incumbent's level, cover it. Most points are never read again (grid_search.hpp).
/// 3. A cell that survives gets the list of the points that can be nearest in it. It is halved, and the list
///    filtered, until few points are left (list_search.hpp). Points that another point dominates throughout the
///    box leave the list too (dominance.hpp).
/// 4. The problem on those few points is solved in closed form (planar/rectilinear_cell.hpp and
///    planar/euclidean_cell.hpp).
/// 5. With `exact`, for `l1` and `linf`, each box that nearly ties with the best is solved again in rationals
///    (near_ties.hpp).
///
/// Guarantee: there is no stopping tolerance. No feasible site is better by more than `sieve::value_rounding` and
/// what the rounding of a coordinate can change in L. With `exact` the fractions are the true optimum of the
/// numbers as they were typed. Among sites that tie, the first that is found stays, on any number of threads.
/// After an early stop the site is feasible and the bound holds.
///
/// Source: this project. It carries the Cut-and-Prune method of Nadirler (2004, section 3.4.3) to its end, with
/// closed forms in place of that method's MIPs.
Result sieve_maximin(const Instance& instance, const RunControl& control, bool exact = false);

}  // namespace nimby
