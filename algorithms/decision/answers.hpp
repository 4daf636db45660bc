#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "nimby/lib/model/frontier.hpp"

/// How the answers of a dialogue are read. Each function throws an InputError that says what it expected.
namespace nimby::answers {

/// A number of at most 1e100 in size, with a decimal point or a decimal comma.
double one_number(std::string_view text);

/// "32, 390", "32 390", or with decimal commas "32,5; 390".
Outcome two_numbers(std::string_view text);

/// A whole number from 1 to `count`, less 1.
std::size_t position_in(std::string_view text, std::size_t count);

/// The one choice that `text` is, or is the start of.
std::string one_of(std::string_view text, const std::vector<std::string>& choices);

/// Two lengths, as in "12, haul 23" or "800m, 23km". Nothing unless the second has the word or a unit.
std::optional<Point> distance_and_haul(std::string_view text, bool is_map);

}  // namespace nimby::answers
