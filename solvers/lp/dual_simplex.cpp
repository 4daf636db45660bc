#include "nimby/solvers/lp/phase.hpp"
#include "nimby/solvers/lp/pricing.hpp"
#include "nimby/solvers/lp/ratio_test.hpp"
#include "nimby/solvers/lp/tolerances.hpp"

namespace nimby::lp {
namespace {

class DualSimplex {
public:
    explicit DualSimplex(const Phase& phase)
        : phase_(&phase), tableau_(&phase.tableau), pricing_(phase.tableau, phase.settings.pricing) {}

    Phase::End run(bool is_cold) {
        Tableau& tableau = *tableau_;
        restore_dual_feasibility();
        if (is_cold) perturb_costs();
        for (int setbacks = 0; setbacks < 1000;) {
            if (tableau.factors.is_stale()) refresh();
            if (stalls_.wants_perturbation()) perturb_costs();
            const int row = pricing_.choose(stalls_.wants_blands_rule());
            if (row < 0) return Phase::End::optimal;
            if (phase_->must_stop()) return Phase::End::limit;

            const int leaving = tableau.basic[row];
            const bool is_high = tableau.value[leaving] > tableau.bounds[leaving].upper;
            const double target = is_high ? tableau.bounds[leaving].upper : tableau.bounds[leaving].lower;
            tableau.compute_pivot_row(row);
            const int entering =
                ratio_test_.choose(tableau, tableau.value[leaving] - target, stalls_.wants_blands_rule());
            if (entering < 0 && proves_infeasibility(leaving)) return Phase::End::infeasible;
            if (entering >= 0) tableau.compute_pivot_column(entering);
            if (entering >= 0 && tableau.pivots_agree(row, entering)) {
                exchange(row, entering, target, is_high);
                continue;
            }
            ++setbacks;
            if (tableau.factors.updates() > 0) {
                refresh();
            } else {
                pricing_.skip(row);  // The caller's check of the answer sees it if this row stays infeasible.
            }
        }
        return Phase::End::trouble;
    }

private:
    void refresh() {
        tableau_->refresh();
        restore_dual_feasibility();
    }

    double small_cost(int variable) {
        return tolerances::cost_perturbation * (1 + std::abs(tableau_->true_cost[variable])) *
               phase_->random.uniform(1, 2);
    }

    void set_reduced_cost(int variable, double wanted) {
        tableau_->cost[variable] += wanted - tableau_->reduced_cost[variable];
        tableau_->reduced_cost[variable] = wanted;
    }

    void restore_dual_feasibility() {
        Tableau& tableau = *tableau_;
        bool has_flipped = false;
        for (int j = 0; j < tableau.variable_count(); ++j) {
            if (tableau.dual_infeasibility(j) <= tableau.dual_tolerance) continue;
            if (tableau.bounds[j].width() < infinity) {
                tableau.rest(j, tableau.reduced_cost[j] < 0 ? Place::at_upper : Place::at_lower);
                has_flipped = true;
            } else {
                const double side =
                    static_cast<double>(tableau.can_rise(j)) - static_cast<double>(tableau.can_fall(j));
                set_reduced_cost(j, phase_->settings.perturbs ? side * small_cost(j) : 0);
            }
        }
        if (has_flipped) tableau.compute_values();
        pricing_.rescore_all();
    }

    /// Moves each nonbasic cost a little farther into dual feasibility, which breaks the ties among the ratios.
    void perturb_costs() {
        for (int j = 0; j < tableau_->variable_count() && phase_->settings.perturbs; ++j) {
            if (tableau_->can_rise(j) == tableau_->can_fall(j)) continue;
            set_reduced_cost(j, tableau_->reduced_cost[j] + (tableau_->can_rise(j) ? 1 : -1) * small_cost(j));
        }
    }

    /// Farkas's lemma: the pivot's row is a combination of the model's rows, whatever errors the factors have, and
    /// no values within the bounds make it zero. A tiny coefficient of it is taken for a rounded zero, unless it
    /// is one of the model's own, from a row that clearly takes part, and nothing has cancelled it.
    [[nodiscard]] bool proves_infeasibility(int leaving) const {
        const Tableau& tableau = *tableau_;
        std::vector<double> combination(tableau.variable_count());
        double largest = 0;
        for (const int row : tableau.inverse_row.places) {
            largest = std::max(largest, std::abs(tableau.inverse_row[row]));
            for (const auto& [j, coefficient] : tableau.by_row[row])
                combination[j] += coefficient * tableau.inverse_row[row];
        }
        const auto is_the_models_own = [&](int j) {
            constexpr double clear_share = 1e-6;
            double own = 0;
            double size = 0;
            for (const auto& [row, coefficient] : tableau.by_column[j]) {
                const double term = coefficient * tableau.inverse_row[row];
                size += std::abs(term);
                if (std::abs(tableau.inverse_row[row]) >= clear_share * largest) own += term;
            }
            return std::abs(own) > size / 2;
        };
        Range sum{0, 0};
        double noise = 0;
        for (int j = 0; j < tableau.variable_count(); ++j) {
            if (combination[j] == 0) continue;
            Range term = tableau.bounds[j].times(combination[j]);
            if (j != leaving && std::abs(combination[j]) <= tolerances::ray_noise * std::max(largest, 1.0) &&
                term.width() > tolerances::least_term_width && !is_the_models_own(j)) {
                term = Range::exactly(combination[j] * tableau.value[j]);
            }
            sum = {sum.lower + term.lower, sum.upper + term.upper};
            noise += tolerances::term_rounding * std::abs(combination[j] * tableau.value[j]);
        }
        return sum.violation(0) > tableau.primal_tolerance / 2 + noise;
    }

    void flip_bounds() {
        if (ratio_test_.flips.empty()) return;
        Tableau& tableau = *tableau_;
        tableau.scratch.clear();
        for (const int j : ratio_test_.flips) {
            const double before = tableau.value[j];
            tableau.rest(j, tableau.place[j] == Place::at_lower ? Place::at_upper : Place::at_lower);
            tableau.scratch.add(tableau.by_column[j], tableau.value[j] - before);
        }
        tableau.factors.solve(tableau.scratch);
        for (const int row : tableau.scratch.places) tableau.value[tableau.basic[row]] -= tableau.scratch[row];
        pricing_.rescore(tableau.scratch);
    }

    void exchange(int row, int entering, double target, bool is_high) {
        Tableau& tableau = *tableau_;
        // Harris's test admits a reduced cost that is slightly wrong. Stepping by it would be a step backward.
        if (tableau.dual_infeasibility(entering) > 0) set_reduced_cost(entering, 0);
        stalls_.note(std::abs(tableau.reduced_cost[entering]) > tolerances::degenerate_dual_step);
        flip_bounds();
        pricing_.update_weights(row, entering);
        tableau.move(entering, (tableau.value[tableau.basic[row]] - target) / tableau.pivot_column[row]);
        tableau.pivot(row, entering, is_high ? Place::at_upper : Place::at_lower);
        pricing_.rescore(tableau.pivot_column);
    }

    const Phase* phase_;
    Tableau* tableau_;
    DualPricing pricing_;
    DualRatioTest ratio_test_;
    StallWatch stalls_;
};

}  // namespace

Phase::End run_dual_simplex(const Phase& phase, bool is_cold) {
    return DualSimplex(phase).run(is_cold);
}

}  // namespace nimby::lp
