#include "nimby/algorithms/convex/euclidean_objectives.hpp"

#include <queue>

#include "nimby/lib/geometry/predicates.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {
namespace {

/// The sine of the least angle at which two edges are extended to their crossing. The crossing of flatter ones is
/// lost in rounding, and the bound of the whole box stands in for it.
constexpr double least_turn = 1e-7;

double norm(Point vector) {
    return std::sqrt(dot(vector, vector));
}

Tangent euclidean_greatest(std::span<const WeightedPoint> points, Point site) {
    Tangent greatest;
    for (const WeightedPoint& point : points) {
        const double away = norm(site - point.location);
        if (point.weight * away > greatest.value)
            greatest = {point.weight * away, (point.weight / away) * (site - point.location)};
    }
    return greatest;
}

struct Remnant {
    ConvexCell cell;
    double bound = 0;  ///< No site in it has a lower value.
};

/// The sites where an optimum may sit exactly although the cuts only close in on it.
std::vector<Point> sharp_sites(Objective objective, const Region& region, std::span<const WeightedPoint> points,
                               Point site) {
    if (points.empty()) return {};
    if (objective == Objective::minsum) {
        const auto nearest =
            std::ranges::min_element(points, {}, [&](const auto& point) { return norm(point.location - site); });
        return {region.closest_point(nearest->location)};
    }
    const auto reach = [&](const WeightedPoint& point) { return point.weight * norm(point.location - site); };
    const WeightedPoint first = *std::ranges::max_element(points, {}, reach);
    const WeightedPoint opposite = *std::ranges::max_element(points, {}, [&](const WeightedPoint& point) {
        return dot(point.location - site, first.location - site) < 0 ? reach(point) : 0;
    });
    const double share = opposite.weight / (first.weight + opposite.weight);
    return {region.closest_point(first.location),
            region.closest_point(between(first.location, opposite.location, share))};
}

}  // namespace

Tangent euclidean_total(std::span<const WeightedPoint> points, Point site) {
    CompensatedSum total;
    Point gradient;
    double weight_here = 0;
    for (const WeightedPoint& point : points) {
        const double away = norm(site - point.location);
        total.add(point.weight * away);
        if (away > 0) gradient = gradient + (point.weight / away) * (site - point.location);
        if (away == 0) weight_here += point.weight;
    }
    return {total.value(),
            norm(gradient) <= weight_here ? Point{} : (1 - weight_here / norm(gradient)) * gradient};
}

Result euclidean_minimum(Objective objective, const Region& region, std::span<const WeightedPoint> points,
                         const RunControl& control, double tolerance) {
    const bool is_sum = objective == Objective::minsum;
    const double gap = is_sum ? tolerance : tolerances::two_distances;
    const auto tangent_at = is_sum ? euclidean_total : euclidean_greatest;
    std::vector<Remnant> remnants;
    for (const ConvexCell& piece : region.pieces()) remnants.push_back({piece});
    Candidate best{{}, infinity};
    double bound = infinity;
    double cuts = 0;
    while (!remnants.empty() && (cuts == 0 || !control.should_stop())) {
        const auto lowest = std::ranges::min_element(remnants, {}, &Remnant::bound);
        control.report(best.value, lowest->bound);
        const Point site = centroid(lowest->cell);
        const auto [value, gradient] = tangent_at(points, site);
        ++cuts;
        if (value < best.value) best = {site, value};
        const auto plane = [&, at_site = value, slope = gradient](Point vertex) {
            return at_site + dot(slope, vertex - site);
        };
        const ConvexCell before = lowest->cell;
        for (Remnant& remnant : remnants) {
            remnant.cell = clip_by(
                remnant.cell, [&](Point vertex) { return plane(vertex) - best.value * (1 - gap); },
                [](Point vertex) { return vertex; });
            if (!remnant.cell.empty())
                remnant.bound = std::max(remnant.bound, plane(std::ranges::min(remnant.cell, {}, plane)));
        }
        // A piece that rounding keeps from shrinking is as well known as doubles allow.
        const double noise = 4 * norm(gradient) * std::max(region.bounds().resolution(), tolerances::least_length);
        if (!lowest->cell.empty() && (lowest->cell == before || lowest->bound >= best.value - noise)) {
            bound = std::min(bound, lowest->bound);
            lowest->cell.clear();
        }
        std::erase_if(remnants, [](const Remnant& remnant) { return remnant.cell.empty(); });
    }
    bound = std::min(bound, best.value * (1 - gap));
    for (const Remnant& remnant : remnants) bound = std::min(bound, remnant.bound);
    for (const Point site : sharp_sites(objective, region, points, best.location)) {
        if (const double value = tangent_at(points, site).value; value <= best.value) best = {site, value};
    }
    const Status status = control.status_or(is_sum ? Status::within_tolerance : Status::optimal);
    return {status,
            best.location,
            best.value,
            status == Status::optimal ? best.value : std::min(bound, best.value),
            {{"cuts", cuts}}};
}

/// Branch and bound over runs of hull vertices. A run lies in the triangle of its two ends and the crossing of its
/// first and last edges, and the convex W is greatest at a corner of that triangle.
Result euclidean_maxisum(const Region& region, std::span<const WeightedPoint> points, const RunControl& control) {
    std::vector<Point> vertices;
    for (const ConvexCell& piece : region.pieces()) vertices.insert(vertices.end(), piece.begin(), piece.end());
    const ConvexCell hull = convex_hull(std::move(vertices));
    const auto vertex = [&](std::size_t k) { return hull[k % hull.size()]; };
    Incumbent best;
    double evaluations = 0;
    const auto value_at = [&](Point site) {
        ++evaluations;
        return euclidean_total(points, site).value;
    };
    double box_bound = 0;
    for (const Point corner : region.bounds().corners()) box_bound = std::max(box_bound, value_at(corner));

    std::priority_queue<std::tuple<double, std::size_t, std::size_t>> runs;
    const auto add_run = [&](std::size_t first, std::size_t last) {
        if (last - first < 2) return;
        const Point out = vertex(first + 1) - vertex(first);
        const Point in = vertex(last) - vertex(last - 1);
        const Point chord = vertex(last) - vertex(first);
        const bool has_apex = cross(out, in) > least_turn * norm(out) * norm(in) && last - first > 2;
        runs.emplace(has_apex ? value_at(vertex(first) + (cross(chord, in) / cross(out, in)) * out) : box_bound,
                     first, last);
    };
    best.offer(hull[0], value_at(hull[0]));
    add_run(0, hull.size());
    while (!runs.empty() && std::get<0>(runs.top()) > best.value && !control.should_stop()) {
        const auto [bound, first, last] = runs.top();
        runs.pop();
        control.report(best.value, bound);
        const std::size_t middle = (first + last) / 2;
        best.offer(hull[middle], value_at(hull[middle]));
        add_run(first, middle);
        add_run(middle, last);
    }
    return result_of(control.status_or(Status::optimal), best, runs.empty() ? 0 : std::get<0>(runs.top()),
                     {{"evaluations", evaluations}});
}

}  // namespace nimby
