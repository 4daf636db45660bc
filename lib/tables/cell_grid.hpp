#pragma once

#include "nimby/lib/tables/table.hpp"
#include "nimby/lib/text/json.hpp"

/// Tables whose cells come ready parted and typed: the sheets of a workbook, and records in JSON. They go through
/// the reader of tables, which knows about titles, headers and numbers typed as text.
namespace nimby {

struct GridCell {
    std::string text;
    /// It is stored as a number, so its point is a decimal point whatever other cells or the options say.
    bool is_number = false;
};

using CellGrid = std::vector<std::vector<GridCell>>;

PointSource read_grid(const CellGrid& rows, const TableOptions& options, Warnings& warnings,
                      const RowFilter& filter = {});

/// The list of records in a JSON text: all of it, or the only list of objects in it, as in {"data": [...]}. Null
/// if there is none.
const Json* records_in(const Json& json);

/// Reads a list of objects, or of lists. A member of a member is the column `outer.inner`.
PointSource read_records(const Json& records, const TableOptions& options, Warnings& warnings,
                         const RowFilter& filter = {});

/// Parses JSON, or one JSON value to a line as a list of them.
Json parse_json_or_lines(std::string_view text);

}  // namespace nimby
