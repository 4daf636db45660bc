#pragma once

#include "nimby/solvers/lp/settings.hpp"
#include "nimby/solvers/mip/presolve/presolve.hpp"

namespace nimby::mip {

/// A node's relaxation, solved without a basis of the node's own model.
struct CollapsedRelaxation {
    Status status = Status::infeasible;
    std::vector<double> values;
    std::int64_t iterations = 0;
};

/// Presolves the relaxation of `model` within `bounds` as a linear program, and solves what is left. It returns
/// nothing if that is more than a quarter of the columns.
///
/// Once a binary column may be fractional, a big-M row can be solved for it, and often the column that it switched
/// goes the same way. From a cold start the simplex method would spend a pivot on each such column.
std::optional<CollapsedRelaxation> solve_collapsed(const lp::Model& model, std::span<const lp::Range> bounds,
                                                   const lp::SimplexSettings& settings, const RunControl& control);

}  // namespace nimby::mip
