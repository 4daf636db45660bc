#include "nimby/solvers/lp/pricing.hpp"
#include "nimby/solvers/lp/tolerances.hpp"

namespace nimby::lp {
namespace {
/// Devex weights only grow, so past this they start again from 1.
constexpr double greatest_devex_weight = 1e7;
}  // namespace

void DualPricing::rescore(int row) {
    const Tableau& tableau = *tableau_;
    const int variable = tableau.basic[row];
    const double excess = tableau.bounds[variable].violation(tableau.value[variable]);
    const double score = std::clamp(excess * excess / tableau.dual_weight[variable], tolerances::least_score,
                                    1 / tolerances::least_score);
    scores_[row] = excess > tableau.primal_tolerance ? static_cast<float>(score) : 0;
}

void DualPricing::rescore_all() {
    scores_.assign(static_cast<std::size_t>(tableau_->row_count) / block * block + block, 0);
    for (int row = 0; row < tableau_->row_count; ++row) rescore(row);
}

void DualPricing::rescore(const SparseVector& changed_rows) {
    for (const int row : changed_rows.places) rescore(row);
}

int DualPricing::choose(bool by_blands_rule) const {
    int chosen = -1;
    if (by_blands_rule) {
        for (int row = 0; row < tableau_->row_count; ++row) {
            if (scores_[row] > 0 && (chosen < 0 || tableau_->basic[row] < tableau_->basic[chosen])) chosen = row;
        }
        return chosen;
    }
    float best = 0;
    for (std::size_t first = 0; first < scores_.size(); first += block) {
        int better = 0;
        for (std::size_t k = 0; k < block; ++k) better |= static_cast<int>(scores_[first + k] > best);
        if (better == 0) continue;
        const float* greatest = std::max_element(&scores_[first], &scores_[first] + block);
        best = *greatest;
        chosen = static_cast<int>(greatest - scores_.data());
    }
    return chosen;
}

void DualPricing::update_weights(int row, int entering) {
    if (rule_ == Pricing::standard) return;
    Tableau& tableau = *tableau_;
    const SparseVector& column = tableau.pivot_column;
    const bool is_exact = rule_ == Pricing::steepest_edge;
    const double leaving = is_exact ? tableau.inverse_row.squared_norm() : tableau.dual_weight[tableau.basic[row]];
    if (is_exact) tableau.factors.solve(tableau.inverse_row);
    const double inverse_pivot = 1 / column[row];
    for (const int i : column.places) {
        const double ratio = column[i] * inverse_pivot;
        double& weight = tableau.dual_weight[tableau.basic[i]];
        weight = is_exact ? std::max(weight + ratio * (ratio * leaving - 2 * tableau.inverse_row[i]),
                                     tolerances::least_edge_weight)
                          : std::max(weight, ratio * ratio * leaving);
    }
    tableau.dual_weight[entering] =
        std::max(leaving * inverse_pivot * inverse_pivot, is_exact ? tolerances::least_edge_weight : 1);
    if (!is_exact && leaving > greatest_devex_weight) std::ranges::fill(tableau.dual_weight, 1);
}

PrimalPricing::PrimalPricing(Tableau& tableau, Pricing rule)
    : tableau_(&tableau), rule_(rule), weights_(tableau.variable_count(), 1) {
    // These are the edges' lengths at the basis of logicals. At any other, each is made exact when it enters.
    for (int j = 0; j < tableau.column_count && rule == Pricing::steepest_edge; ++j) {
        for (const Entry& entry : tableau.by_column[j]) weights_[j] += entry.value * entry.value;
    }
}

int PrimalPricing::choose(bool by_blands_rule) const {
    int chosen = -1;
    double best = 0;
    for (int j = 0; j < tableau_->variable_count(); ++j) {
        const double slope = tableau_->reduced_cost[j];
        if (slope * slope <= best * weights_[j] || tableau_->dual_infeasibility(j) <= tableau_->dual_tolerance)
            continue;
        if (by_blands_rule) return j;
        best = slope * slope / weights_[j];
        chosen = j;
    }
    return chosen;
}

void PrimalPricing::update_weights(int row, int entering) {
    if (rule_ == Pricing::standard) return;
    Tableau& tableau = *tableau_;
    const bool is_exact = rule_ == Pricing::steepest_edge;
    const double length = is_exact ? 1 + tableau.pivot_column.squared_norm() : weights_[entering];
    if (is_exact) {
        tableau.scratch.clear();
        for (const int i : tableau.pivot_column.places) tableau.scratch.add(i, tableau.pivot_column[i]);
        tableau.factors.solve_transposed(tableau.scratch);
    }
    const double pivot = tableau.pivot_column[row];
    for (const int j : tableau.pivot_row.places) {
        if (tableau.place[j] == Place::basic || tableau.bounds[j].is_fixed()) continue;
        const double ratio = tableau.pivot_row[j] / pivot;
        weights_[j] = is_exact ? std::max(weights_[j] + ratio * (ratio * length - 2 * dot(tableau.by_column[j],
                                                                                          tableau.scratch.values)),
                                          1 + ratio * ratio)
                               : std::max(weights_[j], ratio * ratio * length);
    }
    weights_[tableau.basic[row]] = std::max(length / (pivot * pivot), 1.0);
    if (!is_exact && length > greatest_devex_weight) std::ranges::fill(weights_, 1);
}

}  // namespace nimby::lp
