#pragma once

#include <cstdint>

#include "nimby/solvers/lp/model.hpp"

namespace nimby::testing {

/// A seeded model of up to `size` columns and rows, in small whole numbers, so that it is often degenerate. Most
/// are feasible. With `has_integers`, most columns are integers of two to four values.
lp::Model random_model(std::uint64_t seed, int size, bool has_integers);

}  // namespace nimby::testing
