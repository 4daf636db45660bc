#include "nimby/solvers/mip/collapsed_relaxation.hpp"

#include "nimby/solvers/lp/feasibility.hpp"
#include "nimby/solvers/lp/simplex.hpp"

namespace nimby::mip {

std::optional<CollapsedRelaxation> solve_collapsed(const lp::Model& model, std::span<const lp::Range> bounds,
                                                   const lp::SimplexSettings& settings,
                                                   const RunControl& control) {
    lp::Model relaxed = model;
    for (lp::Column& column : relaxed.columns) column.is_integer = false;
    auto rest = presolve(relaxed, bounds, Arithmetic::rounding, control);
    if (!rest) return CollapsedRelaxation();
    if (4 * rest->model.column_count() > model.column_count()) return std::nullopt;
    lp::Simplex simplex(std::move(rest->model), settings);
    CollapsedRelaxation solved{.status = simplex.solve(control), .iterations = simplex.iterations()};
    if (solved.status == Status::infeasible || control.stopped()) return solved;
    if (solved.status != Status::optimal) return std::nullopt;
    solved.values = rest->postsolve.restore(simplex.values());
    if (lp::infeasibility_of(relaxed, solved.values, lp::Integers::relaxed) > lp::feasibility_tolerance)
        return std::nullopt;
    for (int j = 0; j < model.column_count(); ++j) solved.values[j] = bounds[j].clamp(solved.values[j]);
    return solved;
}

}  // namespace nimby::mip
