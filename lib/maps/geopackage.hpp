#pragma once

#include <string>
#include <vector>

#include "nimby/lib/text/json.hpp"

namespace nimby::maps {

/// A layer of a GeoPackage, whose features all have one kind of geometry.
struct PackageLayer {
    enum class Geometry : std::uint8_t { points, lines, areas };
    struct Row {
        std::string wkt;
        /// An object of texts, numbers and flags. The layer has a field for each key that any row has.
        Json properties;
    };

    std::string name;
    Geometry geometry = Geometry::points;
    std::vector<Row> rows;
};

/// The bytes of a GeoPackage, in longitude and latitude on WGS 84 or else in an undefined plane. The fields named
/// in `whole_fields` hold integers. A number that is not finite is left empty. Throws an InputError without GDAL.
std::string geopackage_of(const std::vector<PackageLayer>& layers, bool is_map,
                          const std::vector<std::string>& whole_fields);

}  // namespace nimby::maps
