#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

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

    [[nodiscard]] Column& operator[](Field field) { return numbers.at(static_cast<std::size_t>(field)); }
    [[nodiscard]] const Column& operator[](Field field) const {
        return numbers.at(static_cast<std::size_t>(field));
    }
};

/// Whether `header` has names for both coordinates, be they the usual ones or those in `options`.
bool names_coordinates(const std::vector<std::string>& header, const TableOptions& options);

/// Finds the coordinates' columns. `geometry` is a column whose cells are WKT, if there is one.
/// Throws an InputError that lists the columns if one is unknown, missing or ambiguous.
ColumnRoles coordinate_roles(const std::vector<std::string>& header, const TableOptions& options,
                             ColumnRoles::Column geometry = {});

/// Finds the columns of the weights and the names, and warns of a column that looks like a weight and is not used.
void add_attribute_roles(ColumnRoles& roles, const std::vector<std::string>& header, const TableOptions& options,
                         Warnings& warnings);

}  // namespace nimby
