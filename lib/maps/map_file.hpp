#pragma once

#include <string>
#include <string_view>

#include "nimby/lib/geometry/shape.hpp"
#include "nimby/lib/tables/point_source.hpp"

namespace nimby::maps {

/// A map file, with the name of one of its layers if that follows a colon, as in `denmark.gpkg:towns`.
struct MapFile {
    std::string path;
    std::string layer;

    static MapFile named(const std::string& argument);
};

/// Whether a file is one for GDAL, going by its ending and its first bytes.
bool is_map_file(const std::string& path, std::string_view start);

/// The features of a map file with their attributes, or the table in a workbook. Each point of a multipoint is a
/// row.
PointSource read_points(const MapFile& file, const TableOptions& options, Warnings& warnings);

/// Features with the coordinate system that their file names, if any.
struct MapFeatures {
    Features features;
    std::string crs;
};

/// The geometries alone. With `prefers_areas`, lines and points count only if the file has no polygon. For
/// `as_typed`, see VectorRequest.
MapFeatures read_geometry(const MapFile& file, bool prefers_areas, bool as_typed);

}  // namespace nimby::maps
