#include "nimby/solvers/lp/feasibility.hpp"

namespace nimby::lp {
namespace {
/// The share of the sum of its terms' sizes by which a row's activity is uncertain.
constexpr double rounding_of_activity = 8 * epsilon;
constexpr double greatest_leverage = 1e3;
}  // namespace

double infeasibility_of(const Model& model, std::span<const double> values, Integers integers) {
    double worst = 0;
    for (int j = 0; j < model.column_count(); ++j) {
        if (!std::isfinite(values[j])) return infinity;
        const double rounding = rounding_of_activity * std::abs(values[j]);
        worst = std::max(worst, model.columns[j].bounds.violation(values[j]) - rounding);
    }
    for (int i = 0; i < model.row_count(); ++i) {
        const double violation = model.rows[i].violation(dot(model.matrix[i], values));
        if (violation <= worst) continue;
        double size = 0;
        double leverage = 1;
        for (const auto& [j, coefficient] : model.matrix[i]) {
            size += std::abs(coefficient * values[j]);
            if (integers == Integers::relaxed || !model.columns[j].is_integer)
                leverage = std::max(leverage, std::abs(coefficient) * std::min(std::abs(values[j]), 1.0));
        }
        worst = std::max(worst, (violation - rounding_of_activity * size) / std::min(leverage, greatest_leverage));
    }
    return worst;
}

}  // namespace nimby::lp
