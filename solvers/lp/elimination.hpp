#pragma once

#include "nimby/solvers/lp/sparse.hpp"

namespace nimby::lp {

/// Sparse Gaussian elimination of a square matrix: singleton passes, then Markowitz's rule with threshold pivoting
/// on what is left. It keeps its memory from one matrix to the next.
class Elimination {
public:
    struct Pivot {
        int row;
        int column;
        double value;
    };

    /// A singular matrix gets fewer pivots than it has columns.
    void run(const SparseMatrix& columns);

    /// In the order of elimination. Line k of `multipliers` (by row) and of `remainders` (by column) is pivot k's.
    std::vector<Pivot> pivots;
    SparseMatrix multipliers;
    SparseMatrix remainders;

private:
    static constexpr int done = -1;

    void take_column_singletons(const SparseMatrix& columns);
    void take_row_singletons(const SparseMatrix& columns);
    void load_kernel(int size);
    [[nodiscard]] Pivot choose_pivot(int size);
    void weigh_row(int row, int only_column, Pivot& best, double& least_fill) const;
    void eliminate(const Pivot& pivot);
    void subtract_pivot_row(int row, const Pivot& pivot);
    void finish(const Pivot& pivot);

    SparseMatrix rows_;
    /// The entries left in each row and column, or `done`.
    std::vector<int> row_counts_;
    std::vector<int> column_counts_;
    std::vector<int> stack_;
    std::vector<std::vector<Entry>> kernel_rows_;
    std::vector<std::vector<int>> kernel_columns_;  ///< They may still list rows that are done.
    /// By count. An item is filed anew whenever its count changes, and a stale one is dropped when it is met.
    std::vector<std::vector<int>> rows_by_count_;
    std::vector<std::vector<int>> columns_by_count_;
    std::vector<int> slot_;  ///< Where each column is in the row being updated, from 1.
};

}  // namespace nimby::lp
