#pragma once

#include <string>
#include <string_view>

#include "nimby/lib/geometry/shape.hpp"

namespace nimby {

/// Whether `text` starts with the name of a WKT geometry and its bracket.
bool is_wkt(std::string_view text);

/// Reads one or more geometries in well-known text: points, line strings, polygons, their MULTI forms and
/// collections, circular arcs, and TINs. Z and M values are dropped, and an arc becomes chords (see arc.hpp).
///
/// Boost.Geometry's reader would not do: it takes a missing coordinate as zero and loses the typed digits.
Shape parse_wkt(std::string_view text);

/// The coordinate system that extended WKT names with `SRID=`, or nothing. Throws an InputError if it names two.
std::string crs_of_wkt(std::string_view text);

/// Reads text that must be a single point.
BasicPoint<Decimal> parse_wkt_point(std::string_view text);

/// Text that `parse_wkt` reads back to the same shape.
std::string to_wkt(const Shape& shape);

}  // namespace nimby
