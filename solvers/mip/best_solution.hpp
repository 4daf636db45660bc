#pragma once

#include <optional>

#include "nimby/solvers/mip/propagator.hpp"
#include "nimby/solvers/mip/strategy.hpp"
#include "nimby/solvers/mip/subproblem.hpp"

namespace nimby::mip {

/// The incumbent of a minimisation, and what it takes to beat it.
class BestSolution {
public:
    BestSolution(const Model& model, std::optional<double> cutoff, Arithmetic arithmetic);

    [[nodiscard]] Arithmetic arithmetic() const { return arithmetic_; }

    [[nodiscard]] const std::optional<std::vector<double>>& values() const { return values_; }
    /// The incumbent's objective, or the cutoff, or infinity.
    [[nodiscard]] double objective() const { return objective_; }
    /// No better solution has a greater objective than this. If all objectives are whole, it is one less.
    [[nodiscard]] double target() const;
    /// Whether a node with this bound can hold nothing better.
    [[nodiscard]] bool rules_out(double bound) const;

    /// Fixes the integer columns one by one as near to `relaxed` as propagation allows, solves for the other
    /// columns, and keeps the result if it satisfies the user's model and is better. The domain is left as it was.
    void try_rounding(const Subproblem& subproblem, Propagator& domain, std::span<const double> relaxed,
                      const Strategy& strategy, const RunControl& control, std::int64_t& iterations);

    /// Solves the user's model again with the incumbent's integers, which frees the incumbent of the small errors
    /// that cuts and tightened bounds bring in. False if that does not confirm its objective.
    bool polish(const lp::SimplexSettings& settings, const RunControl& control);

    /// Keeps a solution of the user's model, with its integer columns rounded, if it is feasible and better. In
    /// careful arithmetic its other columns are solved for anew.
    void offer(std::vector<double> values, const lp::SimplexSettings& settings, const RunControl& control);

    /// How far two computations of an objective near the incumbent's may differ.
    [[nodiscard]] double agreement() const;

private:
    /// The best solution of the user's model with the integers of `values`.
    [[nodiscard]] std::optional<std::vector<double>> completed(std::span<const double> values,
                                                               const lp::SimplexSettings& settings,
                                                               const RunControl& control) const;

    const Model* model_;
    Arithmetic arithmetic_;
    double
        least_objective_;  ///< Tolerances are relative to the objective plus this: the least cost, or at most 1.
    bool has_whole_objective_;
    std::optional<std::vector<double>> values_;
    double objective_;
};

}  // namespace nimby::mip
