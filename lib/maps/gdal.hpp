#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "nimby/lib/geometry/paths.hpp"
#include "nimby/lib/tables/table.hpp"

/// All that nimby asks of GDAL, which is loaded on first use. Only local files are read, no driver is tried but
/// those named here, and every request for a network address is refused. Failures are InputErrors.
namespace nimby::maps {

/// A layer of a map file, or a sheet of a workbook.
struct RawLayer {
    std::string name;
    std::string crs;  ///< Empty if the file names none.
    std::vector<std::string> fields;
    /// A feature that has no location has no paths.
    Features features;
    /// By field and feature. A field that was not wanted has none.
    std::vector<std::vector<std::string>> cells;
    /// By field: whether the file stores it as numbers.
    std::vector<bool> holds_numbers;
    /// Why it could not be read, in which case it has no features.
    std::string error;
};

struct VectorRequest {
    /// The other layers come with their names only. Empty stands for all.
    std::string layer;
    /// Whether lines and areas go through GDAL's text, as points always do. That keeps 15 digits, which on a plain
    /// plane count as the decimals that were typed.
    bool as_typed = false;
    /// Which of a layer's fields are wanted. Of a sheet, all are read.
    std::function<std::vector<bool>(const std::vector<std::string>& fields)> wanted;
    /// Whether a Shapefile's text comes as its bytes are, whatever encoding the file claims.
    bool keeps_bytes = false;
};

/// Reads GeoJSON, TopoJSON, Esri JSON, GeoPackage, Shapefile, FlatGeobuf, KML, GPX or XLSX.
std::vector<RawLayer> read_layers(const std::filesystem::path& path, const VectorRequest& request);

/// Valid polygons for one that is not: each ring encloses all that it runs round, and the holes are taken out.
std::vector<Rings> mended(const Rings& polygon);

/// A file in a zip archive.
struct ZipMember {
    std::string name;
    std::size_t bytes = 0;
};

/// Throws an InputError, before anything is unpacked, if they pass the limit on unpacking.
std::vector<ZipMember> members_of_zip(const std::filesystem::path& path);
/// Never unpacks more than the size that the archive states.
std::string read_from_zip(const std::filesystem::path& path, const ZipMember& member);

/// The filter for a condition in OGR SQL. It is always GDAL's own interpreter that runs it, on cells in memory, so
/// it means the same for every kind of file and can call on nothing in a database.
RowFilter filter_for(const std::string& where);

/// Whether a condition may refer to a field.
bool mentions_field(const std::string& where, const std::string& field);

/// Where a raster's cells lie.
struct RasterGrid {
    std::string crs;
    int bands = 1;
    /// The corner of the first cell that was read, and the steps to the next column and the next row.
    Point origin;
    Point column_step;
    Point row_step;
    bool is_whole = true;

    [[nodiscard]] Point at(Point cell) const { return origin + cell.x * column_step + cell.y * row_step; }
};

/// Given a coordinate system, the box in it outside which nothing matters, if there is one.
using Window = std::function<std::optional<Box>(const std::string& crs)>;

/// Calls `take_row(values)` for each row of the first band of a GeoTIFF or an ASCII grid, within the window. A
/// cell without data is NaN.
RasterGrid read_raster(const std::filesystem::path& path, const Window& window,
                       const std::function<void(std::span<const double>)>& take_row);

/// What each of these does in a build without GDAL.
[[noreturn]] void refuse_without_gdal();

}  // namespace nimby::maps
