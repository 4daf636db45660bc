#include "nimby/solvers/lp/model.hpp"

#include "nimby/solvers/lp/double_double.hpp"

namespace nimby::lp {

int Model::integer_count() const {
    return static_cast<int>(std::ranges::count_if(columns, &Column::is_integer));
}

int Model::add_column(const Column& column, std::string column_name) {
    columns.push_back(column);
    if (!column_name.empty()) column_names.push_back(std::move(column_name));
    return column_count() - 1;
}

int Model::add_row(std::span<const Entry> entries, Range range, std::string row_name) {
    for (const Entry& entry : entries) {
        if (entry.value != 0) matrix.add(entry.index, entry.value);
    }
    matrix.end_line();
    rows.push_back(range);
    if (!row_name.empty()) row_names.push_back(std::move(row_name));
    return row_count() - 1;
}

double Model::objective_at(std::span<const double> values) const {
    DoubleDouble sum(offset);
    for (int j = 0; j < column_count(); ++j) {
        if (columns[j].cost != 0 && values[j] != 0) sum.add_product(columns[j].cost, values[j]);
    }
    return static_cast<double>(sum);
}

double Model::violation_at(std::span<const double> values) const {
    double worst = 0;
    for (int j = 0; j < column_count(); ++j) {
        if (!std::isfinite(values[j])) return infinity;
        worst = std::max(worst, columns[j].bounds.violation(values[j]) / std::max(1.0, std::abs(values[j])));
    }
    for (int i = 0; i < row_count(); ++i) {
        double size = 1;
        for (const Entry& entry : matrix[i]) size = std::max(size, std::abs(entry.value * values[entry.index]));
        worst = std::max(worst, rows[i].violation(dot(matrix[i], values)) / size);
    }
    return worst;
}

}  // namespace nimby::lp
