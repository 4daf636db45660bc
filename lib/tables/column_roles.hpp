#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include <functional>
#include "nimby/lib/tables/point_source.hpp"

namespace nimby {

/// Which column of a table holds what.
struct ColumnRoles {
    using Column = std::optional<std::size_t>;

    std::array<Column, all_fields.size()> numbers;  ///< By Field.
    Column name;
    Column geometry;  ///< WKT, instead of x and y.
    bool geographic = false;
    std::vector<std::size_t> texts;  ///< Those of `TableOptions::text_columns`.
    /// Both coordinates in one cell, instead of x and y. Unless its letters say otherwise, the order is this.
    Column pair;
    bool has_y_first = false;
    /// The columns were chosen as x and y, but their names speak of degrees.
    bool may_be_degrees = false;
    /// See `PointSource::doubt`.
    std::string doubt;

    [[nodiscard]] Column& operator[](Field field) { return numbers.at(static_cast<std::size_t>(field)); }
    [[nodiscard]] const Column& operator[](Field field) const {
        return numbers.at(static_cast<std::size_t>(field));
    }
};

/// Whether `header` has names for both coordinates, be they the usual ones or those in `options`.
bool names_coordinates(const std::vector<std::string>& header, const TableOptions& options);

/// The number that a column holds in the first row, if it holds one.
using FirstRow = std::function<std::optional<double>(std::size_t column)>;

/// Finds the coordinates' columns. `geometry` is a column whose cells are WKT, if there is one. With `first_row`,
/// longitude and latitude are chosen over an x and a y that only repeat them.
/// Throws an InputError that lists the columns if one is unknown, missing or ambiguous.
ColumnRoles coordinate_roles(const std::vector<std::string>& header, const TableOptions& options,
                             ColumnRoles::Column geometry = {}, const FirstRow& first_row = {});

/// The column that holds both coordinates in each cell, given the cells of the first row, if there is one. Only
/// `--lat`, `--lon` or `--x` alone, or both of a kind with the same value, can name it.
ColumnRoles::Column pair_column(const std::vector<std::string>& header, const std::vector<std::string>& first_row,
                                const TableOptions& options);

/// The roles for such a column, whose first cells are `sample`. It warns where it has to guess their order.
ColumnRoles pair_roles(std::size_t column, const std::vector<std::string>& header,
                       const std::vector<std::string>& sample, const TableOptions& options, Warnings& warnings);

/// Gives points that were read with these roles their coordinate system, and turns round degrees that the header
/// counts to the south or the west.
void settle_coordinates(PointSource& source, const ColumnRoles& roles, const std::vector<std::string>& header,
                        Warnings& warnings);

/// Finds the columns of the weights and the names, and warns of a column that looks like a weight and is not used.
void add_attribute_roles(ColumnRoles& roles, const std::vector<std::string>& header, const TableOptions& options,
                         Warnings& warnings);

}  // namespace nimby
