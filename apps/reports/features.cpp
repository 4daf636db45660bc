// The scene as a list of features, for a GIS or a spreadsheet.
#include <fmt/core.h>

#include "nimby/apps/reports/scene.hpp"
#include "nimby/apps/reports/spaces.hpp"
#include "nimby/apps/reports/steps.hpp"
#include "nimby/lib/maps/geopackage.hpp"
#include "nimby/lib/maps/longitudes.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/tables/records.hpp"
#include "nimby/lib/text/json.hpp"
#include "nimby/lib/text/plain_figures.hpp"

namespace nimby::reports {
namespace {

/// In GeoJSON and a GeoPackage, so many sites get their nearest town and their mean haul. Each takes a pass over
/// the towns.
constexpr std::size_t most_described = 200;

struct Feature {
    /// One point, line or polygon, which the 180th meridian may cut into several.
    Features geometry;
    Json properties;

    /// One vertex is a point, two are a line, and more are a closed ring.
    Feature(const std::vector<Point>& vertices, Json about) : properties(std::move(about)) {
        geometry.start();
        geometry.add_path(vertices, vertices.size() > 2 ? Features::Kind::shell : Features::Kind::line);
    }

    static Feature line(std::span<const Point> vertices, const char* role) {
        Feature feature({}, Json::object({{"role", role}}));
        feature.geometry.add_path(vertices, Features::Kind::line);
        return feature;
    }

    /// As GeoJSON names it.
    [[nodiscard]] std::string type() const {
        const char* single = geometry.has_areas()            ? "Polygon"
                             : geometry.vertices.size() == 1 ? "Point"
                                                             : "LineString";
        return (part_at(geometry, 0).size() < geometry.paths.size() ? "Multi" : "") + std::string(single);
    }

