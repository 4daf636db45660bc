#pragma once

#include <string>
#include <string_view>

#include "nimby/lib/tables/point_source.hpp"

namespace nimby {

/// Reads demand points from delimited UTF-8 text, however a person or a spreadsheet laid it out.
/// Throws an InputError that names the row, the column and the cause. Rows are numbered as an editor numbers
/// lines.
PointSource read_table(std::string_view text, const TableOptions& options, Warnings& warnings);

/// The table as CSV that reads back to the same numbers.
std::string to_csv(const DemandTable& table);

}  // namespace nimby
