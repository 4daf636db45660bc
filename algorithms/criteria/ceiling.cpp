#include "nimby/algorithms/criteria/ceiling.hpp"
#include <tuple>

namespace nimby::general {
namespace {

/// In a polygon that is narrower than this share of its length, a slope across it would be mostly rounding error.
constexpr double thin_share = 1e-7;

/// The mean gradient, by Green's theorem, of a function that runs straight between its values at the vertices.
Point mean_gradient(const ConvexCell& polygon, const VertexValues& values) {
    double doubled_area = 0;
    Point flux;
    std::size_t farthest = 0;
    double longest = 0;
    for (std::size_t k = 0, before = polygon.size() - 1; k < polygon.size(); before = k++) {
        const Point edge = polygon[k] - polygon[before];
        const Point away = polygon[k] - polygon[0];
        doubled_area += cross(polygon[before] - polygon[0], away);
        flux = flux + ((values[k] - values[0]) + (values[before] - values[0])) * Point{edge.y, -edge.x};
        if (dot(away, away) > longest) std::tie(farthest, longest) = std::pair(k, dot(away, away));
    }
    if (std::abs(doubled_area) > thin_share * longest) return (1 / doubled_area) * flux;
    return longest == 0 ? Point{} : ((values[farthest] - values[0]) / longest) * (polygon[farthest] - polygon[0]);
}

}  // namespace

void Ceiling::cover(const ConvexCell& polygon, const VertexValues& values) {
    if (std::ranges::any_of(values, [](double value) { return !(value < infinity); })) return;
    Tangent plane{-infinity, mean_gradient(polygon, values)};
    if (!std::isfinite(plane.gradient.x + plane.gradient.y)) plane.gradient = {};
    for (std::size_t k = 0; k < polygon.size(); ++k)
        plane.value = std::max(plane.value, values[k] - dot(plane.gradient, polygon[k] - anchor));
    planes.push_back(plane);
}

void Ceiling::cap(double height) {
    if (height < infinity) planes.push_back({height, {}});
}

void Ceiling::add(const Ceiling& other, double weight) {
    decltype(planes) sums;
    for (const Tangent& plane : planes) {
        for (const Tangent& term : other.planes)
            sums.push_back({plane.value + weight * term.value, plane.gradient + weight * term.gradient});
    }
    planes = std::move(sums);
}

namespace {

/// As `clip_by`, but a polygon that lies wholly inside is not copied.
template <class Excess>
void keep_where(ConvexCell& polygon, const Excess& excess) {
    if (std::ranges::any_of(polygon, [&](Point vertex) { return !(excess(vertex) <= 0); }))
        polygon = clip_by(polygon, excess, std::identity());
}

}  // namespace

ConvexCell part_reaching(ConvexCell polygon, const Ceiling& ceiling, double level) {
    for (const Tangent& plane : ceiling.planes)
        keep_where(polygon, [&](Point vertex) { return level - ceiling.height(plane, vertex); });
    return polygon;
}

ConvexCell part_under(const ConvexCell& polygon, const Ceiling& ceiling, double level) {
    if (ceiling.planes.empty() || polygon.empty()) return {};
    const Point centre = Extent(polygon).centre;
    const Tangent& lowest = *std::ranges::min_element(
        ceiling.planes, {}, [&](const Tangent& plane) { return ceiling.height(plane, centre); });
    return clip_by(polygon, [&](Point vertex) { return ceiling.height(lowest, vertex) - level; }, std::identity());
}

ConvexCell facet_of(ConvexCell polygon, const Ceiling& ceiling, const Tangent& plane) {
    for (const Tangent& other : ceiling.planes) {
        if (other.value == plane.value && other.gradient == plane.gradient) continue;
        const Tangent excess{plane.value - other.value, plane.gradient - other.gradient};
        keep_where(polygon, [&](Point vertex) { return ceiling.height(excess, vertex); });
    }
    return polygon;
}

Point highest_site(const ConvexCell& polygon, const Ceiling& ceiling) {
    Point best = Extent(polygon).centre;
    double highest = ceiling.at(best);
    for (const Tangent& plane : ceiling.planes) {
        for (const Point vertex : facet_of(polygon, ceiling, plane)) {
            if (const double height = ceiling.at(vertex); height > highest)
                std::tie(best, highest) = std::pair(vertex, height);
        }
    }
    return best;
}

Extent::Extent(const ConvexCell& polygon) {
    for (const Point vertex : polygon) centre = centre + (vertex - polygon[0]);
    centre = polygon[0] + (1 / static_cast<double>(polygon.size())) * centre;
    for (const Point vertex : polygon) radius = std::max(radius, dot(vertex - centre, vertex - centre));
    radius = std::sqrt(radius);
}

bool Crease::crosses(const ConvexCell& polygon, double margin) const {
    return std::ranges::any_of(polygon, [&](Point vertex) { return side_of(vertex) > margin; }) &&
           std::ranges::any_of(polygon, [&](Point vertex) { return side_of(vertex) < -margin; });
}

std::array<ConvexCell, 2> Crease::parts_of(const ConvexCell& polygon) const {
    return {clip_by(
                polygon, [&](Point vertex) { return side_of(vertex); }, std::identity()),
            clip_by(polygon, [&](Point vertex) { return -side_of(vertex); }, std::identity())};
}

}  // namespace nimby::general
