#pragma once

#include <cstdint>

#include "nimby/solvers/lp/model.hpp"

namespace nimby::lp {

/// A solution counts as feasible if `infeasibility_of` is at most this.
inline constexpr double feasibility_tolerance = 1e-7;

/// Whether the integer columns may move to mend a row.
enum class Integers : std::uint8_t { relaxed, fixed };

/// The greatest violation of a bound or a row, less the rounding error of its terms.
///
/// A row's violation is divided by the greatest |a_j|·min(|x_j|, 1) of its movable columns, kept between 1 and
/// 1000, which makes it a distance in those columns. Unlike `Model::violation_at`, this grows no more lenient when
/// a column is far from zero, or when a big M multiplies a binary column.
double infeasibility_of(const Model& model, std::span<const double> values, Integers integers);

}  // namespace nimby::lp
