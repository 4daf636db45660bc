#pragma once

#include <optional>

#include "nimby/solvers/mip/presolve/presolve.hpp"

namespace nimby::mip {

/// The same model with the rows and columns that belong together next to each other; nothing if they are already.
///
/// Propagation and presolve go from a row to its columns and on to their rows. In a large model whose file lists
/// them in no order, each such step would miss the cache. The new order is that of a breadth-first search, as in
/// Cuthill and McKee's, which does not pass through the columns that are in very many rows.
std::optional<Presolved> in_local_order(const lp::Model& model);

}  // namespace nimby::mip
