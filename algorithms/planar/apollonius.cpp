#include "nimby/algorithms/planar/apollonius.hpp"
#include "nimby/lib/support/tolerances.hpp"

#include <utility>

namespace nimby {
namespace {

/// The extra bits pay for the cancellation among weights that differ by many orders of magnitude.
using Wide = long double;
using WidePoint = BasicPoint<Wide>;

WidePoint widened(Point point) {
    return {point.x, point.y};
}

/// The roots of a·t² + 2b·t + c, without cancellation. a may be zero.
Solutions<Wide> roots(Wide a, Wide b, Wide c) {
    Solutions<Wide> found;
    const Wide discriminant = b * b - a * c;
    if (discriminant < 0) return found;
    const Wide larger = -(b + std::copysign(std::sqrt(discriminant), b));
    if (a != 0) found.add(larger / a);
    if (larger != 0) found.add(c / larger);
    return found;
}

}  // namespace

Solutions<double> apollonius_crossings(WeightedPoint a, WeightedPoint b, Point from, Point to) {
    Solutions<double> shares;
    if (from == to) return shares;
    if (a.weight < b.weight) std::swap(a, b);
    // Measured from the foot of the heavier point, around which the circle may be tiny.
    const WidePoint along = widened(to) - widened(from);
    const Wide foot = dot(widened(a.location) - widened(from), along) / dot(along, along);
    const WidePoint from_a = (widened(from) - widened(a.location)) + foot * along;
    const WidePoint from_b = (widened(from) - widened(b.location)) + foot * along;
    const Wide ratio = (Wide{b.weight} / a.weight) * (Wide{b.weight} / a.weight);
    for (const Wide step : roots((1 - ratio) * dot(along, along), dot(from_a, along) - ratio * dot(from_b, along),
                                 dot(from_a, from_a) - ratio * dot(from_b, from_b))) {
        if (foot + step > 0 && foot + step < 1) shares.add(static_cast<double>(foot + step));
    }
    return shares;
}

/// Inverting the plane about the heaviest point a turns its bisector with p (taken from a) into the circle
/// |p|²|y|² - 2p·y = (w_a / w_p)² - 1, which is of ordinary size whatever the weights. The difference of two such
/// circles is a line, and that is cut with the smaller circle.
Solutions<Point> apollonius_points(WeightedPoint a, WeightedPoint b, WeightedPoint c) {
    if (a.weight < b.weight) std::swap(a, b);
    if (a.weight < c.weight) std::swap(a, c);
    const auto level = [&](const WeightedPoint& other) {
        return (Wide{a.weight} - other.weight) * (Wide{a.weight} + other.weight) /
               (Wide{other.weight} * other.weight);
    };
    WidePoint p = widened(b.location) - widened(a.location);
    WidePoint q = widened(c.location) - widened(a.location);
    Wide p_level = level(b);
    Wide q_level = level(c);
    if ((p_level + 1) * dot(q, q) > (q_level + 1) * dot(p, p)) {
        std::swap(p, q);
        std::swap(p_level, q_level);
    }
    const WidePoint normal = Wide{2} * (dot(p, p) * q - dot(q, q) * p);
    Solutions<Point> sites;
    if (dot(normal, normal) == 0) return sites;
    const WidePoint foot = ((dot(q, q) * p_level - dot(p, p) * q_level) / dot(normal, normal)) * normal;
    const WidePoint along{-normal.y, normal.x};
    for (const Wide step : roots(dot(p, p) * dot(along, along), -dot(p, along),
                                 dot(p, p) * dot(foot, foot) - 2 * dot(p, foot) - p_level)) {
        const WidePoint inverted = foot + step * along;
        if (dot(inverted, inverted) < tolerances::least_length) continue;
        const WidePoint site = widened(a.location) + (1 / dot(inverted, inverted)) * inverted;
        sites.add({static_cast<double>(site.x), static_cast<double>(site.y)});
    }
    return sites;
}

}  // namespace nimby
