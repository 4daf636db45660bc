#include "nimby/solvers/lp/phase.hpp"
#include "nimby/solvers/lp/pricing.hpp"
#include "nimby/solvers/lp/ratio_test.hpp"
#include "nimby/solvers/lp/tolerances.hpp"

namespace nimby::lp {
namespace {

class PrimalSimplex {
public:
    explicit PrimalSimplex(const Phase& phase)
        : phase_(&phase), tableau_(&phase.tableau), pricing_(phase.tableau, phase.settings.pricing) {}

    Phase::End run() {
        Tableau& tableau = *tableau_;
        set_costs();
        for (int setbacks = 0; setbacks < 1000;) {
            if (tableau.factors.is_stale()) refresh();
            if (stalls_.wants_perturbation()) widen_bounds();
            if (is_seeking_feasibility_) set_costs();
            const int entering = pricing_.choose(stalls_.wants_blands_rule());
            if (entering < 0 && !is_seeking_feasibility_) return Phase::End::optimal;
            if (entering >= 0 && phase_->must_stop()) return Phase::End::limit;

            const double direction = entering >= 0 && tableau.reduced_cost[entering] < 0 ? 1 : -1;
            PrimalStep step;
            if (entering >= 0) {
                tableau.compute_pivot_column(entering);
                step = primal_ratio_test(tableau, entering, direction, stalls_.wants_blands_rule());
            }
            if (step.length < infinity && take(step, entering, direction)) continue;
            ++setbacks;
            if (tableau.factors.updates() > 0) {
                refresh();
            } else if (entering < 0) {
                return Phase::End::infeasible;
            } else if (step.length == infinity && !is_seeking_feasibility_) {
                return Phase::End::unbounded;
            } else {
                return Phase::End::trouble;
            }
        }
        return Phase::End::trouble;
    }

private:
    void refresh() {
        tableau_->factorize();
        tableau_->compute_values();
        set_costs();
    }

    /// The slopes of the sum of infeasibilities while there are any, and then the true costs.
    void set_costs() {
        Tableau& tableau = *tableau_;
        is_seeking_feasibility_ = !tableau.is_primal_feasible();
        tableau.cost = tableau.true_cost;
        if (is_seeking_feasibility_) {
            std::ranges::fill(tableau.cost, 0);
            for (const int j : tableau.basic) {
                if (tableau.bounds[j].violation(tableau.value[j]) <= tableau.primal_tolerance) continue;
                tableau.cost[j] = tableau.value[j] < tableau.bounds[j].lower ? -1 : 1;
            }
        }
        tableau.compute_duals();
    }

    /// Gives each basic variable a little room of its own, so that steps are no longer zero.
    void widen_bounds() {
        if (!phase_->settings.perturbs) return;
        for (const int j : tableau_->basic) {
            const double room =
                tolerances::bound_perturbation * (1 + std::abs(tableau_->value[j])) * phase_->random.uniform(1, 2);
            tableau_->bounds[j] = {tableau_->bounds[j].lower - room, tableau_->bounds[j].upper + room};
        }
    }

    /// False if the pivot cannot be trusted.
    bool take(const PrimalStep& step, int entering, double direction) {
        Tableau& tableau = *tableau_;
        if (step.row >= 0) {
            tableau.compute_pivot_row(step.row);
            if (!tableau.pivots_agree(step.row, entering)) return false;
        }
        stalls_.note(step.length > tolerances::degenerate_step);
        tableau.move(entering, direction * step.length);
        if (step.row < 0) {
            tableau.rest(entering, direction > 0 ? Place::at_upper : Place::at_lower);
            ++tableau.iterations;
            return true;
        }
        // Harris's test lets a variable pass its bound slightly. Moving the bound keeps the rows satisfied.
        const int leaving = tableau.basic[step.row];
        Range& bounds = tableau.bounds[leaving];
        if (step.length == 0 && bounds.violation(tableau.value[leaving]) > tolerances::least_shift) {
            (step.leaving_place == Place::at_upper ? bounds.upper : bounds.lower) = tableau.value[leaving];
        }
        pricing_.update_weights(step.row, entering);
        tableau.pivot(step.row, entering, step.leaving_place);
        return true;
    }

    const Phase* phase_;
    Tableau* tableau_;
    PrimalPricing pricing_;
    StallWatch stalls_;
    bool is_seeking_feasibility_ = false;
};

}  // namespace

Phase::End run_primal_simplex(const Phase& phase) {
    return PrimalSimplex(phase).run();
}

}  // namespace nimby::lp
