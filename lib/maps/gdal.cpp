#include "nimby/lib/maps/gdal.hpp"

#include "nimby/lib/maps/gdal_library.hpp"
#include "nimby/lib/support/stopping.hpp"
#include "nimby/lib/text/wkt.hpp"

namespace nimby::maps {

void refuse_without_gdal() {
    refuse(
        "map files and filters need GDAL, and this nimby was built without it; install libgdal-dev and build "
        "again, "
        "or save the points as CSV");
}

#ifdef NIMBY_GDAL_LIBRARY

namespace {

void add_as_typed(Features& features, OGRGeometryH geometry) {
    const std::unique_ptr<void, void (*)(OGRGeometryH)> straight(
        GDAL(OGR_G_GetLinearGeometry)(geometry, 0, nullptr), GDAL(OGR_G_DestroyGeometry));
    if (!straight) refuse("its curves cannot be made straight");
    GDAL(OGR_G_FlattenTo2D)(straight.get());
    char* text = nullptr;
    GDAL(OGR_G_ExportToIsoWkt)(straight.get(), &text);
    features.add_shape(parse_wkt(taken(text)));
}

void add_path(Features& features, OGRGeometryH line, Features::Kind kind) {
    std::vector<Point> path(static_cast<std::size_t>(GDAL(OGR_G_GetPointCount)(line)));
    if (path.empty()) return;
    GDAL(OGR_G_GetPoints)(line, &path[0].x, sizeof(Point), &path[0].y, sizeof(Point), nullptr, 0);
    features.add_path(path, kind);
}

void add_geometry(Features& features, OGRGeometryH geometry) {
    if (GDAL(OGR_G_IsEmpty)(geometry) != 0) return;
    const OGRwkbGeometryType type = GDAL(OGR_GT_Flatten)(GDAL(OGR_G_GetGeometryType)(geometry));
    if (type == wkbLineString) {
        add_path(features, geometry, Features::Kind::line);
    } else if (type == wkbPolygon || type == wkbMultiLineString || type == wkbMultiPolygon ||
               type == wkbGeometryCollection) {
        for (int k = 0; k < GDAL(OGR_G_GetGeometryCount)(geometry); ++k) {
            OGRGeometryH part = GDAL(OGR_G_GetGeometryRef)(geometry, k);
            type == wkbPolygon ? add_path(features, part, k == 0 ? Features::Kind::shell : Features::Kind::hole)
                               : add_geometry(features, part);
        }
    } else {
        add_as_typed(features, geometry);
    }
}

void read_features(RawLayer& layer, OGRLayerH handle, const VectorRequest& request) {
    layer.crs = crs_name(GDAL(OGR_L_GetSpatialRef)(handle));
    OGRFeatureDefnH definition = GDAL(OGR_L_GetLayerDefn)(handle);
    for (int k = 0; k < GDAL(OGR_FD_GetFieldCount)(definition); ++k)
        layer.fields.emplace_back(GDAL(OGR_Fld_GetNameRef)(GDAL(OGR_FD_GetFieldDefn)(definition, k)));
    layer.cells.resize(layer.fields.size());
    const std::vector<bool> wanted = request.wanted(layer.fields);
    while (const std::unique_ptr<void, void (*)(OGRFeatureH)> feature{GDAL(OGR_L_GetNextFeature)(handle),
                                                                      GDAL(OGR_F_Destroy)}) {
        layer.features.start();
        heed_stop_now_and_then(layer.features.count);
        OGRGeometryH geometry = GDAL(OGR_F_GetGeometryRef)(feature.get());
        try {
            if (geometry != nullptr) (request.as_typed ? add_as_typed : add_geometry)(layer.features, geometry);
        } catch (const InputError& error) {
            refuse("feature {}: {}", layer.features.count, error.what());
        }
        // Until a feature has a location, the layer may be a sheet.
        for (std::size_t k = 0; k < wanted.size(); ++k) {
            if (wanted[k] || layer.features.paths.empty())
                layer.cells[k].emplace_back(GDAL(OGR_F_GetFieldAsString)(feature.get(), static_cast<int>(k)));
        }
    }
}

}  // namespace

std::vector<RawLayer> read_layers(const std::filesystem::path& path, const VectorRequest& request) {
    const QuietAndOffline guard;
    const std::array<const char*, 7> drivers{"GeoJSON", "GPKG", "ESRI Shapefile", "LIBKML",
                                             "KML",     "XLSX", nullptr};
    const GdalDataset dataset =
        open_dataset(path, GDAL_OF_VECTOR, drivers.data(), "GeoJSON, GeoPackage, Shapefile, KML or XLSX", guard);
    std::vector<RawLayer> layers(static_cast<std::size_t>(GDAL(GDALDatasetGetLayerCount)(dataset.get())));
    for (std::size_t k = 0; k < layers.size(); ++k) {
        OGRLayerH handle = GDAL(GDALDatasetGetLayer)(dataset.get(), static_cast<int>(k));
        layers[k].name = GDAL(OGR_L_GetName)(handle);
        if (request.layer.empty() || request.layer == layers[k].name) read_features(layers[k], handle, request);
    }
    guard.require_no_error();
    return layers;
}

#else

std::vector<RawLayer> read_layers(const std::filesystem::path& /*path*/, const VectorRequest& /*request*/) {
    refuse_without_gdal();
}

#endif

}  // namespace nimby::maps
