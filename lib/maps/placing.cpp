#include "nimby/lib/maps/placing.hpp"

#include <Eigen/Core>

#include "nimby/lib/maps/longitudes.hpp"
#include "nimby/lib/maps/projection.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/stopping.hpp"

namespace nimby::maps {
namespace {

constexpr double degree = M_PI / 180;
constexpr double kilometres_per_degree = 111.2;

Eigen::Vector3d direction_of(Point place) {
    return {std::cos(place.y * degree) * std::cos(place.x * degree),
            std::cos(place.y * degree) * std::sin(place.x * degree), std::sin(place.y * degree)};
}

double angle_between(const Eigen::Vector3d& a, const Eigen::Vector3d& b) {
    return 2 * std::asin(std::min((a - b).norm() / 2, 1.0)) / degree;
}

/// A circle on the globe around some places. Working with directions makes the 180th meridian like any other.
struct Cap {
    explicit Cap(const std::vector<Point>& places) {
        Eigen::Vector3d low = direction_of(places.front());
        Eigen::Vector3d high = low;
        for (const Point place : places) {
            const Eigen::Vector3d direction = direction_of(place);
            low = low.cwiseMin(direction);
            high = high.cwiseMax(direction);
        }
        // A shorter sum has no direction to speak of: the places lie all around the Earth.
        constexpr double shortest_sum = 1e-6;
        axis = (low + high).norm() > shortest_sum ? (low + high).normalized() : direction_of(places.front());
        radius = angle_between(low, high) / 2;
    }

    [[nodiscard]] Point centre() const {
        const auto rounded = [](double angle) { return std::round(angle / degree * 1000) / 1000 + 0.0; };
        return {rounded(std::atan2(axis.y(), axis.x())), rounded(std::asin(std::clamp(axis.z(), -1.0, 1.0)))};
    }

    /// In degrees, from the edge to the nearest of the places.
    [[nodiscard]] double gap_to(const std::vector<Point>& places, bool swapped) const {
        double least = infinity;
        for (const Point place : places)
            least = std::min(least, angle_between(axis, direction_of(swapped ? Point{place.y, place.x} : place)));
        return least - radius;
    }

