#include "nimby/solvers/lp/simplex.hpp"

#include "nimby/solvers/lp/certificate.hpp"
#include "nimby/solvers/lp/refinement.hpp"
#include "nimby/solvers/lp/tolerances.hpp"

namespace nimby::lp {
namespace {

/// Dual and primal phases alternate at most this often before refinement takes over.
constexpr int most_rounds = 8;

/// The tableau's logicals are the negated activities, so their two bounds change names.
void swap_row_sides(Basis& basis, int column_count) {
    for (Place& place : std::span(basis).subspan(static_cast<std::size_t>(column_count))) {
        if (place == Place::at_lower || place == Place::at_upper)
            place = place == Place::at_lower ? Place::at_upper : Place::at_lower;
    }
}

bool has_empty_range(const Tableau& tableau) {
    return std::ranges::any_of(tableau.true_bounds, [&](const Range& range) {
        return range.lower > range.upper + tableau.primal_tolerance || range.lower == infinity ||
               range.upper == -infinity;
    });
}

}  // namespace

struct Simplex::State {
    Tableau tableau;
    SimplexSettings settings;
    Random random{1};
    bool is_cold = true;
};

Simplex::Simplex(Model model, SimplexSettings settings)
    : model_(std::move(model)),
      state_(std::make_unique<State>(State{Tableau(model_), settings})),
      values_(model_.columns.size()) {}
Simplex::Simplex(Simplex&& other) noexcept = default;
Simplex& Simplex::operator=(Simplex&& other) noexcept = default;
Simplex::~Simplex() = default;

void Simplex::set_column_bounds(int column, Range bounds) {
    model_.columns[column].bounds = bounds;
    state_->tableau.true_bounds[column] = bounds.times(1 / state_->tableau.unit(column));
}

void Simplex::set_row_bounds(int row, Range bounds) {
    model_.rows[row] = bounds;
    const int logical = model_.column_count() + row;
    state_->tableau.true_bounds[logical] = bounds.times(1 / state_->tableau.unit(logical));
}

Status Simplex::solve(const RunControl& control) {
    Tableau& tableau = state_->tableau;
    if (has_empty_range(tableau)) return Status::infeasible;
    const std::int64_t patience = 100'000 + std::int64_t{200} * tableau.variable_count();
    const auto next_phase = [&] {
        return Phase{tableau, state_->settings, control, tableau.iterations + patience, state_->random};
    };
    Phase::End end = Phase::End::optimal;
    for (int round = 0;; ++round) {
        const bool is_cold = std::exchange(state_->is_cold, false);
        if (round > 2 || end == Phase::End::trouble) tableau.is_factorized = false;
        tableau.restart();
        const bool is_feasible = tableau.is_primal_feasible();
        if ((is_feasible && tableau.is_dual_feasible()) || round == most_rounds) break;
        const bool wants_primal = round == 0 ? state_->settings.algorithm == Algorithm::primal : round % 4 == 3;
        const bool is_primal = is_feasible || wants_primal;
        end = is_primal ? run_primal_simplex(next_phase()) : run_dual_simplex(next_phase(), is_cold);
        if (control.stopped()) return control.status_or(Status::interrupted);
        // Only the dual method proves infeasibility, and a ray proves nothing from a point that is not feasible.
        if (end == Phase::End::infeasible && !is_primal) return Status::infeasible;
        if (end == Phase::End::unbounded && is_feasible) return Status::unbounded;
    }
    end = defects_of(tableau).any() ? refine(next_phase(), model_) : Phase::End::optimal;
    for (int j = 0; j < model_.column_count(); ++j)
        values_[j] = model_.columns[j].bounds.clamp(tableau.value[j] * tableau.unit(j));
    if (end == Phase::End::optimal) return Status::optimal;
    if (end == Phase::End::infeasible) return Status::infeasible;
    return end == Phase::End::unbounded ? Status::unbounded : control.status_or(Status::numerical_trouble);
}

double Simplex::bound_within(std::int64_t iterations, const RunControl& control) {
    Tableau& tableau = state_->tableau;
    const double worst = model_.maximise ? -infinity : infinity;
    if (has_empty_range(tableau)) return worst;
    tableau.restart();
    const Phase phase{tableau, state_->settings, control, tableau.iterations + iterations, state_->random};
    if (run_dual_simplex(phase, false) == Phase::End::infeasible) return worst;
    if (tableau.cost != tableau.true_cost) {
        tableau.cost = tableau.true_cost;
        tableau.compute_duals();
    }
    return proven_bound(tableau) / tableau.scaling.cost;
}

std::vector<double> Simplex::duals() const {
    const Tableau& tableau = state_->tableau;
    std::vector<double> prices(model_.rows.size());
    for (int i = 0; i < model_.row_count(); ++i)
        prices[i] = tableau.dual[i] * tableau.scaling.rows[i] / tableau.scaling.cost;
    return prices;
}

double Simplex::reduced_cost(int column) const {
    const Tableau& tableau = state_->tableau;
    return tableau.reduced_cost[column] / (tableau.unit(column) * tableau.scaling.cost);
}

std::int64_t Simplex::iterations() const {
    return state_->tableau.iterations;
}

Basis Simplex::basis() const {
    Basis places = state_->tableau.place;
    swap_row_sides(places, model_.column_count());
    return places;
}

void Simplex::set_basis(Basis basis) {
    basis.resize(model_.columns.size() + model_.rows.size(), Place::basic);
    swap_row_sides(basis, model_.column_count());
    state_->tableau.set_basis(basis);
    state_->is_cold = false;
}

std::vector<Entry> Simplex::tableau_row(int column) {
    Tableau& tableau = state_->tableau;
    tableau.compute_pivot_row(static_cast<int>(std::ranges::find(tableau.basic, column) - tableau.basic.begin()));
    std::vector<Entry> equation{{column, 1}};
    for (const int j : tableau.pivot_row.places) {
        if (tableau.place[j] == Place::basic || std::abs(tableau.pivot_row[j]) <= SparseVector::negligible)
            continue;
        equation.push_back({j, tableau.pivot_row[j] * tableau.unit(column) / tableau.unit(j)});
    }
    return equation;
}

double Simplex::basis_holds_for(std::span<const Entry> direction) {
    // Moving a row's bounds is the same as keeping them and moving the right-hand side of A·x + s = 0.
    Tableau& tableau = state_->tableau;
    SparseVector& rates = tableau.scratch;
    rates.clear();
    for (const auto& [row, rate] : direction) rates.add(row, rate * tableau.scaling.rows[row]);
    tableau.factors.solve(rates);
    double reach = infinity;
    for (const int row : rates.places) {
        if (std::abs(rates[row]) < tolerances::degenerate_step) continue;
        const int j = tableau.basic[row];
        reach = std::min(
            reach, ((rates[row] > 0 ? tableau.bounds[j].upper : tableau.bounds[j].lower) - tableau.value[j]) /
                       rates[row]);
    }
    return std::max(reach, 0.0);
}

}  // namespace nimby::lp
