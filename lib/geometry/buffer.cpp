#include "nimby/lib/geometry/buffer.hpp"

#define BOOST_ALLOW_DEPRECATED_HEADERS
// Without this, Boost.Geometry snaps to a grid that is too coarse for a narrow buffer on a wide map.
#define BOOST_GEOMETRY_NO_ROBUSTNESS
#include <boost/geometry/algorithms/buffer.hpp>
#include <boost/geometry/algorithms/covered_by.hpp>
#include <boost/geometry/algorithms/is_valid.hpp>
#include <boost/geometry/geometries/geometries.hpp>
#include <boost/geometry/geometries/point_xy.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <span>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/stopping.hpp"

namespace nimby {
namespace {

/// Boost.Geometry simplifies its input by a thousandth of the distance. This much more keeps the true buffer
/// inside.
constexpr double outward_margin = 1.002;

namespace geometry = boost::geometry;
namespace strategy = geometry::strategy::buffer;
using Vertex = geometry::model::d2::point_xy<double>;
using Line = geometry::model::linestring<Vertex>;
using Polygons = geometry::model::multi_polygon<geometry::model::polygon<Vertex>>;

constexpr int sides = 64;
/// The tangent of the angle within which two edges count as running back over each other.
constexpr double sharpest_turn = 1e-3;

/// The distance at which the chords of a circle still lie outside the true buffer.
double padded(double distance) {
    return distance * outward_margin / std::cos(M_PI / sides);
}

Shape::Path circle_around(Point centre, double radius) {
    Shape::Path ring;
    for (int k = 0; k < sides; ++k)
        ring.push_back({centre.x + radius * std::cos(2 * M_PI * k / sides),
                        centre.y + radius * std::sin(2 * M_PI * k / sides)});
    return ring;
}

/// Whether a line turns back on itself at its vertex `k`. Boost's outline around such a turn overlaps itself.
bool doubles_back(std::span<const Point> path, std::size_t k) {
    const Point before = path[k] - path[k - 1];
    const Point after = path[k + 1] - path[k];
    return std::abs(cross(before, after)) <= -sharpest_turn * dot(before, after);
}

void add_buffer(Shape& shape, std::span<const Point> path, double radius) {
    heed_stop();
    for (std::size_t k = 1; k + 1 < path.size(); ++k) {
        if (!doubles_back(path, k)) continue;
        add_buffer(shape, path.first(k + 1), radius);
        add_buffer(shape, path.subspan(k), radius);
        return;
    }
    const Point origin = path.front();
    Line line;
    for (const Point vertex : path) line.emplace_back(vertex.x - origin.x, vertex.y - origin.y);
    Polygons polygons;
    geometry::buffer(line, polygons, strategy::distance_symmetric<double>(radius), strategy::side_straight(),
                     strategy::join_round(sides), strategy::end_round(sides), strategy::point_circle(sides));
    // Boost's buffer fails now and then on a tangled line. A shorter one is less tangled, and a segment never is.
    const auto is_covered = [&](const Vertex& vertex) { return geometry::covered_by(vertex, polygons); };
    if (polygons.size() != 1 || !std::ranges::all_of(line, is_covered) || !geometry::is_valid(polygons.front())) {
        if (path.size() <= 2) refuse("the buffer is too small beside the coordinates to be built");
        add_buffer(shape, path.first(path.size() / 2 + 1), radius);
        add_buffer(shape, path.subspan(path.size() / 2), radius);
        return;
    }
    Shape::Polygon& polygon = shape.polygons.emplace_back();
    const auto add_ring = [&](const auto& ring) {
        polygon.emplace_back();
        for (const Vertex& vertex : std::span(ring).subspan(1))
            polygon.back().push_back({vertex.x() + origin.x, vertex.y() + origin.y});
    };
    add_ring(polygons.front().outer());
    std::ranges::for_each(polygons.front().inners(), add_ring);
}

}  // namespace

/// An area's buffer is the area with the buffers of its rings. Rings go in open stretches, which Boost handles
/// best.
Shape buffered(const Shape& shape, double distance) {
    constexpr std::size_t stretch = 200;
    Shape result{shape.polygons, {}};
    BasicShape<double> plain = shape.mapped<double>([](const auto& vertex) { return rounded(vertex); });
    for (const auto& polygon : plain.polygons) {
        for (const auto& ring : polygon) plain.lines.emplace_back(ring).push_back(ring.front());
    }
    for (std::vector<Point>& line : plain.lines) {
        line.erase(std::ranges::unique(line).begin(), line.end());
        if (line.size() == 1) result.add_cell(circle_around(line[0], padded(distance)));
        const std::size_t step = std::min(stretch, line.front() == line.back() ? line.size() / 2 : line.size());
        for (std::size_t first = 0; first + 1 < line.size(); first += step) {
            add_buffer(result, std::span(line).subspan(first, std::min(step + 1, line.size() - first)),
                       padded(distance));
        }
    }
    return result;
}

}  // namespace nimby