    /// The coordinates in their brackets. `path` gives those of one path, and `list` puts several together.
    template <class OfPath, class List>
    [[nodiscard]] auto nested(const OfPath& path, const List& list) const {
        std::vector<decltype(list({}))> parts;
        for (std::size_t k = 0; k < geometry.paths.size(); k += part_at(geometry, k).size()) {
            decltype(parts) rings;
            for (const Features::Path& ring : part_at(geometry, k))
                rings.push_back(path(geometry.vertices_of(ring)));
            parts.push_back(geometry.has_areas() ? list(std::move(rings)) : std::move(rings[0]));
        }
        return parts.size() == 1 ? std::move(parts[0]) : list(std::move(parts));
    }
};

std::string wkt_list(const std::vector<std::string>& parts) {
    return '(' + join(parts) + ')';
}

std::string wkt_path(std::span<const Point> path) {
    std::vector<std::string> pairs;
    for (const Point vertex : path) pairs.push_back(fmt::format("{} {}", vertex.x, vertex.y));
    return wkt_list(pairs);
}

std::string wkt_of(const Feature& feature) {
    std::string type = feature.type();
    for (char& letter : type) letter = static_cast<char>(std::toupper(letter));
    return type + ' ' + feature.nested(wkt_path, wkt_list);
}

/// A GIS wants one kind of thing in a layer, and one kind of geometry.
maps::PackageLayer empty_layer_for(const Feature& feature) {
    using Geometry = maps::PackageLayer::Geometry;
    const std::string& role = feature.properties.at("role").text();
    const Geometry geometry = feature.geometry.has_areas()            ? Geometry::areas
                              : feature.geometry.vertices.size() == 1 ? Geometry::points
                                                                      : Geometry::lines;
    if (role == "land" || role == "nearest") return {role, geometry};
    if (role == "route" || role == "walk") return {"routes", Geometry::lines};
    if (role == "efficient")
        return {geometry == Geometry::points ? "efficient_sites" : "efficient_segments", geometry};
    if (role == "near-optimal" || role == "kept square")
        return {std::array{"square_points", "square_lines", "squares"}.at(static_cast<std::size_t>(geometry)),
                geometry};
    return {"sites", geometry};
}

/// The names of the two criteria's columns. A criterion whose name is that of another column gets a prefix.
std::array<std::string, 2> columns_of(const Axes& axes) {
    if (axes.are_classic()) return {"L", "W"};
    std::array names = axes.names;
    for (std::string& name : names) {
        const auto taken = words(
            "role name x y lon lat distance open wkt rank value layer area facility fid geom nearest "
            "nearest_distance mean_haul");
        if (std::ranges::count(taken, lowercase(name)) > 0 || name.ends_with("_end")) name.insert(0, "criterion_");
    }
    return names;
}

std::vector<Feature> features_of(const Scene& scene) {
    const Axes axes = scene.problem().axes();
    const std::array names = columns_of(axes);
    const Instance& instance = scene.instance;
    require_drawable(scene.problem(), "GeoJSON");
    std::vector<Feature> features;
    for (const auto& [role, name, site, sites, coordinates] : scene.marks) {
        for (std::size_t k = 0; k < std::max<std::size_t>(sites.size(), 1); ++k) {
            features.push_back({{sites.empty() ? site.location : sites[k]},
                                Json::object({{"role", role},
                                              {"name", name},
                                              {names[0], axes.values_of(site).x},
                                              {names[1], axes.values_of(site).y}})});
            Json& properties = features.back().properties;
            if (!sites.empty()) properties.set("facility", k + 1);
            if (const std::size_t rank = features.size(); rank <= scene.values.size()) {
                if (sites.empty()) properties.set("rank", rank);
                properties.set("value", scene.values[rank - 1]);
            }
        }
    }
    for (const NearPlace& near : scene.neighbours()) {
        features.push_back(
            {{near.location},
             Json::object({{"role", "nearest"}, {"name", near.name}, {"distance", near.distance}})});
        if (!near.layer.empty()) features.back().properties.set("layer", near.layer);
    }
    for (const Features::Path& path : scene.land ? scene.land->paths : std::vector<Features::Path>()) {
        const auto vertices = scene.land->vertices_of(path);
        if (path.kind == Features::Kind::shell)
            features.push_back({{}, Json::object({{"role", "land"}, {"area", 0}})});
        Feature& polygon = features.back();
        polygon.properties.set("area", polygon.properties.at("area").number() + signed_area(vertices));
        polygon.geometry.add_path(vertices, path.kind);
    }
    for (const auto& [from, to, from_open, to_open] : scene.frontier ? scene.frontier->segments : Segments()) {
        features.push_back(
            {from.location == to.location ? std::vector{from.location} : std::vector{from.location, to.location},
             Json::object({{"role", "efficient"},
                           {names[0], axes.values_of(from).x},
                           {names[1], axes.values_of(from).y},
                           {names[0] + "_end", axes.values_of(to).x},
                           {names[1] + "_end", axes.values_of(to).y},
                           {"open", from_open},
                           {"open_end", to_open}})});
        const Json outcome = features.back().properties;
        const std::span<const Point> sites = scene.frontier->sites_of(from);
        for (std::size_t k = 0; k < sites.size(); ++k) {
            if (k > 0) features.push_back({{sites[k]}, outcome});
            features.back().properties.set("facility", k + 1);
        }
    }
    for (const auto& [role, box] : scene.boxes) {
        std::vector<Point> ring = cell_of(box);
        if (ring.size() > 2) ring.push_back(ring.front());
        features.push_back({ring, Json::object({{"role", role}})});
    }
    const Routes routes = routes_of(scene);
    for (const auto& road : routes.roads) features.push_back(Feature::line(road, "route"));
    for (const auto& walk : routes.walks) features.push_back(Feature::line(walk, "walk"));
    const Problem problem = scene.problem();
    const MeanHaul haul(problem);
    for (const FrontierStep& step :
         scene.frontier ? steps_of(*scene.frontier, problem) : std::vector<FrontierStep>()) {
        const Point values = axes.values_of(step.site);
        const Json about = Json::object({{"role", "step"},
                                         {"name", step.letter + ": " + step.name},
                                         {names[0], values.x},
                                         {names[1], values.y}});
        const std::span<const Point> sites = scene.frontier->sites_of(step.site);
        if (sites.empty()) features.push_back({{step.site.location}, about});
        for (std::size_t k = 0; k < sites.size(); ++k) {
            features.push_back({{sites[k]}, about});
            features.back().properties.set("facility", k + 1);
        }
    }
    std::size_t described = 0;
    for (Feature& feature : features) {
        if (empty_layer_for(feature).name != "sites" || ++described > most_described) continue;
        if (const Json* cost = feature.properties.find("W");
            cost != nullptr && axes.are_classic() && haul.exists())
            feature.properties.set("mean_haul", cost->number() / haul.served());
        const std::vector<NearPlace> nearest = nearest_towns(problem, feature.geometry.vertices[0]);
        if (nearest.empty()) continue;
        const NearPlace town = std::ranges::min(nearest, {}, &NearPlace::distance);
        feature.properties.set("nearest", town.label());
        feature.properties.set("nearest_distance", town.distance);
    }
    if (const Geography* map = instance.geography()) {
        for (Feature& feature : features) feature.geometry = maps::to_degrees(feature.geometry, *map);
        std::erase_if(features, [](const Feature& feature) { return feature.geometry.paths.empty(); });
    }
    return features;
}

}  // namespace

std::string to_geojson(const Scene& scene) {
    Json::Array features;
    for (const Feature& feature : features_of(scene)) {
        const Json coordinates = feature.nested(
            [](std::span<const Point> path) { return path.size() == 1 ? Json(path[0]) : Json::array_of(path); },
            [](Json::Array parts) { return Json(std::move(parts)); });
        const Json geometry = Json::object({{"type", feature.type()}, {"coordinates", coordinates}});
        features.push_back(
            Json::object({{"type", "Feature"}, {"properties", feature.properties}, {"geometry", geometry}}));
    }
    return Json::object({{"type", "FeatureCollection"}, {"features", features}}).dump(true) + '\n';
}

std::string to_geopackage(const Scene& scene) {
    std::vector<maps::PackageLayer> layers;
    for (Feature& feature : features_of(scene)) {
        maps::PackageLayer wanted = empty_layer_for(feature);
        const auto found = std::ranges::find(layers, wanted.name, &maps::PackageLayer::name);
        (found == layers.end() ? layers.emplace_back(std::move(wanted)) : *found)
            .rows.push_back({wkt_of(feature), std::move(feature.properties)});
    }
    // A package with no layer at all does not open.
    if (layers.empty()) layers.push_back({"sites"});
    return maps::geopackage_of(layers, scene.instance.geography() != nullptr, {"rank", "facility"});
}

std::string to_csv(const Scene& scene) {
    if (scene.problem().cloud() != nullptr) return coordinates_csv(scene);
    // Only the answers that need them have these, after all the others.
    std::vector<const char*> extras;
    const bool has_several = scene.problem().has(Trait::several);
    if (has_several || !scene.values.empty()) extras.push_back(has_several ? "facility" : "rank");
    if (!scene.values.empty()) extras.push_back("value");
    if (!scene.problem().layers().empty()) extras.push_back("layer");
    if (scene.land) extras.push_back("area");
    const std::array names = columns_of(scene.problem().axes());
    std::string text = fmt::format("role,name,{},{},{},distance,{},{},open,open_end,WKT",
                                   scene.instance.geography() == nullptr ? "x,y" : "lon,lat", csv_cell(names[0]),
                                   csv_cell(names[1]), csv_cell(names[0] + "_end"), csv_cell(names[1] + "_end"));
    for (const char* key : extras) text += fmt::format(",{}", key);
    text += '\n';
    for (const Feature& feature : features_of(scene)) {
        const std::vector<Point>& vertices = feature.geometry.vertices;
        const auto cell = [&](const std::string& key) {
            const Json* value = feature.properties.find(key);
            if (value == nullptr) return std::string();
            if (key == names[0] || key == names[1])
                return value->dump() == "null" && has_several ? "" : value->dump();
            return value->is_text() ? csv_cell(value->text()) : value->dump();
        };
        text += join({cell("role"), cell("name"), Json(vertices[0].x).dump(), Json(vertices[0].y).dump(),
                      cell(names[0]), cell(names[1]), cell("distance"), cell(names[0] + "_end"),
                      cell(names[1] + "_end"), cell("open"), cell("open_end"), csv_cell(wkt_of(feature))},
                     ",");
        for (const char* key : extras) text += ',' + cell(key);
        text += '\n';
    }
    return text;
}

}  // namespace nimby::reports
