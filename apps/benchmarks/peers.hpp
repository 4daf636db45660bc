#pragma once

#include "nimby/lib/model/instance.hpp"

/// What other libraries offer for the same jobs. The instances have equal weights, and their region is the
/// bounding box or the hull of their points.
namespace nimby::benchmark {

/// The radius of the largest empty circle from CGAL's Delaunay triangulation.
double cgal_largest_empty_circle(const Instance& instance);

/// The same from GEOS, to `tolerance`. Building its geometry from the coordinates is left out of `seconds`.
double geos_largest_empty_circle(const Instance& instance, double tolerance, double& seconds);

/// The number of faces of CGAL's Delaunay triangulation of the points.
std::size_t cgal_triangulate(const Instance& instance);

/// The number of faces of CGAL's constrained Delaunay triangulation of a ring.
std::size_t cgal_triangulate_ring(const std::vector<Point>& ring);

}  // namespace nimby::benchmark
