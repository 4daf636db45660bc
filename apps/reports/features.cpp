// The scene as a list of features, for a GIS or a spreadsheet.
#include <fmt/core.h>

#include "nimby/apps/reports/scene.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/tables/records.hpp"
#include "nimby/lib/text/json.hpp"

namespace nimby::reports {
namespace {

struct Feature {
    /// One vertex is a point, two are a line, and more are a closed ring.
    std::vector<Point> vertices;
    Json properties;
};

std::vector<Feature> features_of(const Scene& scene) {
    const Instance& instance = scene.instance;
    std::vector<Feature> features;
    for (const auto& [role, name, site] : scene.marks) {
        features.push_back({{site.location},
                            Json::object({{"role", role}, {"name", name}, {"L", site.least}, {"W", site.total}})});
    }
    for (const std::size_t i : scene.nearest()) {
        const Point site = std::ranges::find(scene.marks, "site", &Scene::Mark::role)->site.location;
        features.push_back(
            {{instance.location(i)},
             Json::object({{"role", "nearest"},
                           {"name", instance.name(i)},
                           {"distance", distance(instance.metric(), site, instance.location(i))}})});
    }
    for (const auto& [from, to, from_open, to_open] : scene.frontier ? scene.frontier->segments : Segments()) {
        features.push_back(
            {from.location == to.location ? std::vector{from.location} : std::vector{from.location, to.location},
             Json::object({{"role", "efficient"},
                           {"L", from.least},
                           {"W", from.total},
                           {"L_end", to.least},
                           {"W_end", to.total},
                           {"open", from_open},
                           {"open_end", to_open}})});
    }
    for (const auto& [role, box] : scene.boxes) {
        std::vector<Point> ring = cell_of(box);
        if (ring.size() > 2) ring.push_back(ring.front());
        features.push_back({ring, Json::object({{"role", role}})});
    }
    for (Feature& feature : features) {
        for (Point& vertex : feature.vertices) {
            vertex = instance.as_given(vertex);
            // A shape across the 180th meridian stays in one piece, on the side of its first vertex.
            if (instance.geography() != nullptr)
                vertex.x -= 360 * std::round((vertex.x - feature.vertices.front().x) / 360);
        }
    }
    return features;
}

}  // namespace

std::string to_geojson(const Scene& scene) {
    Json::Array features;
    for (const auto& [vertices, properties] : features_of(scene)) {
        Json geometry = Json::object({{"type", "LineString"}, {"coordinates", Json::array_of(vertices)}});
        if (vertices.size() == 1) geometry = Json::object({{"type", "Point"}, {"coordinates", vertices[0]}});
        if (vertices.size() > 2)
            geometry =
                Json::object({{"type", "Polygon"}, {"coordinates", Json::Array(1, Json::array_of(vertices))}});
        features.push_back(
            Json::object({{"type", "Feature"}, {"properties", properties}, {"geometry", geometry}}));
    }
    return Json::object({{"type", "FeatureCollection"}, {"features", features}}).dump(true) + '\n';
}

std::string to_csv(const Scene& scene) {
    std::string text = fmt::format("role,name,{},L,W,distance,L_end,W_end,open,open_end,WKT\n",
                                   scene.instance.geography() == nullptr ? "x,y" : "lon,lat");
    for (const auto& [vertices, properties] : features_of(scene)) {
        const auto cell = [&, all = &properties](const char* key) {
            const Json* value = all->find(key);
            if (value == nullptr) return std::string();
            return value->is_text() ? csv_cell(value->text()) : value->dump();
        };
        std::vector<std::string> pairs;
        for (const Point vertex : vertices) pairs.push_back(fmt::format("{} {}", vertex.x, vertex.y));
        const std::string wkt =
            vertices.size() > 2
                ? fmt::format("POLYGON (({}))", join(pairs))
                : fmt::format("{} ({})", vertices.size() == 1 ? "POINT" : "LINESTRING", join(pairs));
        text += join({cell("role"), cell("name"), Json(vertices[0].x).dump(), Json(vertices[0].y).dump(),
                      cell("L"), cell("W"), cell("distance"), cell("L_end"), cell("W_end"), cell("open"),
                      cell("open_end"), csv_cell(wkt)},
                     ",") +
                '\n';
    }
    return text;
}

}  // namespace nimby::reports
