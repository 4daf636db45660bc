#pragma once

#include "nimby/solvers/mip/arithmetic.hpp"
#include "nimby/solvers/mip/presolve/postsolve.hpp"
#include "nimby/solvers/mip/propagator.hpp"

namespace nimby::mip {

/// A minimisation from which rows and columns can be removed, with the record that brings the columns back.
class EditableModel {
public:
    struct Row {
        std::vector<Entry> entries;  ///< In order of their columns.
        Range range;
        bool is_alive = true;
        bool has_changed = true;  ///< Since presolve last looked at it.
        double subtracted = 0;    ///< The sum of the sizes of the constants that were taken out.
        int additions = 0;  ///< How often a term was added to one of its coefficients, each time with rounding.

        /// Takes a constant term out. What only rounding leaves of a side, as in 0.8 − 0.1 − 0.7, becomes zero.
        void subtract(double constant);
    };
    struct Column : lp::Column {
        std::vector<int> rows;  ///< It may still list rows that are dead or no longer hold the column.
        int size = 0;           ///< The true number of rows.
        bool is_alive = true;
    };

    EditableModel(const Model& model, std::span<const Range> bounds, Arithmetic arithmetic);

    bool is_careful;
    bool is_linear = true;  ///< Whether every integer column is fixed.
    /// Whether a column's bounds may become a row. That comes last, since it hides other reductions.
    bool gives_up_bounds = false;
    Range costs;  ///< See `cost_sizes`.
    std::vector<Row> rows;
    std::vector<Column> columns;
    bool is_infeasible = false;
    std::size_t edits = 0;
    std::size_t work = 0;  ///< About how many coefficients were read.

    [[nodiscard]] Activity activity(int row) {
        work += rows[row].entries.size();
        return {rows[row].entries, [&](int column) { return columns[column].bounds; }};
    }
    /// Each living row that holds the column, with its coefficient there.
    [[nodiscard]] const std::vector<Entry>& entries_of(int column);

    void remove_row(int row);
    /// Intersects a column's bounds with `range`.
    void restrict(int column, Range range);
    void fix(int column, double value);
    /// Removes a column by solving the equation `row` for it, and makes that row hold the column's bounds instead.
    void substitute(int column, int row);

    /// The model that is left, and the way back.
    [[nodiscard]] std::pair<Model, Postsolve> finish() &&;

private:
    /// Replaces a column everywhere by `constant` + `terms`.
    void replace(int column, double constant, std::span<const Entry> terms);
    void add_term(int row, Entry term);

    double offset_;
    Postsolve postsolve_;
    std::vector<Entry> found_;
};

}  // namespace nimby::mip
