#include "nimby/lib/maps/placing.hpp"

#include <Eigen/Core>

#include "nimby/lib/maps/projection.hpp"
#include "nimby/lib/support/error.hpp"

namespace nimby::maps {
namespace {

using PlainShape = BasicShape<double>;

constexpr double degree = M_PI / 180;
constexpr double kilometres_per_degree = 111.2;
/// An edge that is straight in degrees is bent on the plane, so a longer one gets more vertices.
constexpr double longest_edge = 0.1;

bool is_on_globe(Point point) {
    return std::abs(point.x) <= 360 && std::abs(point.y) <= 90;
}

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
        axis = (low + high).norm() > 1e-6 ? (low + high).normalized() : direction_of(places.front());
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

std::vector<Point> vertices_of(const PlainShape& shape) {
    std::vector<Point> vertices;
    std::ignore = shape.mapped<double>([&](Point vertex) { return vertices.emplace_back(vertex); });
    return vertices;
}

/// An edge takes the short way round, unless it spans the whole globe.
PlainShape::Path with_short_edges(const PlainShape::Path& path, bool is_closed) {
    PlainShape::Path finer;
    for (std::size_t i = 0; i < path.size(); ++i) {
        finer.push_back(path[i]);
        if (i + 1 == path.size() && !is_closed) break;
        Point next = path[(i + 1) % path.size()];
        if (const double turn = next.x - path[i].x; std::abs(turn) > 180 && std::abs(turn) < 360)
            next.x -= std::copysign(360.0, turn);
        // Both polygons along a border must get the very same vertices, whichever way each runs.
        const bool is_forward = path[i] < next;
        const int parts = static_cast<int>(
            std::ceil(std::max(std::abs(next.x - path[i].x), std::abs(next.y - path[i].y)) / longest_edge));
        for (int k = 1; k < parts; ++k)
            finer.push_back(is_forward ? between(path[i], next, 1.0 * k / parts)
                                       : between(next, path[i], 1.0 * (parts - k) / parts));
    }
    return finer;
}

PlainShape in_degrees(const MapShape& given, const std::string& usual_crs) {
    PlainShape shape = given.shape.mapped<double>([](const auto& vertex) { return rounded(vertex); });
    std::vector<Point> vertices = vertices_of(shape);
    // GeoJSON claims to be in degrees even when it was written in a projected system.
    const bool is_mislabelled = given.crs == longitude_and_latitude && !std::ranges::all_of(vertices, is_on_globe);
    const std::string& crs = given.crs.empty() || is_mislabelled ? usual_crs : given.crs;
    convert_to_degrees(crs, vertices);
    if (const auto bad = std::ranges::find_if_not(vertices, is_on_globe); bad != vertices.end()) {
        const Point vertex = vertices_of(shape)[static_cast<std::size_t>(bad - vertices.begin())];
        refuse(
            "the vertex ({}, {}) of an area is no place on Earth; it may be in another coordinate system than the "
            "points, or have latitude first",
            vertex.x, vertex.y);
    }
    auto next = vertices.begin();
    shape = shape.mapped<double>([&](Point /*old*/) { return *next++; });
    if (!is_in_degrees(crs)) return shape;
    for (auto& line : shape.lines) line = with_short_edges(line, false);
    for (auto& polygon : shape.polygons) {
        for (auto& ring : polygon) ring = with_short_edges(ring, true);
    }
    return shape;
}

Point projected(const Geography& plane, Point degrees) {
    const Point place = plane.to_plane({degrees.x == -180 ? 180 : degrees.x, degrees.y});
    if (!std::isfinite(place.x + place.y))
        refuse("({}, {}) is on the far side of the globe from the rest, and no plane holds both", degrees.x,
               degrees.y);
    return place;
}

Shape projected(const Geography& plane, const PlainShape& shape) {
    return shape.mapped<Decimal>([&](Point vertex) {
        const Point place = projected(plane, vertex);
        return BasicPoint<Decimal>{place.x, place.y};
    });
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

std::shared_ptr<const Geography> place_on_plane(PointSource& points, MapShape* region,
                                                std::vector<MapShape>& others, Warnings& warnings) {
    if (points.table.size() == 0) refuse("there are no points");
    const std::vector<Point> places = in_degrees(points);
    const PlainShape outline = region == nullptr ? PlainShape() : in_degrees(*region, points.crs);
    const std::vector<Point> corners = vertices_of(outline);
    const Cap cap(corners.empty() ? places : corners);
    if (!corners.empty()) check_nearness(cap, places, warnings);
    auto plane = local_plane(cap.centre());
    if (region != nullptr) region->shape = projected(*plane, outline);
    for (MapShape& other : others) other.shape = projected(*plane, in_degrees(other, points.crs));
    points.table.long_numbers.clear();
    for (std::size_t i = 0; i < places.size(); ++i) {
        const Point place = projected(*plane, places[i]);
        points.table.x[i] = place.x;
        points.table.y[i] = place.y;
    }
    return plane;
}

void place_on_plane(MapShape& shape, const Geography& plane) {
    shape.shape = projected(plane, in_degrees(shape, longitude_and_latitude));
}

}  // namespace nimby::maps
