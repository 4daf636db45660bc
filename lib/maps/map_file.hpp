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
    /// For the KML in a KMZ: the other files of the archive that it links to, and those links as they are written.
    std::vector<std::string> linked{};
    std::vector<std::string> followed_links{};

    /// The name that the user knows, if `path` is only a copy.
    std::string given_name{};

    static MapFile named(const std::string& argument);
    [[nodiscard]] std::string shown_name() const;
};

/// The usual ending of the kind of map file or workbook that this is, going by its own and by its first bytes, and
/// empty if it is none. All kinds of JSON count as .geojson. The readers below need a file with that ending.
std::string map_ending(const std::string& path, std::string_view start);

/// The features of a map file with their attributes, or the table in a workbook. Each point of a multipoint is a
/// row.
PointSource read_points(const MapFile& file, const TableOptions& options, Warnings& warnings);

/// Features with the coordinate system that their file names, if any.
struct MapFeatures {
    Features features;
    std::string crs;
    /// For messages: each feature's position in its file, from 0, and its name. Either list may be empty.
    std::vector<std::uint32_t> positions{};
    std::vector<std::string> names{};
    /// See `PointSource::doubt`.
    std::string doubt{};
};

/// The geometries alone. With `prefers_areas`, a layer with areas is chosen over others. For `as_typed`, see
/// VectorRequest.
MapFeatures read_geometry(const MapFile& file, bool prefers_areas, bool as_typed, const std::string& encoding,
                          Warnings& warnings);

}  // namespace nimby::maps
