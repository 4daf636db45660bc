#include "nimby/solvers/mip/presolve/ordering.hpp"

#include <numeric>

namespace nimby::mip {
namespace {

constexpr std::size_t longest_followed_column = 30;
/// The new order must bring the rows of each column this many times nearer together.
constexpr double least_gain = 8;

/// The sum, over the columns that are followed, of the distance between their first and last row.
double spread_of(const lp::SparseMatrix& by_column, const std::vector<int>& place_of_row) {
    double sum = 0;
    for (int j = 0; j < by_column.lines(); ++j) {
        if (by_column[j].empty() || by_column[j].size() > longest_followed_column) continue;
        const auto [first, last] =
            std::ranges::minmax(by_column[j], {}, [&](lp::Entry entry) { return place_of_row[entry.index]; });
        sum += place_of_row[last.index] - place_of_row[first.index];
    }
    return sum;
}

}  // namespace

std::optional<Presolved> in_local_order(const lp::Model& model) {
    lp::SparseMatrix by_column;
    model.matrix.transpose_into(by_column, model.column_count());
    std::vector<int> rows;
    std::vector<int> columns;
    std::vector<int> place_of_row(model.rows.size(), -1);
    std::vector<int> place_of_column(model.columns.size(), -1);
    const auto reach = [](int index, std::vector<int>& order, std::vector<int>& places) {
        if (places[index] >= 0) return false;
        places[index] = static_cast<int>(order.size());
        order.push_back(index);
        return true;
    };
    for (int j = 0; j < model.column_count(); ++j) {
        if (by_column[j].empty() || by_column[j].size() > longest_followed_column)
            reach(j, columns, place_of_column);
    }
    for (int seed = 0, next = 0; seed < model.row_count(); ++seed) {
        for (reach(seed, rows, place_of_row); next < std::ssize(rows); ++next) {
            for (const lp::Entry& entry : model.matrix[rows[next]]) {
                if (!reach(entry.index, columns, place_of_column)) continue;
                for (const lp::Entry& other : by_column[entry.index]) reach(other.index, rows, place_of_row);
            }
        }
    }
    std::vector<int> as_given(model.rows.size());
    std::iota(as_given.begin(), as_given.end(), 0);
    if (least_gain * spread_of(by_column, place_of_row) >= spread_of(by_column, as_given)) return std::nullopt;

    Presolved ordered{{.offset = model.offset}, {.column_count = model.column_count(), .kept = columns}};
    for (const int j : columns) ordered.model.add_column(model.columns[j]);
    std::vector<lp::Entry> entries;
    for (const int i : rows) {
        entries.clear();
        for (const auto& [j, coefficient] : model.matrix[i]) entries.push_back({place_of_column[j], coefficient});
        ordered.model.add_row(entries, model.rows[i]);
    }
    return ordered;
}

}  // namespace nimby::mip
