#pragma once

#include <memory>
#include <optional>

#include "nimby/lib/maps/map_file.hpp"
#include "nimby/lib/model/geography.hpp"

namespace nimby::maps {

/// Brings points and shapes from their coordinate systems onto one local plane, which it returns. A shape that
/// names no system is in that of the points. The plane is centred on `region`, or without one on the points.
///
/// Throws an InputError that says what is probably wrong if a coordinate is impossible or the region is far from
/// every point.
std::shared_ptr<const Geography> place_on_plane(PointSource& points, MapShape* region,
                                                std::vector<MapShape>& others, Warnings& warnings);

/// Puts a shape on a plane that already exists. One that names no system is in degrees.
void place_on_plane(MapShape& shape, const Geography& plane);

}  // namespace nimby::maps
