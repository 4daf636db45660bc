#pragma once

#include <string>
#include <string_view>
#include <vector>

/// Comparing the names of columns, whatever their case, accents and punctuation.
namespace nimby {

/// In lower case, and with each accented Latin letter replaced by its plain one: "Länge" becomes "lange".
std::string folded(std::string_view text);

/// The folded words of a name, which also part where the case changes: "UTM_EastCoord" has utm, east and coord.
std::vector<std::string> words_of_name(std::string_view name);

/// Whether the word is one of those that `list` holds with single spaces between them.
bool is_among(std::string_view word, std::string_view list);

}  // namespace nimby
