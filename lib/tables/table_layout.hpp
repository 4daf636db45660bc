#pragma once

#include <string_view>

#include "nimby/lib/tables/column_roles.hpp"

namespace nimby {

/// How a table is written.
struct TableLayout {
    char delimiter = ',';
    std::size_t data_offset = 0;  ///< Where the rows after the header begin.
    /// One name for each column; empty ones where there is no header.
    std::vector<std::string> header;
    ColumnRoles roles;
    std::array<char, all_fields.size()> decimal_marks{};  ///< By Field.
    /// The header with a row of units joined to it, if there is one.
    std::vector<std::string> names_with_units;

    /// "column 'x'" or "column 2".
    [[nodiscard]] std::string describe(std::size_t column) const;
};

/// Works out the delimiter, the header and the columns' roles from the first rows of `text`.
/// Throws an InputError where the table can be read in more than one way.
TableLayout find_layout(std::string_view text, const TableOptions& options, Warnings& warnings);

/// The decimal mark of a column of text that is not in a table, such as a map file's field: the `given` one, or
/// that of the first cell that can be read in only one way. Where all can be read both ways, it takes 1.234 as it
/// stands with a warning, and throws an InputError for 1,234.
char decimal_mark_of(std::span<const std::string> cells, char given, std::string_view column, Warnings& warnings);

/// Sets the decimal mark of each numeric column by the first cell that can be read in only one way.
void find_decimal_marks(TableLayout& layout, std::string_view text, const TableOptions& options,
                        Warnings& warnings);

}  // namespace nimby
