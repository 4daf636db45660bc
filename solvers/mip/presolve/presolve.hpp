#pragma once

#include <optional>

#include "nimby/lib/model/run_control.hpp"
#include "nimby/solvers/lp/model.hpp"
#include "nimby/solvers/mip/arithmetic.hpp"
#include "nimby/solvers/mip/presolve/postsolve.hpp"

namespace nimby::mip {

struct Presolved {
    lp::Model model;
    Postsolve postsolve;
};

/// A smaller minimisation with the same optimum as `model` has within `bounds`; nothing if that is infeasible.
///
/// It removes fixed and dominated columns and redundant, singleton and parallel rows, solves equations for columns
/// where that adds little, and tightens the coefficients of binary columns. It may drop solutions, but never all
/// of the best ones. Its work is limited to a multiple of the number of coefficients.
std::optional<Presolved> presolve(const lp::Model& model, std::span<const lp::Range> bounds, Arithmetic arithmetic,
                                  const RunControl& control);

}  // namespace nimby::mip
