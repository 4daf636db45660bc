#pragma once

#include <string>
#include <vector>

namespace nimby::cli {

using TextRows = std::vector<std::vector<std::string>>;

/// Rows as lines with their cells in aligned columns. Control characters in the cells are made harmless.
std::string aligned(const TextRows& rows, std::size_t indent = 0);

/// A time for people: "0.42 ms", "3.1 s".
std::string duration_text(double seconds);

/// A share for people: "0.012%"; nothing for NaN.
std::string percent_text(double share);

}  // namespace nimby::cli
