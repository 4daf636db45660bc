#pragma once

#include <optional>

#include "nimby/lib/geometry/features.hpp"

/// One line or one polygon on its own, for the work that changes its vertices.
namespace nimby {

using Polyline = std::vector<Point>;
/// The outer ring and then the holes. A ring does not repeat its first vertex.
using Rings = std::vector<Polyline>;

/// The paths from `first` on that make one line, or one polygon with its holes.
std::span<const Features::Path> part_at(const Features& features, std::size_t first);

Rings rings_of(const Features& features, std::span<const Features::Path> polygon);

/// Adds the polygon to the last feature.
void add_rings(Features& features, const Rings& rings);

/// The stretches of a line that lie in a box.
std::vector<Polyline> clip_line(std::span<const Point> line, const Box& box);

/// The part of a polygon in a box, or no rings if there is none (Sutherland and Hodgman 1974). Where it falls into
/// several pieces, strips of no width along the box's sides join them.
Rings clip_polygon(const Rings& polygon, const Box& box);

/// Whether no edges cross, and no place lies in two holes or in a hole outside the outer ring. Rings may touch.
/// This is exact for the doubles, where `flaw_in` is exact for the decimals that they are written as.
bool is_valid(const Rings& polygon);

/// A place at which a polygon is not valid in that sense, if there is one.
std::optional<Point> flaw_in(const Rings& polygon);

}  // namespace nimby
