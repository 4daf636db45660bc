#include "nimby/lib/geometry/exact_region.hpp"

#include "nimby/lib/geometry/predicates.hpp"
#include "nimby/lib/geometry/triangulation.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/stopping.hpp"

namespace nimby {
namespace {

ExactShape exact_shape(const Shape& shape) {
    std::size_t count = 0;
    return shape.mapped<Rational>([&](const auto& vertex) {
        heed_stop_now_and_then(++count);
        return exact(vertex);
    });
}

/// Cuts a square that holds every permitted coordinate. Whatever still reaches its edge is unbounded.
ExactCell intersect(const std::vector<Inequality>& inequalities) {
    const Rational far(2 * limits::coordinate);
    ExactCell cell{{-far, -far}, {far, -far}, {far, far}, {-far, far}};
    for (const auto& [e, f, g] : inequalities) {
        cell = clip(cell, BasicHalfPlane<Rational>{{exact(e), exact(f)}, exact(g)});
    }
    if (cell.empty()) refuse("the region is empty: no point satisfies all the inequalities");
    for (const ExactPoint& vertex : cell) {
        if (abs(vertex.x) > limits::coordinate || abs(vertex.y) > limits::coordinate) {
            refuse("the region is unbounded: the inequalities must close it on all sides");
        }
    }
    return cell;
}

}  // namespace

ExactShape allowed_shape(const RegionDescription& description) {
    ExactShape shape;
    if (description.kind == RegionDescription::Kind::inequalities) {
        shape.add_cell(intersect(description.inequalities));
    } else if (description.kind == RegionDescription::Kind::hull) {
        shape.add_cell(convex_hull(exact_shape(description.shape).lines.at(0)));
    } else {
        shape = exact_shape(description.shape);
    }
    return shape;
}

ExactShape forbidden_shape(const RegionDescription& description, const ExactShape& allowed) {
    Box bounds;
    std::ignore = allowed.mapped<double>([&](const ExactPoint& vertex) {
        bounds.include(rounded(vertex));
        return Point{};
    });
    // Rounding keeps the order of numbers, so boxes that are apart as doubles are apart as decimals.
    Shape near;
    std::ranges::copy_if(description.forbidden.polygons, std::back_inserter(near.polygons),
                         [&](const Shape::Polygon& polygon) {
                             Box own;
                             for (const auto& vertex : polygon.front()) own.include(rounded(vertex));
                             return own.touches(bounds);
                         });
    return exact_shape(near);
}

std::vector<ExactCell> exact_pieces(const RegionDescription& description) {
    const ExactShape allowed = allowed_shape(description);
    if (description.forbidden.polygons.empty()) {
        if (ExactCell cell = single_convex_cell(allowed); !cell.empty()) return {std::move(cell)};
    }
    return exact_partition(allowed, forbidden_shape(description, allowed));
}

}  // namespace nimby
