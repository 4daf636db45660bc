#pragma once

#include "nimby/lib/model/run_control.hpp"
#include "nimby/solvers/lp/model.hpp"
#include "nimby/solvers/mip/strategy.hpp"

namespace nimby::mip {

struct Solution {
    Status status = Status::infeasible;
    /// The best solution found, if there is one.
    std::optional<std::vector<double>> values;
    double objective = 0;
    /// No solution is better than this.
    double bound = 0;
    /// `nodes` counts the root and each child that was taken up, even if propagation ended it before its LP.
    /// `relaxations` counts the nodes' LPs; a node has several if a branching rule finds branches that can be
    /// pruned. `iterations` counts all pivots, those of strong branching too. `restarts`, if it is there, counts
    /// the searches that were repeated because their numbers disagreed.
    Counters counters;
    /// The rows' duals, for a model without integer columns.
    std::vector<double> duals;
};

/// Solves a linear or mixed-integer program by LP-based branch and bound. It knows nothing of what the model
/// means.
///
/// Formulation: that of `lp::Simplex`, where some columns must be whole numbers.
///
/// Steps: take an open node by the strategy's rule of selection, and process it as node_solver.hpp describes. Each
/// node propagates its branching decision through the rows. Once that has fixed a good share of the integer
/// columns of a large model, the subtree gets a presolved model of its own, with tighter coefficients and fewer
/// rows. The search ends when no open node can beat the incumbent by more than the strategy's gap.
///
/// Guarantee: a solution is checked against the model as it was given. With `optimal`, none is better by more than
/// the margins in tolerances.hpp. After an early stop, `bound` still holds.
///
/// Source: the textbook method. The strategies are those that Nadirler (2004, section 3.3) compares.
Solution solve(const lp::Model& model, const Strategy& strategy, const RunControl& control = RunControl());

}  // namespace nimby::mip
