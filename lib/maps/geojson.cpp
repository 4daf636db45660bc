#include "nimby/lib/maps/geojson.hpp"

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/stopping.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby::maps {
namespace {

struct GeometryType {
    const char* name;
    int depth;  ///< The lists around each position.
};

constexpr std::array geometry_types{GeometryType{"Point", 0},      GeometryType{"MultiPoint", 1},
                                    GeometryType{"LineString", 1}, GeometryType{"MultiLineString", 2},
                                    GeometryType{"Polygon", 2},    GeometryType{"MultiPolygon", 3}};

std::string type_of(const Json& json) {
    const Json* type = json.is_object() ? json.find("type") : nullptr;
    return type != nullptr && type->is_text() ? type->text() : "";
}

void check_coordinates(const Json& json, int depth, std::string_view type) {
    constexpr std::size_t shown = 60;
    if (!json.is_array() || (depth == 0 && !json.items().empty() && json.items()[0].is_array()))
        refuse("its coordinates have too {} brackets for a {}", json.is_array() ? "many" : "few", type);
    const Json::Array& items = json.items();
    if (depth == 0 && (items.size() < 2 || !items[0].is_number() || !items[1].is_number() ||
                       (items.size() > 2 && !items[2].is_number())))
        refuse("its position {} is not two or three numbers", printable(json.dump().substr(0, shown)));
    for (std::size_t k = 0; depth > 0 && k < items.size(); ++k) check_coordinates(items[k], depth - 1, type);
}

void check_geometry(const Json& geometry) {
    if (geometry.is_null()) return;
    const std::string& type = geometry.at("type").text();
    if (lowercase(type) == "geometrycollection") {
        std::ranges::for_each(geometry.at("geometries").items(), check_geometry);
        return;
    }
    std::vector<std::string> names{"GeometryCollection"};
    for (const auto& [name, depth] : geometry_types) {
        names.emplace_back(name);
        if (lowercase(type) != lowercase(name)) continue;
        const Json& coordinates = geometry.at("coordinates");
        const bool is_empty = coordinates.is_null() || (coordinates.is_array() && coordinates.items().empty());
        if (!is_empty) check_coordinates(coordinates, depth, name);
        return;
    }
    throw InputError(unknown_name("geometry", type, names));
}

void check_feature(const Json& feature) {
    const std::string& type = feature.at("type").text();
    if (type != "Feature") refuse("its type is {}, not Feature", in_quotes(type));
    if (const Json* geometry = feature.find("geometry")) check_geometry(*geometry);
}

}  // namespace

bool is_geojson(const Json& json) {
    if (json.is_array()) return !json.items().empty() && type_of(json.items()[0]) == "Feature";
    const auto has = [&](const char* key) { return json.find(key) != nullptr; };
    return json.is_object() &&
           (has("features") ||
            (!type_of(json).empty() &&
             std::ranges::any_of(std::array{"coordinates", "geometry", "geometries", "arcs"}, has)));
}

void require_sound_geojson(const Json& json) {
    // Esri's JSON has no type. A geometry that it or TopoJSON lacks is counted with those that have no location.
    const std::string type = type_of(json);
    if (type.empty() || type == "Topology") return;
    const Json* features = json.find("features");
    if (features == nullptr) {
        in_context("feature 1", [&] { type == "Feature" ? check_feature(json) : check_geometry(json); });
        return;
    }
    for (std::size_t k = 0; k < features->items().size(); ++k) {
        heed_stop_now_and_then(k);
        try {
            check_feature(features->items()[k]);
        } catch (const InputError& error) {
            refuse("feature {}: {}", k + 1, error.what());
        }
    }
}

}  // namespace nimby::maps
