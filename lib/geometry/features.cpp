#include "nimby/lib/geometry/features.hpp"

#include "nimby/lib/geometry/metric.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/stopping.hpp"

namespace nimby {
namespace {

/// An area below this share of the square of its outline's length is only rounding, and the feature is a line.
constexpr double flat_area = 16 * epsilon;

void add_typed(Features& features, const Shape::Path& typed, Features::Kind kind) {
    std::vector<Point> path;
    path.reserve(typed.size());
    for (const auto& vertex : typed) path.push_back(rounded(vertex));
    if (kind != Features::Kind::line && !path.empty()) path.push_back(path.front());
    features.add_path(path, kind);
}

void add_polygon(Features& features, const Shape::Polygon& polygon) {
    for (const Shape::Path& ring : polygon)
        add_typed(features, ring, &ring == polygon.data() ? Features::Kind::shell : Features::Kind::hole);
}

}  // namespace

void Features::add_path(std::span<const Point> path, Kind kind) {
    if (path.empty()) return;
    if (vertices.size() + path.size() >= limits::layer_vertices)
        refuse("it passes the limit of {} vertices", limits::layer_vertices);
    for (const Point vertex : path) {
        if (!limits::is_coordinate(vertex.x) || !limits::is_coordinate(vertex.y)) {
            refuse("the vertex ({}, {}) is past the limits: a coordinate is 0, or between {} and {:g} in size",
                   vertex.x, vertex.y, limits::least_coordinate, limits::coordinate);
        }
    }
    const auto first = static_cast<std::uint32_t>(vertices.size());
    vertices.insert(vertices.end(), path.begin(), path.end());
    if (kind != Kind::line && (path.size() == 1 || path.front() != path.back())) vertices.push_back(path.front());
    paths.push_back({first, static_cast<std::uint32_t>(vertices.size()) - first, count - 1, kind});
    heed_stop_now_and_then(paths.size());
}

void Features::add_shape(const Shape& shape) {
    for (const Shape::Polygon& polygon : shape.polygons) add_polygon(*this, polygon);
    for (const Shape::Path& line : shape.lines) add_typed(*this, line, Kind::line);
}

void Features::append(const Features& other) {
    const std::uint32_t before = count;
    for (const Path& path : other.paths) {
        count = before + path.feature + 1;
        add_path(other.vertices_of(path), path.kind);
    }
    count = before + other.count;
}

Features Features::of(const Shape& shape) {
    Features features;
    features.start();
    features.add_shape(shape);
    return features;
}

Features Features::of_parts(const Shape& shape) {
    Features features = of(shape);
    features.count = 0;
    for (Path& path : features.paths) {
        if (path.kind != Kind::hole) features.start();
        path.feature = features.count - 1;
    }
    return features;
}

Features Features::of_points(std::span<const double> x, std::span<const double> y) {
    Features features;
    features.vertices.reserve(x.size());
    features.paths.reserve(x.size());
    for (; features.count < x.size(); features.start()) {
        features.vertices.push_back({x[features.count], y[features.count]});
        features.paths.push_back({features.count, 1, features.count, Kind::line});
    }
    return features;
}

Features Features::of_points(std::span<const Point> points) {
    Features features{{points.begin(), points.end()}, {}, 0};
    for (; features.count < points.size(); features.start())
        features.paths.push_back({features.count, 1, features.count, Kind::line});
    return features;
}

std::span<const Features::Path> Features::paths_of(std::uint32_t feature) const {
    if (feature < paths.size() && paths[feature].feature == feature &&
        (feature == 0 || paths[feature - 1].feature != feature) &&
        (feature + 1 == paths.size() || paths[feature + 1].feature != feature))
        return {&paths[feature], 1};
    return std::ranges::equal_range(paths, feature, {}, &Path::feature);
}

Shape Features::shape_of(std::span<const Path> some) const {
    Shape shape;
    for (const Path& path : some) {
        if (path.kind == Kind::shell) shape.polygons.emplace_back();
        Shape::Path& typed = (path.kind == Kind::line ? shape.lines : shape.polygons.back()).emplace_back();
        for (const Point vertex : vertices_of(path)) typed.push_back({vertex.x, vertex.y});
        if (path.kind != Kind::line) typed.pop_back();
    }
    return shape;
}

bool Features::has_areas() const {
    return std::ranges::find(paths, Kind::shell, &Path::kind) != paths.end();
}

Point Features::centroid(std::uint32_t feature) const {
    const std::span<const Path> own = paths_of(feature);
    const Point origin = vertices[own.front().first];
    // By dimension, from 0 to 2: the count, the length or the area, and its moment about the origin.
    std::array<double, 3> masses{};
    std::array<Point, 3> moments{};
    const auto add = [&](std::size_t dimension, double mass, Point centre) {
        masses.at(dimension) += mass;
        moments.at(dimension) = moments.at(dimension) + mass * centre;
    };
    for (const Path& path : own) {
        const std::span<const Point> line = vertices_of(path);
        const double sign = (signed_area(line) > 0) == (path.kind == Kind::shell) ? 1 : -1;
        add(0, 1, line[0] - origin);
        for (std::size_t i = 1; i < line.size(); ++i) {
            const Point from = line[i - 1] - origin;
            const Point to = line[i] - origin;
            add(1, distance(Metric::l2, from, to), 0.5 * (from + to));
            if (path.kind != Kind::line) add(2, sign * cross(from, to), (1.0 / 3) * (from + to));
        }
    }
    // An area that is no more than the rounding error of its own computation has no centre of mass.
    std::size_t dimension = masses[1] > 0 ? 1 : 0;
    if (masses[2] > flat_area * masses[1] * masses[1]) dimension = 2;
    return origin +
           Point{moments.at(dimension).x / masses.at(dimension), moments.at(dimension).y / masses.at(dimension)};
}

Features Features::only(std::span<const std::uint32_t> kept) const {
    Features chosen;
    for (const std::uint32_t feature : kept) {
        chosen.start();
        for (const Path& path : paths_of(feature)) chosen.add_path(vertices_of(path), path.kind);
    }
    return chosen;
}

double signed_area(std::span<const Point> ring) {
    double twice = 0;
    for (std::size_t i = 2; i < ring.size(); ++i) twice += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
    return twice / 2;
}

}  // namespace nimby
