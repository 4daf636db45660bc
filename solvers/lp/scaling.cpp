#include "nimby/solvers/lp/scaling.hpp"
#include "nimby/solvers/lp/tolerances.hpp"

#include <bit>
#include <cstdint>

namespace nimby::lp {
namespace {

double nearest_power_of_two(double value) {
    return std::bit_cast<double>(
        std::bit_cast<std::uint64_t>(std::clamp(value, tolerances::least_scale, 1 / tolerances::least_scale) *
                                     M_SQRT2) &
        0x7FF0000000000000U);
}

/// A coefficient below this share of the greatest in its row, and also of that in its column, has no say in the
/// scales. It is most likely what rounding left of a zero, and bringing it near 1 would make true coefficients
/// look like noise.
constexpr double negligible_share = 1e-11;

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
    std::vector<double> row_floor(rows.size());
    std::vector<double> column_floor(columns.size());
    for (int i = 0; i < model.row_count(); ++i) {
        for (const auto& [column, value] : model.matrix[i]) {
            row_floor[i] = std::max(row_floor[i], negligible_share * std::abs(value));
            column_floor[column] = std::max(column_floor[column], negligible_share * std::abs(value));
        }
    }
    const auto counts = [&](int row, Entry entry) {
        return std::abs(entry.value) >= row_floor[row] || std::abs(entry.value) >= column_floor[entry.index];
    };
    const auto spread_of = [&](int row) {
        Spread spread;
        for (const Entry& entry : model.matrix[row]) {
            if (counts(row, entry)) spread.include(std::abs(entry.value) * columns[entry.index]);
        }
        return spread;
    };
    for (int pass = 0; pass < 3; ++pass) {
        std::vector<Spread> spreads(columns.size());
        for (int i = 0; i < model.row_count(); ++i) {
            const double factor = spread_of(i).inverse_mean();
            for (const Entry& entry : model.matrix[i]) {
                if (counts(i, entry)) spreads[entry.index].include(std::abs(entry.value) * factor);
            }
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
