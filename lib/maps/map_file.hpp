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

/// The points of a map file with their attributes, or the table in a workbook.
PointSource read_points(const MapFile& file, const TableOptions& options, Warnings& warnings);

/// A shape with the coordinate system that its file names, if any.
struct MapShape {
    Shape shape;
    std::string crs;
};

/// The geometries of a map file. With `prefers_areas`, lines and points count only if it has no polygon.
MapShape read_shape(const MapFile& file, bool prefers_areas);

}  // namespace nimby::maps
