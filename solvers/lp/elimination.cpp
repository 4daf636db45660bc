#include "nimby/solvers/lp/elimination.hpp"

#include <limits>

namespace nimby::lp {
namespace {

constexpr double least_pivot = 1e-10;
/// A pivot must be this large beside the largest entry of its row.
constexpr double stability = 0.1;
constexpr int lines_searched = 4;

}  // namespace

void Elimination::run(const SparseMatrix& columns) {
    const int size = columns.lines();
    pivots.clear();
    multipliers.clear();
    remainders.clear();
    columns.transpose_into(rows_, size);
    row_counts_.resize(size);
    column_counts_.resize(size);
    for (int k = 0; k < size; ++k) {
        row_counts_[k] = static_cast<int>(rows_[k].size());
        column_counts_[k] = static_cast<int>(columns[k].size());
    }
    take_column_singletons(columns);
    take_row_singletons(columns);
    if (std::ssize(pivots) == size) return;
    load_kernel(size);
    while (std::ssize(pivots) < size) {
        const Pivot pivot = choose_pivot(size);
        if (pivot.value == 0) return;
        eliminate(pivot);
    }
}

void Elimination::finish(const Pivot& pivot) {
    row_counts_[pivot.row] = column_counts_[pivot.column] = done;
    pivots.push_back(pivot);
    multipliers.end_line();
    remainders.end_line();
}

void Elimination::take_column_singletons(const SparseMatrix& columns) {
    stack_.clear();
    for (int column = 0; column < columns.lines(); ++column) {
        if (column_counts_[column] == 1) stack_.push_back(column);
    }
    for (std::size_t next = 0; next < stack_.size(); ++next) {
        const int column = stack_[next];
        if (column_counts_[column] != 1) continue;
        const Entry pivot =
            *std::ranges::find_if(columns[column], [&](Entry entry) { return row_counts_[entry.index] != done; });
        if (std::abs(pivot.value) < least_pivot) continue;
        for (const auto& [other, value] : rows_[pivot.index]) {
            if (other == column) continue;
            remainders.add(other, value);
            if (--column_counts_[other] == 1) stack_.push_back(other);
        }
        finish({pivot.index, column, pivot.value});
    }
}

void Elimination::take_row_singletons(const SparseMatrix& columns) {
    stack_.clear();
    for (int row = 0; row < columns.lines(); ++row) {
        if (row_counts_[row] == 1) stack_.push_back(row);
    }
    for (std::size_t next = 0; next < stack_.size(); ++next) {
        const int row = stack_[next];
        if (row_counts_[row] != 1) continue;
        const Entry pivot =
            *std::ranges::find_if(rows_[row], [&](Entry entry) { return column_counts_[entry.index] != done; });
        if (std::abs(pivot.value) < least_pivot) continue;
        for (const auto& [other, value] : columns[pivot.index]) {
            if (other == row || row_counts_[other] == done) continue;
            multipliers.add(other, value / pivot.value);
            if (--row_counts_[other] == 1) stack_.push_back(other);
        }
        finish({row, pivot.index, pivot.value});
    }
}

void Elimination::load_kernel(int size) {
    kernel_rows_.resize(size);
    kernel_columns_.resize(size);
    rows_by_count_.resize(size + 1);
    columns_by_count_.resize(size + 1);
    slot_.assign(size, 0);
    for (int k = 0; k < size; ++k) {
        rows_by_count_[k + 1].clear();
        columns_by_count_[k + 1].clear();
        kernel_columns_[k].clear();
    }
    for (int k = 0; k < size; ++k) {
        if (column_counts_[k] > 0) columns_by_count_[column_counts_[k]].push_back(k);
        if (row_counts_[k] <= 0) continue;
        rows_by_count_[row_counts_[k]].push_back(k);
        kernel_rows_[k].clear();
        for (const Entry& entry : rows_[k]) {
            if (column_counts_[entry.index] == done) continue;
            kernel_rows_[k].push_back(entry);
            kernel_columns_[entry.index].push_back(k);
        }
    }
}

/// Looks for a stable pivot with less fill in a row, in all its columns or in the one given.
void Elimination::weigh_row(int row, int only_column, Pivot& best, double& least_fill) const {
    const auto fill_at = [&](int column) { return (row_counts_[row] - 1.0) * (column_counts_[column] - 1.0); };
    if (only_column >= 0 && fill_at(only_column) >= least_fill) return;
    double largest = 0;
    for (const Entry& entry : kernel_rows_[row]) largest = std::max(largest, std::abs(entry.value));
    for (const auto& [column, value] : kernel_rows_[row]) {
        if ((only_column >= 0 && column != only_column) || fill_at(column) >= least_fill) continue;
        if (std::abs(value) < std::max(least_pivot, column_counts_[column] == 1 ? 0 : stability * largest))
            continue;
        least_fill = fill_at(column);
        best = {row, column, value};
    }
}

Elimination::Pivot Elimination::choose_pivot(int size) {
    Pivot best{0, 0, 0};
    double least_fill = std::numeric_limits<double>::infinity();
    int searched = 0;
    for (int count = 1; count <= size; ++count) {
        const auto search = [&](std::vector<int>& lines, const std::vector<int>& counts, const auto& weigh) {
            for (std::size_t k = lines.size(); k-- > 0;) {
                if (counts[lines[k]] != count) {
                    lines[k] = lines.back();
                    lines.pop_back();
                    continue;
                }
                weigh(lines[k]);
                if (best.value != 0 &&
                    (++searched >= lines_searched || least_fill <= (count - 1.0) * (count - 1.0)))
                    return true;
            }
            return false;
        };
        const auto weigh_column = [&](int column) {
            for (const int row : kernel_columns_[column]) {
                if (row_counts_[row] != done) weigh_row(row, column, best, least_fill);
            }
        };
        if (search(columns_by_count_[count], column_counts_, weigh_column) ||
            search(rows_by_count_[count], row_counts_, [&](int row) { weigh_row(row, -1, best, least_fill); })) {
            break;
        }
    }
    return best;
}

void Elimination::eliminate(const Pivot& pivot) {
    std::erase_if(kernel_rows_[pivot.row], [&](Entry entry) { return entry.index == pivot.column; });
    for (const int row : kernel_columns_[pivot.column]) {
        if (row != pivot.row && row_counts_[row] != done) subtract_pivot_row(row, pivot);
    }
    for (const auto& [column, value] : kernel_rows_[pivot.row]) {
        remainders.add(column, value);
        if (--column_counts_[column] > 0) columns_by_count_[column_counts_[column]].push_back(column);
    }
    finish(pivot);
}

void Elimination::subtract_pivot_row(int row, const Pivot& pivot) {
    std::vector<Entry>& entries = kernel_rows_[row];
    const auto at_pivot = std::ranges::find(entries, pivot.column, &Entry::index);
    const double multiplier = at_pivot->value / pivot.value;
    *at_pivot = entries.back();
    entries.pop_back();
    if (std::abs(multiplier) > SparseVector::negligible) {
        multipliers.add(row, multiplier);
        for (int k = 0; k < std::ssize(entries); ++k) slot_[entries[k].index] = k + 1;
        for (const auto& [column, value] : kernel_rows_[pivot.row]) {
            if (slot_[column] > 0) {
                entries[slot_[column] - 1].value -= multiplier * value;
            } else {
                entries.push_back({column, -multiplier * value});
                kernel_columns_[column].push_back(row);
                ++column_counts_[column];
            }
        }
        for (const Entry& entry : entries) slot_[entry.index] = 0;
    }
    row_counts_[row] = static_cast<int>(entries.size());
    if (!entries.empty()) rows_by_count_[entries.size()].push_back(row);
}

}  // namespace nimby::lp