    Eigen::Vector3d axis;
    double radius;
};

/// The vertices of a path with its long edges divided. Each edge is taken alone, so it may start at any longitude.
Polyline divided(std::span<const Point> path, bool takes_short_way) {
    if (!takes_short_way) return with_short_edges(path, longest_edge_in_degrees);
    Polyline finer;
    for (std::size_t i = 1; i < path.size(); ++i) {
        Polyline edge{path[i - 1], path[i]};
        if (has_jump(edge)) unwrap(edge);
        edge = with_short_edges(edge, longest_edge_in_degrees);
        finer.insert(finer.end(), edge.begin(), edge.end() - 1);
    }
    finer.push_back(path.back());
    return finer;
}

Point projected(const Geography& plane, Point degrees) {
    const Point place = plane.to_plane({degrees.x == -180 ? 180 : degrees.x, degrees.y});
    if (!std::isfinite(place.x + place.y))
        refuse_as_too_wide(
            fmt::format("({}, {}) is on the far side of the globe from the rest", degrees.x, degrees.y));
    return place;
}

void check_nearness(const Cap& region, const std::vector<Point>& places, Warnings& warnings) {
    const double gap = region.gap_to(places, false);
    if (gap <= 0) return;
    const std::string distance =
        fmt::format("the nearest point is about {:.0f} km from the region", gap * kilometres_per_degree);
    if (gap > 1 && region.gap_to(places, true) < gap / 10)
        refuse("{}; longitude and latitude are probably swapped in one of them", distance);
    const std::string message =
        distance + "; check that they belong together, and that their coordinate systems are right";
    if (gap > 10) throw InputError(message);
    if (gap > 2 * region.radius && gap > 0.5) warnings.push_back(message);
}

}  // namespace

std::string system_of(const Features& features, const std::string& named, const std::string& usual) {
    // GeoJSON claims to be in degrees even when it was written in a projected system.
    const bool is_mislabelled =
        named == longitude_and_latitude && !std::ranges::all_of(features.vertices, is_on_globe);
    return named.empty() || is_mislabelled ? usual : named;
}

void convert_vertices(std::vector<Point>& vertices, const std::string& crs) {
    std::vector<Point> places = vertices;
    convert_to_degrees(crs, places);
    if (const auto bad = std::ranges::find_if_not(places, is_on_globe); bad != places.end()) {
        const Point vertex = vertices[static_cast<std::size_t>(bad - places.begin())];
        refuse(
            "the vertex ({}, {}) is no place on Earth; it may be in another coordinate system than the points, or "
            "have latitude first",
            vertex.x, vertex.y);
    }
    vertices = std::move(places);
}

std::vector<Point> outline_in_degrees(Features features, const std::string& crs, std::optional<Point> centre) {
    convert_vertices(features.vertices, crs);
    if (features.vertices.empty() || !is_in_degrees(crs)) return std::move(features.vertices);
    if (!centre) centre = centre_of(features.vertices);
    std::vector<Point> places;
    for (const Features::Path& path : features.paths) {
        const std::span<const Point> vertices = features.vertices_of(path);
        const Polyline finer = divided(vertices, crosses_the_meridian(vertices, *centre));
        places.insert(places.end(), finer.begin(), finer.end());
    }
    return places;
}

Features plainly_projected(Features features, const std::string& crs, const Geography& plane) {
    convert_vertices(features.vertices, crs);
    if (is_in_degrees(crs)) {
        Features finer;
        for (const Features::Path& path : features.paths) {
            finer.count = path.feature + 1;
            finer.add_path(divided(features.vertices_of(path), true), path.kind);
        }
        features = std::move(finer);
    }
    project(features.vertices, plane);
    return features;
}

std::vector<Point> in_degrees(const PointSource& points) {
    const DemandTable& table = points.table;
    std::vector<Point> places(table.size());
    for (std::size_t i = 0; i < places.size(); ++i) places[i] = {table.x[i], table.y.at(i)};
    convert_to_degrees(points.crs, places);
    const auto bad = std::ranges::find_if_not(places, is_on_globe);
    if (bad == places.end()) return places;
    const auto i = static_cast<std::size_t>(bad - places.begin());
    const bool looks_swapped =
        std::ranges::all_of(places, [](Point place) { return is_on_globe({place.y, place.x}); });
    refuse("point {}: ({}, {}) is no longitude and latitude; {}", i + 1, table.x[i], table.y[i],
           looks_swapped ? "the two are probably swapped"
                         : "if the coordinates are projected, name their system with --crs");
}

void project(std::span<Point> places, const Geography& plane) {
    if (plane.as_globe() != nullptr) return;
    for (std::size_t i = 0; i < places.size(); ++i) {
        places[i] = projected(plane, places[i]);
        heed_stop_now_and_then(i);
    }
}

void refuse_as_too_wide(std::string_view what) {
    refuse(
        "{}, and one plane cannot hold that much of the Earth; give a smaller --region, or measure on the globe "
        "itself with --metric geodesic",
        what);
}

double angle_from_origin(Point place) {
    constexpr double diameter = 2 * kilometres_per_degree / degree;
    return 2 * std::asin(std::min(std::hypot(place.x, place.y) / diameter, 1.0)) / degree;
}

Point centre_of(const std::vector<Point>& places) {
    return Cap(places).centre();
}

double radius_of(const std::vector<Point>& places) {
    return Cap(places).radius;
}

Point centre_for(const std::vector<Point>& region, const std::vector<Point>& places, Warnings& warnings) {
    const Cap cap(region.empty() ? places : region);
    // The outline of most of the globe says little about where its inside is.
    constexpr double widest_radius = 60;
    if (!region.empty() && !places.empty() && cap.radius < widest_radius) check_nearness(cap, places, warnings);
    return cap.centre();
}

std::optional<Box> window_in(const std::string& crs, const Geography& plane, const Box& area) {
    constexpr double widest_kilometres = 3000;
    constexpr double highest_latitude = 75;
    constexpr int steps = 16;
    if (area.longer_side() > widest_kilometres) return std::nullopt;
    std::vector<Point> places;
    for (int i = 0; i <= steps; ++i) {
        for (int j = 0; j <= steps; ++j)
            places.push_back(
                plane.to_degrees(area.low + Point{area.width() * i / steps, area.height() * j / steps}));
    }
    const Box degrees = bounding_box(places);
    if (!Box{{-180, -highest_latitude}, {180, highest_latitude}}.contains(degrees) || degrees.width() > 180)
        return std::nullopt;
    convert_from_degrees(crs, places);
    // The margin is far more than the box's sides can bulge between two of those places.
    const Box window = bounding_box(places);
    return std::isfinite(window.longer_side()) ? std::optional(window.grown(window.longer_side() / steps))
                                               : std::nullopt;
}

}  // namespace nimby::maps
