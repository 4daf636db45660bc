#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "nimby/lib/geometry/point.hpp"

namespace nimby {

/// The numbers of the points in their order along a Hilbert curve, so that neighbours in the list are near each
/// other. It is a radix sort, in linear time. Points that crowd into one cell of the curve's grid, as all do when
/// one stray point is far away, are ordered along a curve of their own.
std::vector<std::uint32_t> hilbert_order(std::span<const Point> points);

}  // namespace nimby
