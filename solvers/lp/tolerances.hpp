#pragma once

#include <limits>

/// The tolerances that steer the pivots of the simplex method. They apply to the scaled model, whose entries are
/// near 1.
///
/// The status `optimal` does not rest on them: certificate.hpp checks each optimum against the model as it was
/// given, with margins of its own. So a poor choice of most of them costs iterations, or ends in
/// `numerical_trouble`.
///
/// The status `infeasible` does rest on `primal` and on the last three. So does each node that branch and bound
/// prunes as infeasible.
namespace nimby::lp::tolerances {

/// How far a basic variable may lie beyond a bound, and how far a reduced cost may have the wrong sign, at first.
/// Harris's ratio test spends half of each.
inline constexpr double primal = 1e-8;

inline constexpr double dual = 1e-8;

/// The least pivot on fresh factors, and on factors that have been updated and so carry more noise.
inline constexpr double least_fresh_pivot = 1e-10;

inline constexpr double least_updated_pivot = 1e-7;

/// The pivot is computed twice, from its row and from its column. If the two differ by more than this share, the
/// basis is factorized afresh.
inline constexpr double pivot_agreement = 1e-7;

/// The bound-flipping ratio test goes on to a later breakpoint if its pivot is at least this, or at least that
/// share of the pivot before.
inline constexpr double safe_pivot = 1e-2;

inline constexpr double share_of_last_pivot = 0.1;

/// Two ratios tie if they agree to this share. Under Bland's rule it also takes the place of Harris's allowance.
inline constexpr double ratio_rounding = 1e-12;

/// A primal step, a slack or a rate below this counts as none, and so does a dual step below the second.
inline constexpr double degenerate_step = 1e-11;

inline constexpr double degenerate_dual_step = 1e-12;

/// If a leaving variable is beyond its bound by more than this, the bound is shifted to its value.
inline constexpr double least_shift = 1e-13;

/// Against stalling, a cost or a bound is moved by one to two times this share. That is well above `dual` and
/// `primal`, so that it breaks ties, and it is taken back before the end.
inline constexpr double cost_perturbation = 5e-7;

inline constexpr double bound_perturbation = 1e-6;

/// The update of a steepest-edge weight subtracts, and rounding could make it negative (Forrest and Goldfarb
/// 1992).
inline constexpr double least_edge_weight = 1e-4;

/// A row's score in pricing is kept as a float, whose range holds this and its inverse.
inline constexpr double least_score = 1e-35;

/// No row or column is scaled by less than this, or by more than its inverse.
inline constexpr double least_scale = 1e-30;

/// In a proof of infeasibility, a coefficient below this share of the largest may be what rounding left of a zero.
/// It is then dropped if its term spans more than `least_term_width`, unless the model itself has a coefficient so
/// small.
inline constexpr double ray_noise = 1e-10;

inline constexpr double least_term_width = 1e-9;

/// The relative error that such a proof allows to each term of its sum.
inline constexpr double term_rounding = 8 * std::numeric_limits<double>::epsilon();

}  // namespace nimby::lp::tolerances
