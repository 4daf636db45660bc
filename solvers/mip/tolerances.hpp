#pragma once

#include "nimby/solvers/lp/feasibility.hpp"

/// The tolerances of branch and bound.
///
/// Those of the first group stand between a deduction and the solutions that it must not cut off, so the status
/// `optimal` rests on them.
namespace nimby::mip::tolerances {

/// A solution that has come through cuts and reductions may violate the user's model by this much.
inline constexpr double incumbent = 1e-6;

/// A node must promise to be better than the incumbent by this share of its objective.
inline constexpr double pruning = 1e-10;

/// The share of an objective by which two computations of it may differ.
inline constexpr double agreement = 1e-7;

/// A row or a range is found empty only if it is missed by this, and by `activity_rounding` times its largest
/// term. A sum of n terms has an error of at most n·ε/2 times the sum of their sizes, so the second covers the
/// worst case for rows of 300 terms, and the usual case, in which errors cancel, for far longer ones.
inline constexpr double feasibility = lp::feasibility_tolerance;

inline constexpr double activity_rounding = 1e-11;

/// Two binaries conflict only if together they exceed a row by this share, which is ten times `feasibility`.
inline constexpr double conflict = 1e-6;

/// Where every objective value is whole, a bound or an incumbent is rounded to a whole number only after this much
/// is allowed for. A relaxation is proven to a relative 1e-9.
inline constexpr double whole_objective = 1e-6;

/// An integer column's bound is widened by this before it is rounded inwards, so that 2.9999999999 leaves 3.
inline constexpr double whole_bound = 1e-9;

/// Reduced-cost fixing widens the gap to the incumbent by this share, and trusts no reduced cost below
/// `least_reduced_cost`, a hundred times the simplex method's dual tolerance.
inline constexpr double reduced_cost_room = 1e-7;

inline constexpr double least_reduced_cost = 1e-6;

/// A Gomory cut, scaled so that its largest coefficient is 1, is loosened by this share. A coefficient below
/// `cut_noise` is what cancellation left of a zero, and is dropped without a change of the limit.
inline constexpr double cut_relaxation = 1e-9;

inline constexpr double cut_noise = 1e-14;

/// In presolve: the share by which two sides of rows may differ through rounding alone.
inline constexpr double row_rounding = 1e-12;

/// The relative error that is allowed to a short sum of products, against the sum of its terms' sizes. A row of n
/// terms gets 4·n·ε times its largest term. That covers the worst case, n²·ε/2, up to n = 8, and for longer rows
/// the usual case, in which errors cancel.
inline constexpr double sum_rounding = 8 * epsilon;

/// In presolve: a sum of coefficients that is below this share of its last term has cancelled to zero.
inline constexpr double cancellation = 1e-13;

/// When no column is fractional by `integrality_tolerance`, one that is off by more than this is still branched
/// on.
inline constexpr double exactly_whole = 1e-13;

/// The rest only decide what is worth doing.
///
/// A coefficient is tightened if the row can be exceeded by at least this, and if that changes it by more than
/// `least_tightening` of itself.
inline constexpr double least_excess = 1e-6;

inline constexpr double least_tightening = 1e-9;

/// Propagation moves a continuous bound only by more than this share of the column's range.
inline constexpr double least_bound_gain = 1e-3;

/// A cut is added if the relaxation's optimum violates it by this, and a round of cuts has stalled if it raises
/// the bound by less than the share `least_round_gain`.
inline constexpr double least_violation = 1e-5;

inline constexpr double least_round_gain = 1e-7;

/// A value just beyond a bound is moved this far inside, so that branching on it still divides the range.
inline constexpr double inside_range = 1e-7;

/// The least sum of fractional parts that the estimate of best projection divides by.
inline constexpr double least_infeasibility = 1e-6;

}  // namespace nimby::mip::tolerances
