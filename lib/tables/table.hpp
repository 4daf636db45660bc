#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "nimby/lib/tables/point_source.hpp"

namespace nimby {

/// Given a table's header, its number of rows and its cells by row and column, says which rows to keep.
using RowFilter =
    std::function<std::vector<bool>(const std::vector<std::string>& header, std::size_t rows,
                                    const std::function<std::string(std::size_t, std::size_t)>& cell)>;

/// Reads demand points from delimited UTF-8 text, however a person or a spreadsheet laid it out.
/// Throws an InputError that names the row, the column and the cause. Rows are numbered as an editor numbers
/// lines.
PointSource read_table(std::string_view text, const TableOptions& options, Warnings& warnings,
                       const RowFilter& filter = {});

/// Sets the coordinate system of features that were read from this WKT. Extended WKT names it. Plain WKT mostly
/// comes from a GIS, where only degrees are such small numbers. Lines and areas are also typed as examples, so
/// they count as degrees only if they span at most 30 and have more than three decimals.
void guess_crs_of_wkt(PointSource& source, std::string_view text);

/// The table as CSV that reads back to the same numbers.
std::string to_csv(const DemandTable& table);

}  // namespace nimby
