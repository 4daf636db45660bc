#pragma once

#include "nimby/lib/maps/gdal.hpp"

/// Rasters, as areas or as demand.
namespace nimby::maps {

/// Whether a file is a GeoTIFF or an ASCII grid, going by its first bytes.
bool is_raster(std::string_view start);

struct RasterAreas {
    PointSource source;
    /// False if the window left out a part of the raster.
    bool is_whole = true;
};

/// The cells that have one of the `values`, or without a list any value but 0, as squares. Cells that share a side
/// are one feature. Throws an InputError if the whole raster has no such cell.
RasterAreas read_raster_areas(const std::string& path, std::span<const double> values, const Window& window,
                              Warnings& warnings);

/// A point at the centre of each cell whose value is above 0. The value is its service weight, and is also the
/// column `value` for the other weights.
PointSource read_raster_demand(const std::string& path, const TableOptions& options, Warnings& warnings);

}  // namespace nimby::maps
