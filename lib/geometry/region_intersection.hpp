#pragma once

#include "nimby/lib/geometry/region.hpp"

namespace nimby {

/// What two regions have in common, with each vertex rounded to the nearest double. Areas that only touch have
/// nothing in common. Throws an InputError if that leaves nothing, or if both have lines or points.
Shape intersection(const Region& one, const Region& other);

}  // namespace nimby
