#pragma once

#include "nimby/lib/geometry/shape.hpp"

namespace nimby {

/// Polygons that hold every place within the Euclidean `distance` of the shape, and none farther than 0.4% more.
/// They may overlap each other.
Shape buffered(const Shape& shape, double distance);

}  // namespace nimby
