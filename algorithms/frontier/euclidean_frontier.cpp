// The frontier of L against W in `l2`, as single sites to a proven gap. It serves the regions of `ibsss` and
// `decide`; trade_off.hpp gives `frontier` its chords.
//
// Boxes are taken in order of a lower bound on W, which a tangent plane gives. A box is dropped when a known site
// is within the gap of both its bounds, and is otherwise tried at one site and halved.
//
// Guarantee: for every feasible site there is one here whose L is less by at most the gap times the greatest L,
// and whose W is at most 1 + gap times as much.
#include <map>

#include "nimby/algorithms/convex/euclidean_objectives.hpp"
#include "nimby/algorithms/frontier/frontier_sieve.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {
namespace {

/// A lower bound on W everywhere. Evaluating W takes O(N), so a box keeps its parent's plane for as long as it
/// can.
struct AffineBound {
    Point anchor;
    Tangent tangent;

    double operator()(Point site) const { return tangent.value + dot(tangent.gradient, site - anchor); }
};

struct Node {
    Patch patch;
    AffineBound plane;
};

/// The cheapest of the sites that tie for the greatest L, as on a lattice. The search to a gap comes near it but
/// never reaches it, so any other of them would stay on the frontier, although it is dominated.
RatedSite cheapest_tie(const FrontierSieve& sieve, const Patch& patch, RatedSite top, double rounding,
                       const RunControl& control) {
    const double floor = top.least - rounding;
    // Two ties in a box of this size have about the same cost.
    const double least_side =
        top.least / (64 * sieve.instance().greatest_weight()) + tolerances::moved_site * patch.box().resolution();
    std::multimap<double, Patch> queue{{0, patch}};
    while (!queue.empty() && queue.begin()->first < top.total && !control.should_stop()) {
        const Patch part = std::move(queue.extract(queue.begin()).mapped());
        const Box& box = part.box();
        if (!box.contains(top.location)) {
            const Incumbent tie = sieve.farthest_in(part, control, floor).first;
            if (tie.value <= floor) continue;
            if (const RatedSite rated = sieve.rate(tie.location); rated.total < top.total) top = rated;
        }
        if (box.longer_side() <= least_side) continue;
        for (const Box& half : box.split(box.longer_axis(), box.centre()[box.longer_axis()])) {
            auto child = part.part(half);
            if (child && sieve.index().corner_bound(child->box(), floor) > floor) {
                const double cost = sieve.cost().least_in(*child);
                queue.emplace(cost, std::move(*child));
            }
        }
    }
    return top;
}

}  // namespace

/// Boxes are taken in order of their least W, and dropped when a known site is within the gap of their best.
Frontier euclidean_frontier(const FrontierSieve& sieve, const Patch& patch, const RatedSite& top,
                            const RunControl& control, double tolerance) {
    const Instance& instance = sieve.instance();
    std::vector<WeightedPoint> points;
    for (std::size_t i = 0; i < instance.size(); ++i)
        points.push_back({instance.location(i), instance.service_weight(i)});
    Envelope sites(instance);
    sites.insert(cheapest_tie(sieve, patch, top, sites.level_tolerance(top.least), control));
    const Result cheapest = euclidean_minimum(Objective::minsum, Region::from_pieces(patch.pieces()), points,
                                              control.quiet(), tolerances::convex_gap);
    sites.insert(sieve.rate(cheapest.location));

    // An outcome whose L is at most this is within `share` of the gap of a known site, if its W is at least
    // `cost`.
    const auto threshold_at = [&](double cost, double share) {
        return sites.level_at(std::max(cost * (1 + share * tolerance), cheapest.value)) +
               share * tolerance * top.least;
    };
    // No point is nearer than L/w, so W ≥ L·Σ v/w. Where a single place is served, that holds with equality over a
    // whole area, which no bound on L and W apart would ever discard.
    double price = 0;
    for (std::size_t i = 0; i < instance.size(); ++i) price += instance.service_weight(i) / instance.weight(i);
    const auto reach_from = [&](double cost, double greatest) {
        double level = threshold_at(cost, 1);
        for (; level < greatest && level * price > cost; level = threshold_at(cost, 1)) cost = level * price;
        return level;
    };
    std::vector<std::pair<double, Node>> at_once;
    std::multimap<double, Node> queue{
        {cheapest.bound, {patch, {cheapest.location, euclidean_total(points, cheapest.location)}}}};
    double nodes = 0;
    double evaluations = 0;
    while (!(queue.empty() && at_once.empty()) && !control.should_stop()) {
        if (at_once.empty()) {
            auto next = queue.extract(queue.begin());
            control.report(sites.level_at(next.key()), top.least);
            at_once.emplace_back(next.key(), std::move(next.mapped()));
        }
        auto [least_cost, node] = std::move(at_once.back());
        at_once.pop_back();
        auto& [part, plane] = node;
        const Box box = part.box();
        ++nodes;
        const double threshold = reach_from(least_cost, top.least);
        if (top.least <= threshold || sieve.index().corner_bound(box, threshold) <= threshold) continue;

        const Point site = part.site();
        const double to_beat = threshold_at(std::max(plane(site), least_cost), 0.5);
        const double least = sieve.index().least_distance(site, to_beat);
        if (least > to_beat) {
            plane = {site, euclidean_total(points, site)};
            sites.insert({{least, plane.tangent.value}, site});
            ++evaluations;
        }
        if (box.longer_side() <= tolerances::moved_site * patch.box().resolution()) continue;
        // Where the bound by `price` is tight, going deep first finds the sites that let it discard the rest.
        const bool is_tight = plane.anchor == site && plane(site) <= least * price * (1 + tolerance / 4);
        for (const Box& half : box.split(box.longer_axis(), box.centre()[box.longer_axis()])) {
            auto child = part.part(half);
            if (!child) continue;
            const auto corners = child->box().corners();
            const double cost = std::max(least_cost, plane(std::ranges::min(corners, {}, plane)));
            if (is_tight || !at_once.empty()) {
                at_once.emplace_back(cost, Node{std::move(*child), plane});
            } else {
                queue.emplace(cost, Node{std::move(*child), plane});
            }
        }
    }
    return {.status = Status::within_tolerance,
            .segments = sites.segments(),
            .gap = tolerance,
            .bound = {top.least, cheapest.bound},
            .counters = {{"nodes", nodes}, {"evaluations", evaluations}}};
}

}  // namespace nimby
