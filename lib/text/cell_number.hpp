#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace nimby {

/// A number as a spreadsheet shows it, such as "1 234,5" or "1,234.5", respelled as "1234.5". Nothing if the cell
/// is no number with this decimal mark. Digits are only taken as grouped if they come in threes.
std::optional<std::string> plain_spelling(std::string_view cell, char decimal_mark);

/// Whether the cell is a number with either decimal mark.
bool looks_numeric(std::string_view cell);

/// The same number with an exponent in place of its point, which reads alike under either decimal mark.
std::string without_point(std::string number);

/// Whether the cell is empty, or holds one of the usual signs for no value, such as NA, NULL or a dash.
bool is_missing(std::string_view cell);

/// What a cell tells about the decimal mark.
enum class MarkEvidence : std::uint8_t {
    none,
    point,
    comma,
    ambiguous,  ///< Such as 1,234 or 1.234.
};
MarkEvidence mark_evidence(std::string_view cell);

}  // namespace nimby
