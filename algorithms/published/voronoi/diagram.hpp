#pragma once

#include <functional>
#include <span>

#include "nimby/algorithms/planar/segment_search.hpp"

namespace nimby::voronoi {

/// What the method needs of a Voronoi diagram.
struct Diagram {
    /// Visits sites among which are all the vertices, each with a value that its distance to a point cannot
    /// exceed.
    std::function<void(const std::function<void(const Candidate&)>&)> for_each_vertex;
    /// Fast when successive sites are close together.
    NearestPoint nearest;
};

/// From CGAL's Delaunay triangulation. It is incomplete if the run is stopped.
Diagram euclidean_diagram(std::span<const Point> points, const RunControl& control);

/// From CGAL's L∞ segment Delaunay graph. Likewise.
Diagram chebyshev_diagram(std::span<const Point> points, const RunControl& control);

/// Calls `insert(site)` for all points, in an order in which each is near the last, until the run is stopped.
void in_spatial_order(std::span<const Point> points, const RunControl& control,
                      const std::function<void(Point)>& insert);

}  // namespace nimby::voronoi
