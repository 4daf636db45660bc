#include "nimby/lib/maps/gdal.hpp"

#include "nimby/lib/support/error.hpp"

#ifdef NIMBY_GDAL_LIBRARY
#include <cpl_conv.h>
#include <cpl_http.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <array>
#include <memory>

#include "nimby/lib/support/shared_library.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby::maps {
namespace {

const SharedLibrary& library() {
    static const SharedLibrary loaded(NIMBY_GDAL_LIBRARY, "map files");
    return loaded;
}

/// GDAL's function `name`, looked up once for each place that uses it.
#define GDAL(name)                                                    \
    [] {                                                              \
        static const auto function = NIMBY_FUNCTION(library(), name); \
        return function;                                              \
    }()

constexpr std::array<std::array<const char*, 2>, 4> options{{{"CPL_VSIL_CURL_ALLOWED_FILENAME", "none"},
                                                             {"OGR_XLSX_HEADERS", "DISABLE"},
                                                             {"OGR_XLSX_FIELD_TYPES", "STRING"},
                                                             {"OGR_GEOJSON_MAX_OBJ_SIZE", "2000"}}};

/// For this thread and while it lives, GDAL prints nothing, fetches nothing, and notes its first error. Other
/// users of GDAL in the process, as in a notebook, keep their own settings.
class QuietAndOffline {
public:
    QuietAndOffline() {
        GDAL(CPLPushErrorHandlerEx)(
            [](CPLErr level, CPLErrorNum /*number*/, const char* message) {
                std::string& first = *static_cast<std::string*>(GDAL(CPLGetErrorHandlerUserData)());
                if (level >= CE_Failure && first.empty()) first = printable(trim(message));
            },
            &error);
        // A GeoJSON file may name its coordinate system by a link.
        GDAL(CPLHTTPPushFetchCallback)(
            [](const char*, CSLConstList, GDALProgressFunc, void*, CPLHTTPFetchWriteFunc, void*, void* first) {
                *static_cast<std::string*>(first) =
                    "it refers to a network address, and nimby reads only local files";
                auto* refusal = static_cast<CPLHTTPResult*>(GDAL(CPLCalloc)(1, sizeof(CPLHTTPResult)));
                refusal->nStatus = 1;
                return refusal;
            },
            &error);
        for (const auto& [key, value] : options) GDAL(CPLSetThreadLocalConfigOption)(key, value);
    }
    QuietAndOffline(const QuietAndOffline&) = delete;
    QuietAndOffline& operator=(const QuietAndOffline&) = delete;
    ~QuietAndOffline() {
        for (const auto& [key, value] : options) GDAL(CPLSetThreadLocalConfigOption)(key, nullptr);
        GDAL(CPLHTTPPopFetchCallback)();
        GDAL(CPLPopErrorHandler)();
    }

    std::string error;
};

std::string taken(char* text) {
    const std::unique_ptr<char, void (*)(void*)> owner(text, GDAL(VSIFree));
    return text == nullptr ? "" : text;
}

std::string crs_of(OGRLayerH layer) {
    OGRSpatialReferenceH system = GDAL(OGR_L_GetSpatialRef)(layer);
    if (system == nullptr || GDAL(OSRIsLocal)(system) != 0) return {};
    const char* name = GDAL(OSRGetName)(system);
    if (name != nullptr && lowercase(name).starts_with("undefined")) return {};
    const char* authority = GDAL(OSRGetAuthorityName)(system, nullptr);
    const char* code = GDAL(OSRGetAuthorityCode)(system, nullptr);
    if (authority != nullptr && code != nullptr && std::string_view(authority) == "EPSG")
        return fmt::format("EPSG:{}", code);
    char* text = nullptr;
    const std::array<const char*, 2> format{"FORMAT=WKT2", nullptr};
    GDAL(OSRExportToWktEx)(system, &text, format.data());
    return taken(text);
}

/// GDAL's own WKT keeps 15 digits, which is a thousandth of a millimetre on any map.
std::string geometry_of(OGRFeatureH feature) {
    OGRGeometryH geometry = GDAL(OGR_F_GetGeometryRef)(feature);
    if (geometry == nullptr || GDAL(OGR_G_IsEmpty)(geometry) != 0) return {};
    const std::unique_ptr<void, void (*)(OGRGeometryH)> straight(
        GDAL(OGR_G_GetLinearGeometry)(geometry, 0, nullptr), GDAL(OGR_G_DestroyGeometry));
    if (!straight) return {};
    GDAL(OGR_G_FlattenTo2D)(straight.get());
    char* text = nullptr;
    GDAL(OGR_G_ExportToIsoWkt)(straight.get(), &text);
    return taken(text);
}

RawLayer read_layer(OGRLayerH handle) {
    RawLayer layer{GDAL(OGR_L_GetName)(handle), crs_of(handle), {}, {}};
    OGRFeatureDefnH definition = GDAL(OGR_L_GetLayerDefn)(handle);
    const int fields = GDAL(OGR_FD_GetFieldCount)(definition);
    for (int k = 0; k < fields; ++k)
        layer.fields.emplace_back(GDAL(OGR_Fld_GetNameRef)(GDAL(OGR_FD_GetFieldDefn)(definition, k)));
    while (const std::unique_ptr<void, void (*)(OGRFeatureH)> feature{GDAL(OGR_L_GetNextFeature)(handle),
                                                                      GDAL(OGR_F_Destroy)}) {
        RawLayer::Feature& raw = layer.features.emplace_back(RawLayer::Feature{geometry_of(feature.get()), {}});
        for (int k = 0; k < fields; ++k) raw.values.emplace_back(GDAL(OGR_F_GetFieldAsString)(feature.get(), k));
    }
    return layer;
}

}  // namespace

std::vector<RawLayer> read_layers(const std::filesystem::path& path) {
    // A path that is absolute and real cannot be taken for an address, a connection string or inline data.
    std::error_code failure;
    const std::string file = std::filesystem::canonical(path, failure);
    if (failure || file.starts_with("/vsi")) refuse("it is not a local file");
    const QuietAndOffline guard;
    [[maybe_unused]] static const bool is_registered = (GDAL(GDALAllRegister)(), true);
    const std::array<const char*, 8> drivers{"GeoJSON", "GPKG", "ESRI Shapefile", "LIBKML",
                                             "KML",     "XLSX", nullptr};
    const std::unique_ptr<void, decltype(&GDALClose)> dataset(
        GDAL(GDALOpenEx)(file.c_str(), GDAL_OF_VECTOR | GDAL_OF_READONLY, drivers.data(), nullptr, nullptr),
        GDAL(GDALClose));
    if (!dataset)
        refuse("it cannot be read as GeoJSON, GeoPackage, Shapefile, KML or XLSX{}{}",
               guard.error.empty() ? "" : ": ", guard.error.substr(0, 300));
    std::vector<RawLayer> layers(static_cast<std::size_t>(GDAL(GDALDatasetGetLayerCount)(dataset.get())));
    for (std::size_t k = 0; k < layers.size(); ++k)
        layers[k] = read_layer(GDAL(GDALDatasetGetLayer)(dataset.get(), static_cast<int>(k)));
    // GDAL reads on past a damaged feature, which would pass for a shorter file.
    if (!guard.error.empty()) refuse("{}", guard.error.substr(0, 300));
    return layers;
}

}  // namespace nimby::maps

#else

std::vector<nimby::maps::RawLayer> nimby::maps::read_layers(const std::filesystem::path& /*path*/) {
    refuse(
        "map files need GDAL, and this nimby was built without it; install libgdal-dev and build again, or save "
        "the points as CSV");
}

#endif
