// Mehrez, Sinuany-Stern and Stulman's model: minimise a·M - b·L in rectilinear distance, where M is the greatest
// weighted distance and L the least.
//
// Where one town is nearest and M is linear, the objective is concave. So an optimum lies where bisectors meet
// each other or the boundary, whatever a and b are. The steps:
//
// 1. Keep the part of each bisector along which its two towns are the nearest, or are the farthest.
// 2. Take the ends of those parts and of the region's edges, their crossings, and the sites on them where M bends.
// 3. Eliminate each candidate that others beat for all weights. Each that is left is optimal for one range of
//    them.
//
// Guarantee: optimal to rounding error.
//
// Source: Mehrez, Sinuany-Stern and Stulman (1983). It is known here from the survey in Nadirler (2004), and not
// from the paper's own text.
#include "nimby/algorithms/planar/bisectors.hpp"
#include "nimby/algorithms/planar/convex_chain.hpp"
#include "nimby/algorithms/planar/rectilinear_problem.hpp"
#include "nimby/algorithms/planar/tangent.hpp"
#include "nimby/algorithms/published/methods.hpp"

namespace nimby {
namespace {

/// Two distances tie if they differ by no more than this share, and a site this share of the region's size outside
/// it is drawn in.
constexpr double tie_share = 1e-12;
constexpr double near_share = 1e-9;
/// M has at most four slopes for each weight, and each halving of the search for its bends parts them.
constexpr int deepest_bend = 60;

using Towns = std::vector<WeightedPoint>;
using Edges = std::vector<LineSegment>;

/// The shares along an edge at which a town's weighted distance is at most the line between two levels.
Interval where_within(const WeightedPoint& town, const LineSegment& edge, double start, double end) {
    Interval shares{0, 1};
    for (const Point signs : {Point{1, 1}, Point{1, -1}, Point{-1, 1}, Point{-1, -1}}) {
        const double before = town.weight * dot(signs, edge.from - town.location) - start;
        const double after = town.weight * dot(signs, edge.to - town.location) - end;
        if (before > 0 && after > 0) return {1, 0};
        if (before > 0) shares.low = std::max(shares.low, before / (before - after));
        if (after > 0) shares.high = std::min(shares.high, before / (before - after));
    }
    return shares;
}

/// The parts of an edge on which no town is nearer than the one, or else none is farther.
std::vector<Interval> where_extreme(const Towns& towns, const WeightedPoint& one, const LineSegment& edge,
                                    bool is_nearest) {
    const double start = rectilinear_distance(one, edge.from);
    const double end = rectilinear_distance(one, edge.to);
    const double margin = (is_nearest ? -tie_share : tie_share) * std::max(start, end);
    std::vector<Interval> parts{{0, 1}};
    for (std::size_t k = 0; k < towns.size() && !parts.empty(); ++k) {
        const auto [low, high] = where_within(towns[k], edge, start + margin, end + margin);
        if (is_nearest && low > high) continue;
        for (const Interval& part : std::exchange(parts, {})) {
            if (!is_nearest) parts.push_back({std::max(part.low, low), std::min(part.high, high)});
            if (is_nearest && low > part.low) parts.push_back({part.low, std::min(part.high, low)});
            if (is_nearest && high < part.high) parts.push_back({std::max(part.low, high), part.high});
        }
        std::erase_if(parts, [](const Interval& part) { return part.low > part.high; });
    }
    return parts;
}

Edges extreme_bisectors(const Towns& towns, const Box& bounds, bool is_nearest, const RunControl& control) {
    Edges edges;
    for (std::size_t i = 0; i < towns.size() && !control.should_stop(); ++i) {
        for (std::size_t j = 0; j < i && (j % 1024 != 0 || !control.should_stop()); ++j) {
            if (towns[i].location == towns[j].location) continue;
            for (const ConvexCell& part : rectilinear_bisector(towns[i], towns[j], bounds)) {
                for_each_edge(part, [&](Point from, Point to) {
                    const LineSegment edge{from, to};
                    for (const auto& [low, high] : where_extreme(towns, towns[i], edge, is_nearest))
                        edges.push_back({edge.at(low), edge.at(high)});
                });
            }
        }
    }
    return edges;
}

Tangent greatest_at(const Towns& towns, Point site) {
    Tangent greatest;
    for (const WeightedPoint& town : towns) {
        if (rectilinear_distance(town, site) > greatest.value) greatest = tangent_of(Metric::l1, town, site);
    }
    return greatest;
}

/// M is convex, so between two sites it bends where their tangents meet, or on both sides of that.
void add_bends(const Towns& towns, const LineSegment& edge, int depth, std::vector<Point>& sites) {
    const Tangent first = greatest_at(towns, edge.from);
    const Tangent last = greatest_at(towns, edge.to);
    const Point along = edge.to - edge.from;
    const double above_first = last.value - first.value - dot(first.gradient, along);
    const double above_last = first.value - last.value + dot(last.gradient, along);
    if (depth == 0 || std::min(above_first, above_last) <= tie_share * std::max(first.value, last.value)) return;
    const Point bend = edge.at(above_last / (above_first + above_last));
    sites.push_back(bend);
    add_bends(towns, {edge.from, bend}, depth - 1, sites);
    add_bends(towns, {bend, edge.to}, depth - 1, sites);
}

void add_crossings(const Edges& some, const Edges& others, std::vector<Point>& sites) {
    for (const LineSegment& a : some) {
        for (const LineSegment& b : others) {
            const double turn = cross(a.to - a.from, b.to - b.from);
            if (turn == 0) continue;
            const double on_a = cross(b.from - a.from, b.to - b.from) / turn;
            const double on_b = cross(b.from - a.from, a.to - a.from) / turn;
            if (std::min(on_a, on_b) >= 0 && std::max(on_a, on_b) <= 1) sites.push_back(b.at(on_b));
        }
    }
}

Result run_mehrez(const Task& task) {
    const RectilinearProblem problem(task.instance, RectilinearProblem::Points::all);
    Towns guarded;
    Towns served;
    std::vector<Point> sites;
    for (const auto& [location, weight, service_weight] : problem.points) {
        if (weight < infinity) guarded.push_back({location, weight});
        if (service_weight > 0) served.push_back({location, service_weight});
    }
    const Box& bounds = problem.region.bounds();
    Edges boundary;
    for_each_boundary_edge(problem.region, [&](Point from, Point to) { boundary.push_back({from, to}); });
    const Edges nearest = extreme_bisectors(guarded, bounds, true, task.control);
    const Edges farthest = extreme_bisectors(served, bounds, false, task.control);
    for (const Edges* edges : {&std::as_const(boundary), &nearest, &farthest}) {
        for (const LineSegment& edge : *edges) {
            sites.insert(sites.end(), {edge.from, edge.to});
            if (edges != &farthest && !task.control.should_stop()) add_bends(served, edge, deepest_bend, sites);
        }
    }
    add_crossings(nearest, farthest, sites);
    add_crossings(nearest, boundary, sites);
    add_crossings(farthest, boundary, sites);
    // M is also creased at the town itself, which counts where that town is the farthest even from itself.
    if (!served.empty()) sites.push_back(served.front().location);

    std::vector<RatedSite> candidates;
    for (std::size_t k = 0; k < sites.size() && (candidates.empty() || !task.control.should_stop()); ++k) {
        const Point inside = problem.region.closest_point(sites[k]);
        if (distance(Metric::l1, inside, sites[k]) > near_share * bounds.longer_side() + bounds.resolution())
            continue;
        const Point site = problem.restored(inside);
        candidates.push_back(
            {{least_distance(task.instance, site), evaluate(task.instance, Objective::minimax, site)}, site});
    }
    const std::vector<RatedSite> chain = convex_chain(candidates);
    const auto cost_of = [&](const RatedSite& site) {
        return task.goal->weight_of("minimax") * site.total - task.goal->weight_of("maximin") * site.least;
    };
    const RatedSite best = std::ranges::min(chain, {}, cost_of);
    Result result{task.control.status_or(Status::optimal),
                  best.location,
                  cost_of(best),
                  task.control.stopped() ? -infinity : cost_of(best),
                  {{"candidates", candidates.size()}, {"eliminated", candidates.size() - chain.size()}}};
    // Two neighbours tie at the weight λ for which λ·ΔM = (1 - λ)·ΔL.
    double from = 0;
    for (std::size_t k = chain.size(); k-- > 0 && !task.control.stopped();) {
        const double gain = k == 0 ? 1 : chain[k].least - chain[k - 1].least;
        const double to = k == 0 ? 1 : gain / (gain + chain[k].total - chain[k - 1].total);
        if (to <= from + near_share) continue;
        result.weight_ranges.push_back(
            {{std::exchange(from, to), to}, chain[k].location, {chain[k].total, chain[k].least}});
    }
    if (!result.weight_ranges.empty()) result.weight_ranges.back().weights.high = 1;
    return result;
}

}  // namespace

Method mehrez_method() {
    return {
        .name = "mehrez",
        .source = "Mehrez, Sinuany-Stern and Stulman 1983",
        .summary =
            "For a mix of minimax and maximin: tries where bisectors meet, and gives the ranges of the weight.",
        .complexity = "O(N^2) bisectors, each tested in O(N) at worst",
        .scope = {.objectives = {Objective::other_minimum},
                  .metrics = {Metric::l1, Metric::linf},
                  .further =
                      [](const Problem& /*problem*/, const Goal& goal) {
                          return goal.mixes("minimax", "maximin") ? "" : "needs a mix of minimax and maximin";
                      }},
        .run = run_mehrez};
}

}  // namespace nimby
