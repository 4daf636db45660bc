#include "nimby/solvers/mip/best_solution.hpp"

#include "nimby/solvers/lp/feasibility.hpp"
#include "nimby/solvers/lp/simplex.hpp"
#include "nimby/solvers/mip/tolerances.hpp"

namespace nimby::mip {
namespace {

bool fix_integers(const Model& model, Propagator& domain, std::span<const double> relaxed, bool propagates) {
    for (int j = 0; j < model.column_count(); ++j) {
        if (!domain.is_free_integer(j)) continue;
        const Range bounds = domain.bounds(j);
        const double nearest = std::clamp(std::round(relaxed[j]), bounds.lower, bounds.upper);
        const double other =
            nearest + (nearest == bounds.upper || (relaxed[j] < nearest && nearest > bounds.lower) ? -1 : 1);
        const auto holds = [&](double value) {
            return domain.tighten(j, Range::exactly(value)) && (!propagates || domain.propagate());
        };
        const std::size_t mark = domain.mark();
        if (holds(nearest)) continue;
        domain.undo(mark);
        if (!holds(other)) return false;
    }
    return true;
}

}  // namespace

BestSolution::BestSolution(const Model& model, std::optional<double> cutoff, Arithmetic arithmetic)
    : model_(&model),
      arithmetic_(arithmetic),
      least_objective_(std::min(cost_sizes(model).lower, 1.0)),
      has_whole_objective_(std::ranges::all_of(
          model.columns,
          [](const lp::Column& column) {
              return column.cost == 0 || (column.is_integer && column.cost == std::round(column.cost));
          })),
      objective_(cutoff.value_or(infinity)) {}

double BestSolution::target() const {
    return has_whole_objective_
               ? std::ceil(objective_ - model_->offset - tolerances::whole_objective) - 1 + model_->offset
               : objective_;
}

bool BestSolution::rules_out(double bound) const {
    if (bound == infinity || objective_ == infinity) return bound == infinity;
    if (has_whole_objective_)
        return bound > target() + std::min(0.5, tolerances::whole_objective * (1 + std::abs(objective_)));
    return bound >= objective_ - tolerances::pruning * (least_objective_ + std::abs(objective_));
}

void BestSolution::try_rounding(const Subproblem& subproblem, Propagator& domain, std::span<const double> relaxed,
                                const Strategy& strategy, const RunControl& control, std::int64_t& iterations) {
    const std::size_t mark = domain.mark();
    const bool is_complete = fix_integers(subproblem.model, domain, relaxed, strategy.propagation);
    // The continuous columns get their own bounds back, which are free of propagation's rounding errors.
    std::vector<Range> bounds = domain.all_bounds();
    domain.undo(mark);
    if (!is_complete) return;
    for (int j = 0; j < subproblem.model.column_count(); ++j) {
        if (!subproblem.model.columns[j].is_integer) bounds[j] = subproblem.model.columns[j].bounds;
    }
    const auto rest = subproblem.reduced(bounds, arithmetic_, control);
    if (!rest) return;
    lp::Simplex simplex(rest->model, strategy.simplex);
    if (simplex.solve(control) == Status::optimal)
        offer(rest->restore(simplex.values()), strategy.simplex, control);
    iterations += simplex.iterations();
}

std::optional<std::vector<double>> BestSolution::completed(std::span<const double> values,
                                                           const lp::SimplexSettings& settings,
                                                           const RunControl& control) const {
    std::vector<Range> bounds;
    for (const lp::Column& column : model_->columns)
        bounds.push_back(column.is_integer ? Range::exactly(values[bounds.size()]) : column.bounds);
    const auto rest = presolve(*model_, bounds, Arithmetic::careful, control);
    if (!rest) return std::nullopt;
    lp::Simplex simplex(rest->model, settings);
    if (simplex.solve(control) != Status::optimal) return std::nullopt;
    std::vector<double> found = rest->postsolve.restore(simplex.values());
    if (lp::infeasibility_of(*model_, found, lp::Integers::fixed) > tolerances::incumbent) return std::nullopt;
    return found;
}

double BestSolution::agreement() const {
    double size = 0;
    for (int j = 0; values_ && j < model_->column_count(); ++j)
        size += std::abs(model_->columns[j].cost * (*values_)[j]);
    return tolerances::agreement * (least_objective_ + std::abs(objective_)) + tolerances::sum_rounding * size;
}

bool BestSolution::polish(const lp::SimplexSettings& settings, const RunControl& control) {
    if (!values_ || arithmetic_ == Arithmetic::careful) return true;
    auto values = completed(*values_, settings, control);
    if (!values) return false;
    const double before = std::exchange(objective_, model_->objective_at(*values));
    values_ = std::move(values);
    return std::abs(objective_ - before) <= agreement();
}

void BestSolution::offer(std::vector<double> values, const lp::SimplexSettings& settings,
                         const RunControl& control) {
    for (int j = 0; j < model_->column_count(); ++j) {
        if (model_->columns[j].is_integer) values[j] = std::round(values[j]) + 0.0;
    }
    if (model_->objective_at(values) >= objective_) return;
    if (arithmetic_ == Arithmetic::careful) {
        auto exact = completed(values, settings, control);
        if (!exact) return;
        values = std::move(*exact);
    }
    const double objective = model_->objective_at(values);
    if (objective >= objective_ ||
        lp::infeasibility_of(*model_, values, lp::Integers::fixed) > tolerances::incumbent)
        return;
    objective_ = objective;
    values_ = std::move(values);
}

}  // namespace nimby::mip
