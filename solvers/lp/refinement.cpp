#include "nimby/solvers/lp/refinement.hpp"

#include "nimby/solvers/lp/certificate.hpp"
#include "nimby/solvers/lp/feasibility.hpp"

namespace nimby::lp {
namespace {

constexpr int most_rounds = 24;
/// A defect is magnified by no more than this, which keeps the other numbers finite.
constexpr double greatest_magnification = 1e30;
/// A ray whose gain is below this share of the least cost may come from rounding the data.
constexpr double least_gain_of_ray = 1e-9;

double magnification_of(double defect) {
    return std::min(1 / defect, greatest_magnification);
}

/// Runs one phase on the magnified program, and leaves its basis in the tableau.
Phase::End pivot_magnified(const Phase& phase, const PreciseSolution& solution, bool mends_primal) {
    Tableau& tableau = phase.tableau;
    const double for_bounds = mends_primal ? magnification_of(solution.defects().primal) : 1;
    const double for_costs = magnification_of(mends_primal ? tableau.least_cost : solution.defects().dual);
    std::vector<double> costs(tableau.true_cost.size());
    std::vector<Range> bounds(costs.size());
    for (int j = 0; j < tableau.variable_count(); ++j) {
        costs[j] = solution.reduced_cost(j) * for_costs;
        bounds[j] = solution.room(j).times(for_bounds);
        if (!mends_primal) {
            bounds[j] = {std::min(bounds[j].lower, 0.0), std::max(bounds[j].upper, 0.0)};
        } else if (tableau.dual_infeasibility(j) > 0) {
            costs[j] = 0;  // Flipping it to a magnified bound would bring the large numbers back.
        }
    }
    std::swap(costs, tableau.true_cost);
    std::swap(bounds, tableau.true_bounds);
    tableau.restart();
    const Phase::End end = mends_primal ? run_dual_simplex(phase, false) : run_primal_simplex(phase);
    tableau.true_cost = std::move(costs);
    tableau.true_bounds = std::move(bounds);
    return end;
}

bool is_nearly_feasible(const Tableau& tableau, const Model& model) {
    std::vector<double> values(model.columns.size());
    for (int j = 0; j < model.column_count(); ++j)
        values[j] = tableau.true_bounds[j].clamp(tableau.value[j]) * tableau.unit(j);
    return infeasibility_of(model, values, Integers::relaxed) <= feasibility_tolerance;
}

}  // namespace

Phase::End refine(const Phase& phase, const Model& model) {
    Tableau& tableau = phase.tableau;
    bool forgives_violations = false;
    for (int round = 0; round < most_rounds; ++round) {
        if (round > 0) {
            tableau.is_factorized = false;
            tableau.restart();
        }
        const PreciseSolution solution(tableau);
        const auto [primal, dual] = solution.defects();
        if (std::isnan(primal)) continue;
        const bool mends_primal = primal > 0 && !forgives_violations;
        if (!mends_primal && dual == 0)
            return primal == 0 || is_nearly_feasible(tableau, model) ? Phase::End::optimal : Phase::End::trouble;

        const bool is_forgivable = mends_primal && is_nearly_feasible(tableau, model);
        const Basis before = tableau.place;
        const Phase::End end = pivot_magnified(phase, solution, mends_primal);
        if (end == Phase::End::limit) return end;
        if (end == Phase::End::unbounded && dual > least_gain_of_ray * tableau.least_cost) return end;
        if (mends_primal && end == Phase::End::infeasible && !is_forgivable) return end;
        if (is_forgivable && (end == Phase::End::infeasible || tableau.place == before)) {
            forgives_violations = true;
            tableau.set_basis(before);
        }
    }
    return Phase::End::trouble;
}

}  // namespace nimby::lp
