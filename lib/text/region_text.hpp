#pragma once

#include <string>
#include <string_view>

#include "nimby/lib/geometry/region.hpp"

namespace nimby {

/// Whether `text` is meant as a region, rather than as the name of a file that holds one.
bool is_region_text(std::string_view text);

/// Reads `bbox`, `hull`, `X0,Y0,X1,Y1`, WKT, or inequalities such as `x >= 0; y >= 0; 2x + y <= 10`, which may
/// also stand one to a line. On the globe, a box with X0 > X1 crosses the 180th meridian.
RegionDescription parse_region(std::string_view text, bool is_on_globe = false);

/// The allowed part of a region, as text that `parse_region` reads back.
std::string region_text(const RegionDescription& description);

}  // namespace nimby
