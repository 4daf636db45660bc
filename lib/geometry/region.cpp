#include "nimby/lib/geometry/region.hpp"

#include "nimby/lib/geometry/exact_region.hpp"
#include "nimby/lib/geometry/metric.hpp"
#include "nimby/lib/geometry/triangulation.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/limits.hpp"

namespace nimby {
namespace {

BasicShape<double> checked_shape(const Shape& shape, std::size_t most_vertices) {
    std::size_t vertices = 0;
    for (const auto& polygon : shape.polygons) {
        if (polygon.empty() || std::ranges::any_of(polygon, [](const auto& ring) { return ring.empty(); })) {
            refuse("the region has a ring without vertices");
        }
    }
    if (std::ranges::any_of(shape.lines, [](const auto& line) { return line.empty(); })) {
        refuse("the region has a line without vertices");
    }
    return shape.mapped<double>([&](const BasicPoint<Decimal>& vertex) {
        if (++vertices > most_vertices) refuse("the region passes the limit of {} vertices", most_vertices);
        if (!limits::is_coordinate(vertex.x.value) || !limits::is_coordinate(vertex.y.value)) {
            refuse("the vertex ({}, {}) is past the limits: a coordinate is 0, or between {} and {:g} in size",
                   vertex.x.value, vertex.y.value, limits::least_coordinate, limits::coordinate);
        }
        return rounded(vertex);
    });
}

Partition of_one_cell(const ConvexCell& cell) {
    return {{cell}, {cell}};
}

/// Works in doubles where no vertex has to be constructed, and otherwise in the typed decimals: in doubles, a
/// forbidden area that shares a slanted edge with the region would leave a feasible sliver along it.
Partition partition(const RegionDescription& description) {
    using Kind = RegionDescription::Kind;
    const bool is_hull = description.kind == Kind::hull;
    const auto shape = checked_shape(description.shape, is_hull ? limits::points : limits::region_vertices);
    checked_shape(description.forbidden, limits::region_vertices);
    if (!description.forbidden.lines.empty())
        refuse("a forbidden line or point has no area; give the distance to keep from it with --buffer");
    if (description.inequalities.size() > limits::inequalities) {
        refuse("the region passes the limit of {} inequalities; give it as a polygon", limits::inequalities);
    }
    if (description.forbidden.polygons.empty()) {
        if (is_hull) return of_one_cell(convex_hull(shape.lines.at(0)));
        if (description.kind == Kind::inequalities) return of_one_cell(rounded(exact_pieces(description).at(0)));
        if (const ConvexCell cell = single_convex_cell(shape); !cell.empty()) return of_one_cell(cell);
        if (auto plain = plain_partition(shape)) return std::move(*plain);
    }
    const ExactShape allowed = allowed_shape(description);
    return rounded_partition(allowed, forbidden_shape(description, allowed));
}

}  // namespace

Region::Region(RegionDescription description) {
    auto [pieces, rings] = partition(description);
    if (pieces.empty()) {
        refuse("the region is empty{}", description.forbidden.polygons.empty() ? "" : ": all of it is forbidden");
    }
    if (pieces.size() > 1 && rings.size() == 1) {
        if (ConvexCell whole = as_convex_cell(rings[0]); !whole.empty()) pieces = {std::move(whole)};
    }
    *this = Region(Data{std::move(description), std::move(pieces), std::move(rings), {}});
}

Region::Region(Data data) {
    data.bounds = bounds_of(data.pieces);
    data_ = std::make_shared<const Data>(std::move(data));
}

Region Region::from_pieces(std::vector<ConvexCell> pieces) {
    auto rings = pieces;
    return Region(Data{{}, std::move(pieces), std::move(rings), {}});
}

double Region::area() const {
    double total = 0;
    for (const ConvexCell& piece : pieces()) total += nimby::area(piece);
    return total;
}

Point Region::closest_point(Point point) const {
    Point closest = pieces().front().front();
    for (const ConvexCell& piece : pieces()) {
        const Point candidate = nimby::closest_point(piece, point);
        if (distance(Metric::l2, candidate, point) < distance(Metric::l2, closest, point)) closest = candidate;
    }
    return closest;
}

Point Region::local_origin() const {
    Point origin;
    for (const int axis : {0, 1}) {
        // Doubles within a factor of two of each other subtract exactly (Sterbenz).
        if (std::abs(bounds().low[axis]) > 4 * bounds().longer_side()) origin[axis] = bounds().low[axis];
    }
    return origin;
}

template <class Change>
Region Region::mapped(const Change& change) const {
    Data data{{}, pieces(), rings(), {}};
    for (auto* paths : {&data.pieces, &data.rings}) {
        for (auto& path : *paths) {
            for (Point& vertex : path) vertex = change(vertex);
        }
    }
    return Region(std::move(data));
}

Region Region::moved(Point offset) const {
    return offset == Point{} ? *this : mapped([&](Point vertex) { return vertex + offset; });
}

Region Region::turned() const {
    return mapped([](Point vertex) { return nimby::turned(vertex); });
}

}  // namespace nimby
