#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace nimby::maps {

/// A layer of a map file, or a sheet of a workbook, as text.
struct RawLayer {
    struct Feature {
        std::string geometry;  ///< WKT; empty if it has none.
        std::vector<std::string> values;
    };

    std::string name;
    std::string crs;  ///< Empty if the file names none.
    std::vector<std::string> fields;
    std::vector<Feature> features;
};

/// Reads a local GeoJSON, GeoPackage, Shapefile, KML or XLSX file through GDAL, which is loaded on first use.
/// No other driver is tried, and every request for a network address is refused. Throws an InputError on failure.
std::vector<RawLayer> read_layers(const std::filesystem::path& path);

}  // namespace nimby::maps
