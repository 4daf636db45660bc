#include "nimby/lib/maps/gdal_library.hpp"

#ifdef NIMBY_GDAL_LIBRARY

#include <cpl_conv.h>
#include <cpl_http.h>
#include <ogr_srs_api.h>

#include <array>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby::maps {
namespace {

// A view in a GeoPackage could call on SpatiaLite, some of whose functions fetch what an address names.
constexpr std::array<std::array<const char*, 2>, 8> options{{{"CPL_VSIL_CURL_ALLOWED_FILENAME", "none"},
                                                             {"SPATIALITE_LOAD", "NO"},
                                                             {"LIBKML_READ_GROUND_OVERLAY", "FALSE"},
                                                             {"LIBKML_EXTERNAL_STYLE", "no"},
                                                             {"LIBKML_RESOLVE_STYLE", "no"},
                                                             {"OGR_XLSX_HEADERS", "DISABLE"},
                                                             {"OGR_XLSX_FIELD_TYPES", "STRING"},
                                                             {"OGR_GEOJSON_MAX_OBJ_SIZE", "2000"}}};

}  // namespace

const SharedLibrary& gdal_library() {
    static const SharedLibrary loaded(NIMBY_GDAL_LIBRARY, "map files");
    return loaded;
}

QuietAndOffline::QuietAndOffline() {
    GDAL(CPLPushErrorHandlerEx)(
        [](CPLErr level, CPLErrorNum /*number*/, const char* message) {
            std::string& first = *static_cast<std::string*>(GDAL(CPLGetErrorHandlerUserData)());
            if (level >= CE_Failure && first.empty()) first = printable(trim(message));
        },
        &error);
    // A GeoJSON file may name its coordinate system by a link.
    GDAL(CPLHTTPPushFetchCallback)(
        [](const char*, CSLConstList, GDALProgressFunc, void*, CPLHTTPFetchWriteFunc, void*, void* first) {
            *static_cast<std::string*>(first) = "it refers to a network address, and nimby reads only local files";
            auto* refusal = static_cast<CPLHTTPResult*>(GDAL(CPLCalloc)(1, sizeof(CPLHTTPResult)));
            refusal->nStatus = 1;
            return refusal;
        },
        &error);
    for (const auto& [key, value] : options) GDAL(CPLSetThreadLocalConfigOption)(key, value);
    [[maybe_unused]] static const bool is_registered = (GDAL(GDALAllRegister)(), true);
}

QuietAndOffline::~QuietAndOffline() {
    for (const auto& [key, value] : options) GDAL(CPLSetThreadLocalConfigOption)(key, nullptr);
    GDAL(CPLHTTPPopFetchCallback)();
    GDAL(CPLPopErrorHandler)();
}

void QuietAndOffline::require_no_error() const {
    if (!error.empty()) refuse("{}", error.substr(0, 300));
}

std::string local_path(const std::filesystem::path& path) {
    // The last part stays as it is, because the files that belong with a symbolic link lie beside the link.
    std::error_code failure;
    const std::string file =
        std::filesystem::canonical(std::filesystem::absolute(path).parent_path(), failure) / path.filename();
    if (failure || file.starts_with("/vsi") || !std::filesystem::is_regular_file(file, failure))
        refuse("it is not a local file");
    return file;
}

GdalDataset open_dataset(const std::filesystem::path& path, unsigned flags, const char* const* drivers,
                         std::string_view kinds, const QuietAndOffline& guard, const char* const* open_options) {
    GdalDataset dataset(
        GDAL(GDALOpenEx)(local_path(path).c_str(), flags | GDAL_OF_READONLY, drivers, open_options, nullptr),
        GDAL(GDALClose));
    if (!dataset)
        refuse("it cannot be read as {}{}{}", kinds, guard.error.empty() ? "" : ": ", guard.error.substr(0, 300));
    return dataset;
}

std::string taken(char* text) {
    const std::unique_ptr<char, void (*)(void*)> owner(text, GDAL(VSIFree));
    return text == nullptr ? "" : text;
}

std::string crs_name(OGRSpatialReferenceH system) {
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

}  // namespace nimby::maps

#endif
