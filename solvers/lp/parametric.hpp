#pragma once

#include "nimby/solvers/lp/simplex.hpp"

namespace nimby::lp {

/// A linear program whose right-hand side moves with a parameter: at p, the bounds of each listed row are the
/// model's plus p times its rate. Each solve takes only the dual pivots between the last p and the new one.
class ParametricProgram {
public:
    ParametricProgram(Model model, std::vector<Entry> rates, SimplexSettings settings = {})
        : rows_(model.rows), rates_(std::move(rates)), simplex_(std::move(model), settings) {}

    /// The next solve starts from this basis, of a model of the same shape.
    void start_from(Basis basis) { simplex_.set_basis(std::move(basis)); }

    Status solve_at(double parameter, const RunControl& control = RunControl()) {
        parameter_ = parameter;
        for (const auto& [row, rate] : rates_) simplex_.set_row_bounds(row, rows_[row].plus(parameter * rate));
        return simplex_.solve(control);
    }

    /// After an optimal solve: the greatest p up to which the solution goes on linearly.
    [[nodiscard]] double next_breakpoint() { return parameter_ + simplex_.basis_holds_for(rates_); }

    [[nodiscard]] const Simplex& simplex() const { return simplex_; }

private:
    std::vector<Range> rows_;
    std::vector<Entry> rates_;
    Simplex simplex_;
    double parameter_ = 0;
};

}  // namespace nimby::lp
