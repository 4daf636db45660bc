#include "nimby/solvers/lp/scaling.hpp"

#include <bit>
#include <cstdint>

namespace nimby::lp {
namespace {

double nearest_power_of_two(double value) {
    return std::bit_cast<double>(std::bit_cast<std::uint64_t>(std::clamp(value, 1e-30, 1e30) * M_SQRT2) &
                                 0x7FF0000000000000U);
}

struct Spread {
    double least = infinity;
    double greatest = 0;

    void include(double size) {
        least = std::min(least, size);
        greatest = std::max(greatest, size);
    }
    [[nodiscard]] double inverse_mean() const { return greatest == 0 ? 1 : 1 / std::sqrt(least * greatest); }
};

}  // namespace

Scaling::Scaling(const Model& model) : rows(model.rows.size(), 1), columns(model.columns.size(), 1) {
    const auto spread_of = [&](int row) {
        Spread spread;
        for (const auto& [column, value] : model.matrix[row]) spread.include(std::abs(value) * columns[column]);
        return spread;
    };
    for (int pass = 0; pass < 3; ++pass) {
        std::vector<Spread> spreads(columns.size());
        for (int i = 0; i < model.row_count(); ++i) {
            const double factor = spread_of(i).inverse_mean();
            for (const auto& [column, value] : model.matrix[i]) spreads[column].include(std::abs(value) * factor);
        }
        for (int j = 0; j < model.column_count(); ++j)
            columns[j] = nearest_power_of_two(spreads[j].inverse_mean());
    }
    for (int i = 0; i < model.row_count(); ++i) {
        if (!model.matrix[i].empty()) rows[i] = nearest_power_of_two(1 / spread_of(i).greatest);
    }
    Spread costs;
    for (int j = 0; j < model.column_count(); ++j) {
        if (model.columns[j].cost != 0) costs.include(std::abs(model.columns[j].cost) * columns[j]);
    }
    // The small costs must stay well above the tolerance, and the large ones must not drown it in rounding.
    cost = nearest_power_of_two(std::min(costs.inverse_mean(), costs.greatest > 0 ? 1e5 / costs.greatest : 1));
}

}  // namespace nimby::lp
