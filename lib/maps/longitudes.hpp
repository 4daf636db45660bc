#pragma once

#include "nimby/lib/geometry/paths.hpp"
#include "nimby/lib/model/geography.hpp"

/// Lines and rings in longitude and latitude, where the 180th meridian and the poles need care.
namespace nimby::maps {

/// An edge that is straight in degrees is bent on a plane. Over this many degrees the two are about a metre apart.
inline constexpr double longest_edge_in_degrees = 0.1;

/// The path with more vertices, so that no edge is longer than `longest` on either axis. Two paths that share an
/// edge get the very same vertices, whichever way each runs.
Polyline with_short_edges(std::span<const Point> path, double longest);

/// Whether a path has an edge between longitudes that are more than 180° and less than 360° apart.
bool has_jump(std::span<const Point> path);

/// Whether such edges are meant to cross the 180th meridian. By RFC 7946 they are not: an edge from -100° to 100°
/// passes Greenwich. But many files break that rule, so they cross if all their ends are near that meridian and
/// the path is a detailed outline, or the map's `centre` is there too; or if a ring can only close round the map's
/// pole.
bool crosses_the_meridian(std::span<const Point> path, Point centre);

/// Adds multiples of 360° so that every edge takes the short way round.
void unwrap(Polyline& path);

/// Moves each hole by a multiple of 360° to its outer ring.
void gather_holes(Rings& polygon);

/// Features of a plane in degrees, as RFC 7946 wants them: their edges are followed to within a few centimetres,
/// they are cut at the 180th meridian, and outer rings run counterclockwise.
Features to_degrees(const Features& features, const Geography& plane);

}  // namespace nimby::maps
