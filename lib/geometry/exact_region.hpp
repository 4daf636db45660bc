#pragma once

#include "nimby/lib/geometry/rational.hpp"
#include "nimby/lib/geometry/region.hpp"

namespace nimby {

/// The allowed set in rationals, before anything forbidden is taken out.
ExactShape allowed_shape(const RegionDescription& description);

/// The forbidden areas in rationals, without those that are too far from `allowed` to matter.
ExactShape forbidden_shape(const RegionDescription& description, const ExactShape& allowed);

/// The convex pieces of the region with every number read as the decimal that was typed.
std::vector<ExactCell> exact_pieces(const RegionDescription& description);

}  // namespace nimby
