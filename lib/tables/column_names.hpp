#pragma once

#include <string>
#include <string_view>
#include <vector>

/// What the name of a column says about it.
namespace nimby {

using Header = std::vector<std::string>;
using ColumnList = std::vector<std::size_t>;

/// The columns whose whole name, or one of whose words, is in the list. A unit in brackets does not count.
ColumnList with_key(const Header& header, std::string_view list);
ColumnList with_word(const Header& header, std::string_view list);

/// The columns that a user means by a name: exactly, else in any case, else in any spelling, else as a Shapefile
/// shortens it.
ColumnList columns_named(const Header& header, const std::string& wanted);

/// The names for a message, with a column's number where it has none.
std::vector<std::string> shown_names(const Header& header);

/// The columns that are named as longitude (axis 0) or latitude (1) in a European language, in Turkish, or in the
/// census files of the United States.
ColumnList with_name_of_degrees(const Header& header, int axis);

/// Whether a name speaks of longitude (axis 0) or latitude (1) anywhere, brackets included.
bool mentions_axis(std::string_view name, int axis);

/// Whether a name gives degrees as its unit, or WGS 84 as its system.
bool mentions_degrees(std::string_view name);

/// Whether a name says that its degrees count to the west (axis 0) or the south (1), as "Latitude (S)" does.
bool counts_backwards(std::string_view name, int axis);

/// What the letter O means in a column of longitudes with this name: E, W, or 0 if its language does not tell.
char meaning_of_o(std::string_view name);

/// Whether a name is a usual one for a column with both coordinates in each cell.
bool is_name_of_place(std::string_view name);

/// The columns that may hold the rows' own names, the likeliest first.
ColumnList name_columns(const Header& header);

/// Whether a cell holds only a unit, such as "km", "[deg]" or "degrees_north".
bool is_unit(std::string_view cell);

}  // namespace nimby
