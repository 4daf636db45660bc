#include <map>

#include "nimby/algorithms/convex/euclidean_objectives.hpp"
#include "nimby/algorithms/frontier/frontier_sieve.hpp"

namespace nimby {
namespace {

/// A lower bound on W everywhere. Evaluating W takes O(N), so a box keeps its parent's plane for as long as it
/// can.
struct Plane {
    Point anchor;
    Tangent tangent;

    double operator()(Point site) const { return tangent.value + dot(tangent.gradient, site - anchor); }
};

struct Node {
    Patch patch;
    Plane plane;
};

}  // namespace

/// Boxes are taken in order of their least W, and dropped when a known site is within the gap of their best.
Frontier euclidean_frontier(const FrontierSieve& sieve, const Patch& patch, const RatedSite& top,
                            const RunControl& control, double tolerance) {
    const Instance& instance = sieve.instance();
    std::vector<WeightedPoint> points;
    for (std::size_t i = 0; i < instance.size(); ++i)
        points.push_back({instance.location(i), instance.service_weight(i)});
    Envelope sites(instance);
    sites.insert(top);
    const Result cheapest =
        euclidean_minimum(Objective::minsum, Region::from_pieces(patch.pieces()), points, control.quiet(), 1e-12);
    sites.insert(sieve.rate(cheapest.location));

    // An outcome whose L is at most this is within `share` of the gap of a known site, if its W is at least
    // `cost`.
    const auto threshold_at = [&](double cost, double share) {
        return sites.level_at(std::max(cost * (1 + share * tolerance), cheapest.value)) +
               share * tolerance * top.least;
    };
    std::multimap<double, Node> queue{
        {cheapest.bound, {patch, {cheapest.location, euclidean_total(points, cheapest.location)}}}};
    Counters counters;
    while (!queue.empty() && !control.should_stop()) {
        auto next = queue.extract(queue.begin());
        auto& [part, plane] = next.mapped();
        const Box box = part.box();
        ++counters["nodes"];
        control.report(sites.level_at(next.key()), top.least);
        const double threshold = threshold_at(next.key(), 1);
        if (top.least <= threshold || sieve.index().least_farthest(box, threshold) <= threshold) continue;

        const Point site = part.site();
        const double to_beat = threshold_at(std::max(plane(site), next.key()), 0.5);
        if (const double least = sieve.index().least_farthest({site, site}, to_beat); least > to_beat) {
            plane = {site, euclidean_total(points, site)};
            sites.insert({{least, plane.tangent.value}, site});
            ++counters["evaluations"];
        }
        if (box.longer_side() <= 4 * patch.box().resolution()) continue;
        for (const Box& half : box.split(box.longer_axis(), box.centre()[box.longer_axis()])) {
            auto child = part.part(half);
            if (!child) continue;
            const auto corners = child->box().corners();
            const double cost = std::max(next.key(), plane(std::ranges::min(corners, {}, plane)));
            queue.emplace(cost, Node{std::move(*child), plane});
        }
    }
    return {.status = Status::within_tolerance,
            .segments = sites.segments(),
            .gap = tolerance,
            .bound = {top.least, cheapest.bound},
            .counters = counters};
}

}  // namespace nimby
