#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace nimby {

/// The number that the whole of `text` spells, in any locale. NaN and infinity are returned as such.
std::optional<double> parse_number(std::string_view text, char decimal_mark = '.');

/// Like parse_number, but throws an InputError unless `text` spells a finite number.
double require_number(std::string_view text);

/// Exactly `count` finite numbers with commas between them. `form` shows them in the error, such as "L,W".
std::vector<double> require_numbers(std::string_view text, std::size_t count, std::string_view form);

/// Whether the decimal `text` may have more digits than its nearest double remembers.
bool outgrows_double(std::string_view text);

}  // namespace nimby
