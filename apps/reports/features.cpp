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
    std::vector<std::vector<Point>> holes{};
};

/// An edge that is straight on the plane is bent in degrees. Over this many kilometres the two are a few
/// centimetres apart.
constexpr double longest_edge = 1;

std::vector<Point> with_short_edges(std::span<const Point> ring) {
    std::vector<Point> finer{ring.front()};
    for (std::size_t i = 1; i < ring.size(); ++i) {
        const auto parts = static_cast<int>(std::ceil(distance(Metric::l2, ring[i - 1], ring[i]) / longest_edge));
        for (int k = 1; k <= parts; ++k) finer.push_back(between(ring[i - 1], ring[i], 1.0 * k / parts));
    }
    return finer;
}

std::string wkt_path(const std::vector<Point>& path) {
    std::vector<std::string> pairs;
    for (const Point vertex : path) pairs.push_back(fmt::format("{} {}", vertex.x, vertex.y));
    return '(' + join(pairs) + ')';
}

std::vector<Feature> features_of(const Scene& scene) {
    const Instance& instance = scene.instance;
    std::vector<Feature> features;
    for (const auto& [role, name, site] : scene.marks) {
        features.push_back({{site.location},
                            Json::object({{"role", role}, {"name", name}, {"L", site.least}, {"W", site.total}})});
        if (const std::size_t rank = features.size(); rank <= scene.values.size()) {
            features.back().properties.set("rank", rank);
            features.back().properties.set("value", scene.values[rank - 1]);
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
        std::vector<Point> ring = instance.geography() == nullptr ? std::vector(vertices.begin(), vertices.end())
                                                                  : with_short_edges(vertices);
        if (path.kind == Features::Kind::shell)
            features.push_back({{}, Json::object({{"role", "land"}, {"area", 0}})});
        Feature& polygon = features.back();
        polygon.properties.set("area", polygon.properties.at("area").number() + signed_area(vertices));
        (path.kind == Features::Kind::shell ? polygon.vertices : polygon.holes.emplace_back()) = std::move(ring);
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
        const auto convert = [&](std::vector<Point>& path) {
            for (Point& vertex : path) {
                vertex = instance.as_given(vertex);
                // A shape across the 180th meridian stays in one piece, on the side of its first vertex.
                if (instance.geography() != nullptr)
                    vertex.x -= 360 * std::round((vertex.x - feature.vertices.front().x) / 360);
            }
        };
        convert(feature.vertices);
        std::ranges::for_each(feature.holes, convert);
    }
    return features;
}

}  // namespace

std::string to_geojson(const Scene& scene) {
    Json::Array features;
    for (const auto& [vertices, properties, holes] : features_of(scene)) {
        Json geometry = Json::object({{"type", "LineString"}, {"coordinates", Json::array_of(vertices)}});
        if (vertices.size() == 1) geometry = Json::object({{"type", "Point"}, {"coordinates", vertices[0]}});
        if (vertices.size() > 2) {
            Json::Array rings(1, Json::array_of(vertices));
            for (const std::vector<Point>& hole : holes) rings.push_back(Json::array_of(hole));
            geometry = Json::object({{"type", "Polygon"}, {"coordinates", std::move(rings)}});
        }
        features.push_back(
            Json::object({{"type", "Feature"}, {"properties", properties}, {"geometry", geometry}}));
    }
    return Json::object({{"type", "FeatureCollection"}, {"features", features}}).dump(true) + '\n';
}

std::string to_csv(const Scene& scene) {
    // Only the answers that need them have these, after all the others.
    std::vector<const char*> extras;
    if (!scene.values.empty()) extras.insert(extras.end(), {"rank", "value"});
    if (scene.layered) extras.push_back("layer");
    if (scene.land) extras.push_back("area");
    std::string text = fmt::format("role,name,{},L,W,distance,L_end,W_end,open,open_end,WKT",
                                   scene.instance.geography() == nullptr ? "x,y" : "lon,lat");
    for (const char* key : extras) text += fmt::format(",{}", key);
    text += '\n';
    for (const auto& [vertices, properties, holes] : features_of(scene)) {
        const auto cell = [&, all = &properties](const char* key) {
            const Json* value = all->find(key);
            if (value == nullptr) return std::string();
            return value->is_text() ? csv_cell(value->text()) : value->dump();
        };
        std::vector<std::string> rings{wkt_path(vertices)};
        for (const std::vector<Point>& hole : holes) rings.push_back(wkt_path(hole));
        const std::string wkt = vertices.size() > 2 ? fmt::format("POLYGON ({})", join(rings))
                                                    : (vertices.size() == 1 ? "POINT " : "LINESTRING ") + rings[0];
        text += join({cell("role"), cell("name"), Json(vertices[0].x).dump(), Json(vertices[0].y).dump(),
                      cell("L"), cell("W"), cell("distance"), cell("L_end"), cell("W_end"), cell("open"),
                      cell("open_end"), csv_cell(wkt)},
                     ",");
        for (const char* key : extras) text += ',' + cell(key);
        text += '\n';
    }
    return text;
}

}  // namespace nimby::reports
