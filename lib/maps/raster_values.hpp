#pragma once

#include "nimby/lib/maps/gdal.hpp"
#include "nimby/lib/model/geography.hpp"
#include "nimby/lib/model/raster.hpp"

namespace nimby::maps {

/// The cells of a raster's first band that lie near a box of the plane, and where they lie on it. `map` is null
/// for a plain plane. On a map, a raster that names no coordinate system is in that of the input.
Raster::Contents read_raster_values(const std::string& path, const Geography* map, const Box& area,
                                    Warnings& warnings);

}  // namespace nimby::maps
