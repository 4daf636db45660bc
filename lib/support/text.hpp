#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace nimby {

/// Lowers ASCII letters and leaves all other bytes alone.
std::string lowercase(std::string_view text);

/// Drops white space from both ends, including the no-break and zero-width spaces of UTF-8.
std::string_view trim(std::string_view text);

/// The trimmed parts between separators, empty ones included.
std::vector<std::string> split(std::string_view text, char separator);

/// The parts between runs of white space.
std::vector<std::string_view> words(std::string_view text);

std::string join(const std::vector<std::string>& parts, std::string_view separator = ", ");

/// `text` with control characters replaced, so that it cannot steer a terminal or break a line.
std::string printable(std::string_view text);

/// Users' text as a message shows it: printable, shortened and in quotes.
std::string in_quotes(std::string_view text);

/// The fewest letters to insert, delete or replace to turn one text into the other.
std::size_t edit_distance(std::string_view first, std::string_view second);

/// The message for a name that is not among `known`. It suggests the nearest and lists them all.
std::string unknown_name(std::string_view kind, std::string_view name, const std::vector<std::string>& known);

/// A number for people to read: ten significant digits, without trailing zeros.
std::string readable(double value);

/// "1 point", "2 points".
std::string counted(std::size_t count, std::string_view noun);

}  // namespace nimby
