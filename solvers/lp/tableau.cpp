#include "nimby/solvers/lp/tableau.hpp"
#include "nimby/lib/support/invariant.hpp"

#include <utility>

namespace nimby::lp {

Tableau::Tableau(const Model& model)
    : column_count(model.column_count()),
      row_count(model.row_count()),
      scaling(model),
      true_cost(variable_count()),
      true_bounds(variable_count()),
      value(variable_count()),
      reduced_cost(variable_count()),
      dual(row_count),
      dual_weight(variable_count(), 1),
      inverse_row(row_count),
      pivot_row(variable_count()),
      pivot_column(row_count),
      scratch(row_count) {
    for (int i = 0; i < row_count; ++i) {
        for (const auto& [j, coefficient] : model.matrix[i])
            by_row.add(j, coefficient * scaling.rows[i] * scaling.columns[j]);
        by_row.add(column_count + i, 1);
        by_row.end_line();
        true_bounds[column_count + i] = model.rows[i].times(1 / unit(column_count + i));
    }
    by_row.transpose_into(by_column, variable_count());
    if (model.maximise) scaling.cost = -scaling.cost;
    offset = model.offset * scaling.cost;
    least_objective = std::abs(scaling.cost);
    for (int j = 0; j < column_count; ++j) {
        true_cost[j] = model.columns[j].cost * scaling.cost * unit(j);
        true_bounds[j] = model.columns[j].bounds.times(1 / unit(j));
        const double size = std::abs(true_cost[j]);
        if (size == 0) continue;
        least_cost = greatest_cost == 0 ? size : std::min(least_cost, size);
        greatest_cost = std::max(greatest_cost, size);
        least_objective = std::min(least_objective, size / unit(j));
    }
    cost = true_cost;
    bounds = true_bounds;
    Basis logicals(column_count, Place::at_lower);
    logicals.resize(variable_count(), Place::basic);
    set_basis(logicals);
}

bool Tableau::is_primal_feasible() const {
    return std::ranges::all_of(basic, [&](int j) { return bounds[j].violation(value[j]) <= primal_tolerance; });
}

bool Tableau::is_dual_feasible() const {
    for (int j = 0; j < variable_count(); ++j) {
        if (dual_infeasibility(j) > dual_tolerance) return false;
    }
    return true;
}

void Tableau::rest(int variable, Place wanted) {
    const auto [lower, upper] = bounds[variable];
    if (upper < infinity && (wanted == Place::at_upper || lower == -infinity)) {
        place[variable] = Place::at_upper;
        value[variable] = upper;
    } else {
        place[variable] = lower == -infinity ? Place::at_zero : Place::at_lower;
        value[variable] = lower == -infinity ? 0 : lower;
    }
}

void Tableau::set_basis(const Basis& basis) {
    if (basis == place) return;
    for (int j = 0; j < std::ssize(place); ++j) {
        if (place[j] != Place::basic) dual_weight[j] = 1;
    }
    place = basis;
    place.resize(variable_count(), Place::basic);
    basic.clear();
    for (int j = variable_count(); j-- > 0;) {
        if (place[j] == Place::basic && std::ssize(basic) < row_count) {
            basic.push_back(j);
        } else {
            rest(j, place[j]);
        }
    }
    is_factorized = false;
}

void Tableau::factorize() {
    basis_columns_.clear();
    for (int k = 0; k < row_count; ++k) {
        if (k < std::ssize(basic)) {
            for (const auto& [row, coefficient] : by_column[basic[k]]) basis_columns_.add(row, coefficient);
        }
        basis_columns_.end_line();
    }
    const std::vector<int>& held = factors.factorize(basis_columns_);
    const std::vector<int> before = std::exchange(basic, std::vector<int>(row_count));
    for (int row = 0; row < row_count; ++row) basic[row] = held[row] < 0 ? column_count + row : before[held[row]];
    if (std::ranges::find(held, -1) != held.end()) {
        for (const int j : before) place[j] = Place::at_lower;
        for (const int j : basic) place[j] = Place::basic;
        for (const int j : before) {
            if (place[j] != Place::basic) rest(j, Place::at_lower);
        }
        std::ranges::fill(dual_weight, 1);
    }
    is_factorized = true;
}

void Tableau::compute_values() {
    scratch.clear();
    for (int j = 0; j < variable_count(); ++j) {
        if (place[j] != Place::basic && value[j] != 0) scratch.add(by_column[j], -value[j]);
    }
    factors.solve(scratch);
    for (int row = 0; row < row_count; ++row) value[basic[row]] = scratch[row];
}

void Tableau::compute_duals() {
    scratch.clear();
    for (int row = 0; row < row_count; ++row) {
        if (cost[basic[row]] != 0) scratch.add(row, cost[basic[row]]);
    }
    factors.solve_transposed(scratch);
    dual = scratch.values;
    reduced_cost = cost;
    for (const int row : scratch.places) {
        for (const auto& [j, coefficient] : by_row[row]) reduced_cost[j] -= dual[row] * coefficient;
    }
    for (const int j : basic) reduced_cost[j] = 0;
}

void Tableau::refresh() {
    factorize();
    compute_values();
    compute_duals();
}

void Tableau::restart() {
    cost = true_cost;
    bounds = true_bounds;
    for (int j = 0; j < variable_count(); ++j) {
        if (place[j] != Place::basic) rest(j, place[j]);
    }
    if (!is_factorized) factorize();
    compute_values();
    compute_duals();
}

void Tableau::compute_pivot_row(int row) {
    inverse_row.clear();
    inverse_row.add(row, 1);
    factors.solve_transposed(inverse_row);
    pivot_row.clear();
    if (10 * std::ssize(inverse_row.places) < row_count) {
        for (const int i : inverse_row.places) pivot_row.add(by_row[i], inverse_row[i]);
        return;
    }
    // With this many rows, finding the nonzeros afterwards is cheaper than listing them on the way.
    double* const sums = pivot_row.values.data();
    for (const int i : inverse_row.places) {
        const double factor = inverse_row[i];
        for (const auto& [j, coefficient] : by_row[i]) sums[j] += factor * coefficient;
    }
    pivot_row.places.resize(variable_count() + 1);
    int count = 0;
    for (int j = 0; j < variable_count(); ++j) {
        const bool is_kept = static_cast<bool>(static_cast<int>(place[j] != Place::basic) &
                                               static_cast<int>(std::abs(sums[j]) > SparseVector::negligible));
        pivot_row.places[count] = j;
        sums[j] *= static_cast<double>(is_kept);
        count += static_cast<int>(is_kept);
    }
    pivot_row.places.resize(count);
}

void Tableau::compute_pivot_column(int variable) {
    pivot_column.clear();
    pivot_column.add(by_column[variable], 1);
    factors.solve(pivot_column);
}

bool Tableau::pivots_agree(int row, int entering) const {
    return std::abs(pivot_column[row] - pivot_row[entering]) <=
           tolerances::pivot_agreement * std::abs(pivot_column[row]);
}

void Tableau::move(int entering, double step) {
    for (const int row : pivot_column.places) value[basic[row]] -= step * pivot_column[row];
    value[entering] += step;
}

void Tableau::pivot(int row, int entering, Place leaving_place) {
    const int leaving = basic[row];
    NIMBY_ASSERT(place[leaving] == Place::basic && place[entering] != Place::basic &&
                 leaving_place != Place::basic);
    const double step = reduced_cost[entering] / pivot_row[entering];
    for (const int j : pivot_row.places) {
        if (place[j] != Place::basic) reduced_cost[j] -= step * pivot_row[j];
    }
    reduced_cost[entering] = 0;
    reduced_cost[leaving] = -step;
    basic[row] = entering;
    place[entering] = Place::basic;
    rest(leaving, leaving_place);
    factors.update(row, pivot_column);
    NIMBY_ASSERT(std::ranges::count(place, Place::basic) == std::ssize(basic));
    ++iterations;
}

}  // namespace nimby::lp
