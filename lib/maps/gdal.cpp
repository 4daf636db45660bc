#include "nimby/lib/maps/gdal.hpp"

#include "nimby/lib/maps/gdal_library.hpp"
#include "nimby/lib/support/stopping.hpp"
#include "nimby/lib/text/wkt.hpp"

namespace nimby::maps {

void refuse_without_gdal() {
    refuse(
        "map files, zip archives, filters and mending areas need GDAL, and this nimby was built without it; "
        "install libgdal-dev and build again");
}

#ifdef NIMBY_GDAL_LIBRARY

namespace {

using Geometry = std::unique_ptr<void, void (*)(OGRGeometryH)>;

void add_as_typed(Features& features, OGRGeometryH geometry) {
    GDAL(OGR_G_FlattenTo2D)(geometry);
    char* text = nullptr;
    GDAL(OGR_G_ExportToIsoWkt)(geometry, &text);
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
    for (int k = 0; k < GDAL(OGR_FD_GetFieldCount)(definition); ++k) {
        OGRFieldDefnH field = GDAL(OGR_FD_GetFieldDefn)(definition, k);
        const OGRFieldType type = GDAL(OGR_Fld_GetType)(field);
        layer.fields.emplace_back(GDAL(OGR_Fld_GetNameRef)(field));
        layer.holds_numbers.push_back(type == OFTReal || type == OFTInteger || type == OFTInteger64);
    }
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
    QuietAndOffline guard;
    const std::array<const char*, 11> drivers{"GeoJSON",    "TopoJSON", "ESRIJSON", "GPKG", "ESRI Shapefile",
                                              "FlatGeobuf", "LIBKML",   "KML",      "GPX",  "XLSX",
                                              nullptr};
    const std::array<const char*, 2> without_encoding{"ENCODING=", nullptr};
    const GdalDataset dataset = open_dataset(path, GDAL_OF_VECTOR, drivers.data(), "a map file or a workbook",
                                             guard, request.keeps_bytes ? without_encoding.data() : nullptr);
    std::vector<RawLayer> layers(static_cast<std::size_t>(GDAL(GDALDatasetGetLayerCount)(dataset.get())));
    // The layers of a database are independent, so what is wrong with one says nothing about the others.
    const bool is_database =
        std::string_view(GDAL(GDALGetDescription)(GDAL(GDALGetDatasetDriver)(dataset.get()))) == "GPKG";
    if (is_database && !layers.empty()) guard.error.clear();
    for (std::size_t k = 0; k < layers.size(); ++k) {
        OGRLayerH handle = GDAL(GDALDatasetGetLayer)(dataset.get(), static_cast<int>(k));
        const std::string name = GDAL(OGR_L_GetName)(handle);
        try {
            if (request.layer.empty() || request.layer == name) read_features(layers[k], handle, request);
            guard.require_no_error();
        } catch (const InputError& error) {
            heed_stop();
            if (!is_database || layers.size() == 1 || !request.layer.empty()) throw;
            layers[k] = {.error = error.what()};
            guard.error.clear();
        }
        layers[k].name = name;
    }
    guard.require_no_error();
    return layers;
}

std::vector<Rings> mended(const Rings& polygon) {
    const QuietAndOffline guard;
    const Geometry given(GDAL(OGR_G_CreateGeometry)(wkbPolygon), GDAL(OGR_G_DestroyGeometry));
    for (const Polyline& ring : polygon) {
        if (ring.size() < 3 && &ring == polygon.data()) return {};
        if (ring.size() < 3) continue;
        OGRGeometryH closed = GDAL(OGR_G_CreateGeometry)(wkbLinearRing);
        for (std::size_t i = 0; i <= ring.size(); ++i)
            GDAL(OGR_G_AddPoint_2D)(closed, ring[i % ring.size()].x, ring[i % ring.size()].y);
        GDAL(OGR_G_AddGeometryDirectly)(given.get(), closed);
    }
    const std::array<const char*, 2> method{"METHOD=STRUCTURE", nullptr};
    const Geometry valid(GDAL(OGR_G_MakeValidEx)(given.get(), const_cast<char**>(method.data())),
                         GDAL(OGR_G_DestroyGeometry));
    if (!valid) refuse("GDAL could not mend an area: {}", guard.error);
    Features parts;
    parts.start();
    add_geometry(parts, valid.get());
    std::vector<Rings> polygons;
    for (std::size_t k = 0; k < parts.paths.size(); ++k) {
        if (parts.paths[k].kind == Features::Kind::shell) polygons.push_back(rings_of(parts, part_at(parts, k)));
    }
    return polygons;
}

#else

std::vector<RawLayer> read_layers(const std::filesystem::path& /*path*/, const VectorRequest& /*request*/) {
    refuse_without_gdal();
}

std::vector<Rings> mended(const Rings& /*polygon*/) {
    refuse_without_gdal();
}

#endif

}  // namespace nimby::maps
