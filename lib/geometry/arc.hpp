#pragma once

#include <vector>

#include "nimby/lib/geometry/point.hpp"

namespace nimby {

/// The greatest angle, in degrees, of a chord that stands for a circular arc. It stays within 0.004% of the
/// radius.
inline constexpr double degrees_per_chord = 1;

/// The vertices strictly between `from` and `to` on the circular arc through `via`. If the ends are the same, the
/// arc is the whole circle with `via` opposite them. For three points on a line it is `via` alone.
std::vector<Point> inside_of_arc(Point from, Point via, Point to);

}  // namespace nimby
