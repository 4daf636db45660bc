#pragma once

#include "nimby/lib/geometry/features.hpp"
#include "nimby/lib/geometry/line_segment.hpp"

namespace nimby {

/// Joins the directed edges of an outline into polygons, one feature each.
///
/// The inside lies to the left of each edge, and as many edges must leave each vertex as enter it, to the last
/// bit. Rings are simple: where the outline touches itself, they are parted. Shells run counterclockwise and holes
/// clockwise. A vertex within `flatness` of the line between its neighbours is left out, and so is a ring that is
/// no wider than that.
Features polygons_from_edges(std::vector<LineSegment> edges, double flatness);

}  // namespace nimby
