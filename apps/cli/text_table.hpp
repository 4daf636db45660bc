#pragma once

#include <string>
#include <vector>

#include "nimby/apps/reports/wording.hpp"

namespace nimby::cli {

using reports::percent_text;
using reports::TextRows;

/// Rows as lines with their cells in aligned columns. Control characters in the cells are made harmless.
std::string aligned(const TextRows& rows, std::size_t indent = 0);

/// A time for people: "0.42 ms", "3.1 s".
std::string duration_text(double seconds);

}  // namespace nimby::cli
