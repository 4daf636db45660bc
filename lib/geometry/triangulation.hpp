#pragma once

#include <optional>

#include "nimby/lib/geometry/predicates.hpp"
#include "nimby/lib/geometry/rational.hpp"

namespace nimby {

/// A region cut into convex pieces, with the rings that bound it.
struct Partition {
    std::vector<ConvexCell> pieces;
    std::vector<std::vector<Point>> rings;
};

/// Cuts `allowed` less the interior of `forbidden` into triangles, segments and points, by a constrained Delaunay
/// triangulation. Polygons may overlap each other. Throws an InputError if one crosses itself or its holes.
std::vector<ExactCell> exact_partition(const ExactShape& allowed, const ExactShape& forbidden);

/// The same, rounded to doubles.
Partition rounded_partition(const ExactShape& allowed, const ExactShape& forbidden);

/// The fast way for the usual case: polygons alone, none of which crosses or overlaps anything, so that no vertex
/// has to be constructed. Returns nothing in any other case.
std::optional<Partition> plain_partition(const BasicShape<double>& allowed);

/// Whether no edges of the polygon cross, and its rings cover each place once or not at all.
bool covers_once(const BasicShape<double>::Polygon& polygon);

/// A vertex or a crossing at which that fails, if there is one.
std::optional<Point> exact_flaw(const ExactShape::Polygon& polygon);

/// The one convex cell that `shape` is, or an empty cell if it is anything else.
template <class Number>
BasicCell<Number> single_convex_cell(const BasicShape<Number>& shape) {
    if (shape.polygons.size() == 1 && shape.polygons[0].size() == 1 && shape.lines.empty()) {
        return as_convex_cell(shape.polygons[0][0]);
    }
    if (shape.polygons.empty() && shape.lines.size() == 1 && shape.lines[0].size() <= 2) {
        return convex_hull(shape.lines[0]);
    }
    return {};
}

}  // namespace nimby
