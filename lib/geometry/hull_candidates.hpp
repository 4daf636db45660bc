#pragma once

#include <vector>

#include "nimby/lib/geometry/kernels.hpp"

namespace nimby {

/// The indices of a few points among which are all vertices of the convex hull, even if each coordinate moves by
/// its rounding error. The others lie well within a polygon of sampled extreme points (Akl and Toussaint).
std::vector<std::uint32_t> hull_candidates(const kernels::Columns& points, const Box& bounds, int threads);

}  // namespace nimby
