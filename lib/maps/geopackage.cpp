#include "nimby/lib/maps/geopackage.hpp"

#include "nimby/lib/maps/gdal.hpp"
#include "nimby/lib/maps/gdal_library.hpp"

#ifdef NIMBY_GDAL_LIBRARY

#include <cpl_vsi.h>
#include <ogr_srs_api.h>

#include <atomic>

#include "nimby/lib/support/error.hpp"

namespace nimby::maps {
namespace {

/// A file in GDAL's own memory, which is removed when this goes.
struct MemoryFile {
    MemoryFile() {
        static std::atomic<int> count = 0;
        name = fmt::format("/vsimem/nimby-{}.gpkg", ++count);
    }
    MemoryFile(const MemoryFile&) = delete;
    MemoryFile& operator=(const MemoryFile&) = delete;
    ~MemoryFile() { GDAL(VSIUnlink)(name.c_str()); }

    std::string name;
};

/// Returns the names of the fields, in their order.
std::vector<std::string> add_fields(OGRLayerH target, const PackageLayer& layer,
                                    const std::vector<std::string>& whole_fields) {
    std::vector<std::string> names;
    for (const PackageLayer::Row& row : layer.rows) {
        for (const auto& [name, value] : row.properties.members()) {
            if (std::ranges::count(names, name) > 0) continue;
            names.push_back(name);
            const bool is_whole = value.is_flag() || std::ranges::count(whole_fields, name) > 0;
            const std::unique_ptr<void, decltype(&OGR_Fld_Destroy)> field(
                GDAL(OGR_Fld_Create)(name.c_str(), value.is_text() ? OFTString
                                                   : is_whole      ? OFTInteger
                                                                   : OFTReal),
                GDAL(OGR_Fld_Destroy));
            if (value.is_flag()) GDAL(OGR_Fld_SetSubType)(field.get(), OFSTBoolean);
            GDAL(OGR_L_CreateField)(target, field.get(), 1);
        }
    }
    return names;
}

void add_row(OGRLayerH target, const PackageLayer::Row& row, const std::vector<std::string>& fields,
             OGRwkbGeometryType type) {
    const std::unique_ptr<void, decltype(&OGR_F_Destroy)> feature(
        GDAL(OGR_F_Create)(GDAL(OGR_L_GetLayerDefn)(target)), GDAL(OGR_F_Destroy));
    for (const auto& [name, value] : row.properties.members()) {
        const auto field = static_cast<int>(std::ranges::find(fields, name) - fields.begin());
        if (value.is_text()) GDAL(OGR_F_SetFieldString)(feature.get(), field, value.text().c_str());
        if (value.is_flag()) GDAL(OGR_F_SetFieldInteger)(feature.get(), field, value.flag() ? 1 : 0);
        if (value.is_number() && std::isfinite(value.number()))
            GDAL(OGR_F_SetFieldDouble)(feature.get(), field, value.number());
    }
    std::string wkt = row.wkt;
    char* rest = wkt.data();
    OGRGeometryH geometry = nullptr;
    if (GDAL(OGR_G_CreateFromWkt)(&rest, nullptr, &geometry) != OGRERR_NONE)
        refuse("a shape could not be put into the GeoPackage");
    GDAL(OGR_F_SetGeometryDirectly)(feature.get(), GDAL(OGR_G_ForceTo)(geometry, type, nullptr));
    if (GDAL(OGR_L_CreateFeature)(target, feature.get()) != OGRERR_NONE)
        refuse("a feature could not be put into the GeoPackage");
}

}  // namespace

std::string geopackage_of(const std::vector<PackageLayer>& layers, bool is_map,
                          const std::vector<std::string>& whole_fields) {
    const QuietAndOffline guard;
    const MemoryFile file;
    GDALDriverH driver = GDAL(GDALGetDriverByName)("GPKG");
    GdalDataset package(
        driver == nullptr ? nullptr : GDAL(GDALCreate)(driver, file.name.c_str(), 0, 0, 0, GDT_Unknown, nullptr),
        GDAL(GDALClose));
    if (!package) refuse("this system's GDAL cannot write a GeoPackage");
    // The standard reserves a system of that name for a plain plane.
    const std::unique_ptr<void, decltype(&OSRRelease)> system(
        GDAL(OSRNewSpatialReference)(is_map ? SRS_WKT_WGS84_LAT_LONG : R"(LOCAL_CS["Undefined Cartesian SRS"])"),
        GDAL(OSRRelease));
    GDAL(OSRSetAxisMappingStrategy)(system.get(), OAMS_TRADITIONAL_GIS_ORDER);
    for (const PackageLayer& layer : layers) {
        const OGRwkbGeometryType type =
            std::array{wkbPoint, wkbMultiLineString, wkbMultiPolygon}.at(static_cast<std::size_t>(layer.geometry));
        OGRLayerH target =
            GDAL(GDALDatasetCreateLayer)(package.get(), layer.name.c_str(), system.get(), type, nullptr);
        guard.require_no_error();
        const std::vector<std::string> fields = add_fields(target, layer, whole_fields);
        guard.require_no_error();
        GDAL(GDALDatasetStartTransaction)(package.get(), 0);
        for (const PackageLayer::Row& row : layer.rows) add_row(target, row, fields, type);
        GDAL(GDALDatasetCommitTransaction)(package.get());
    }
    package.reset();
    guard.require_no_error();
    vsi_l_offset size = 0;
    const GByte* bytes = GDAL(VSIGetMemFileBuffer)(file.name.c_str(), &size, 0);
    return {bytes, bytes + size};
}

}  // namespace nimby::maps

#else

std::string nimby::maps::geopackage_of(const std::vector<PackageLayer>& /*layers*/, bool /*is_map*/,
                                       const std::vector<std::string>& /*whole_fields*/) {
    refuse_without_gdal();
}

#endif
