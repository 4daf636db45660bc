#pragma once

#include <cstdint>

#include "nimby/solvers/lp/model.hpp"

namespace nimby::testing {

/// A seeded model of up to `size` columns and rows, in small whole numbers, so that it is often degenerate. Most
/// are feasible. With `has_integers`, most columns are integers of two to four values.
lp::Model random_model(std::uint64_t seed, int size, bool has_integers);

/// The sizes of the large numbers in a model. Zero leaves that kind out.
struct LargeNumbers {
    double penalty = 0;  ///< The cost of the slack columns that most rows get.
    double big_m = 0;    ///< The coefficient with which a binary switches a row or a column off.
    double shift = 0;    ///< How far about half of the columns are moved from zero.
};

/// A small random model with large numbers in it. All its data are exact in doubles.
lp::Model badly_scaled_model(std::uint64_t seed, bool has_integers, LargeNumbers large);

}  // namespace nimby::testing
