#pragma once

#include <string_view>

#include "nimby/lib/tables/point_source.hpp"

namespace nimby {

/// Whether `text` starts like a TSPLIB file.
bool is_tsplib(std::string_view text);

/// Reads the nodes of a TSPLIB file (Reinelt 1991), or its display data if it has no nodes. A GEO file's degrees
/// and minutes become decimal longitude and latitude.
PointSource read_tsplib(std::string_view text, bool keep_long_numbers = false);

}  // namespace nimby
