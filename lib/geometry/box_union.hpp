#pragma once

#include <vector>

#include "nimby/lib/geometry/box.hpp"

namespace nimby {

/// Joins boxes that follow each other along an axis and have the same extent across it.
void join_along(int axis, std::vector<Box>& boxes);

/// The same ground as boxes that do not overlap, in few boxes: each is as tall as the ground is there, and as wide
/// as that stays so. The squares of a quadtree become one box for each step of their outline.
std::vector<Box> merged(std::vector<Box> boxes);

}  // namespace nimby
