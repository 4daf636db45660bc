#pragma once

#include <initializer_list>
#include <string>
#include <vector>

#include "nimby/lib/geometry/point.hpp"
#include "nimby/solvers/lp/sparse.hpp"

namespace nimby::lp {

/// A closed interval. Either end may be infinite.
struct Range {
    double lower = -infinity;
    double upper = infinity;

    friend bool operator==(const Range&, const Range&) = default;

    static Range at_least(double value) { return {value, infinity}; }
    static Range at_most(double value) { return {-infinity, value}; }
    static Range exactly(double value) { return {value, value}; }

    [[nodiscard]] bool is_fixed() const { return lower == upper; }
    [[nodiscard]] double width() const { return upper - lower; }
    /// How far `value` lies outside.
    [[nodiscard]] double violation(double value) const { return std::max({lower - value, value - upper, 0.0}); }
    /// The nearest number in the range.
    [[nodiscard]] double clamp(double value) const { return std::min(std::max(value, lower), upper); }
    /// The values of `factor` times a number in the range. `factor` must not be zero.
    [[nodiscard]] Range times(double factor) const {
        return factor > 0 ? Range{lower * factor, upper * factor} : Range{upper * factor, lower * factor};
    }
    [[nodiscard]] Range plus(double offset) const { return {lower + offset, upper + offset}; }
};

struct Column {
    Range bounds{0, infinity};
    double cost = 0;
    bool is_integer = false;
    /// The branching rule `priority` takes the columns with the greatest first.
    int priority = 0;

    [[nodiscard]] bool is_binary() const { return is_integer && bounds == Range{0, 1}; }
};

/// A linear or mixed-integer program: optimise offset + Σ cost·x with each row's activity and each column in
/// range.
struct Model {
    std::string name;
    bool maximise = false;
    double offset = 0;
    std::vector<Column> columns;
    std::vector<Range> rows;
    SparseMatrix matrix;  ///< By rows. A row names a column at most once.
    /// Either empty or complete.
    std::vector<std::string> column_names;
    std::vector<std::string> row_names;

    [[nodiscard]] int column_count() const { return static_cast<int>(columns.size()); }
    [[nodiscard]] int row_count() const { return static_cast<int>(rows.size()); }
    [[nodiscard]] int integer_count() const;

    /// Returns the new column's index.
    int add_column(const Column& column, std::string column_name = {});
    /// Returns the new row's index. Zero coefficients are dropped.
    int add_row(std::span<const Entry> entries, Range range, std::string row_name = {});
    int add_row(std::initializer_list<Entry> entries, Range range, std::string row_name = {}) {
        return add_row(std::span(entries.begin(), entries.size()), range, std::move(row_name));
    }

    [[nodiscard]] double objective_at(std::span<const double> values) const;

    /// The worst violation of a bound or a row, relative to the size of the numbers involved where that is
    /// above 1.
    [[nodiscard]] double violation_at(std::span<const double> values) const;
};

}  // namespace nimby::lp
