#pragma once

#include "nimby/lib/maps/gdal.hpp"
#include "nimby/lib/maps/map_file.hpp"

/// The layers of a map file, with what is peculiar to each format put right or warned about.
namespace nimby::maps {

struct MapLayers {
    /// The folders of a KML file and the lists of a GPX file make one layer.
    std::vector<RawLayer> layers;
    /// See `PointSource::doubt`.
    std::string doubt;
};

/// Reads the fields that the options could refer to. For `as_typed`, see VectorRequest.
MapLayers read_map_layers(const MapFile& file, const TableOptions& options, bool as_typed, Warnings& warnings);

/// The file's ending in lower case, with its point.
std::string ending_of(const std::string& path);

}  // namespace nimby::maps
