#include "nimby/algorithms/sieve/sieve.hpp"

#include "nimby/algorithms/sieve/grid_search.hpp"
#include "nimby/algorithms/sieve/near_ties.hpp"
#include "nimby/lib/model/exact_demand.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {
namespace {

/// With fewer points, a pass over them all costs nothing worth saving.
constexpr std::size_t least_points_for_nearest = 10'000;
/// The three nearest points are looked for within this multiple of L, in a box that is wider by the second factor
/// so that rounding leaves none out.
constexpr double reach_of_nearest = 2.5;
constexpr double box_margin = 1.1;
/// Where weights differ by this factor, the doubles around the site are tried too. One of them is taken if it
/// gains as much as so many steps away from the lightest point would.
constexpr double heavy_ratio = 16;
constexpr double least_gain_in_steps = 8;
/// With `exact`, a computed site is within a margin of the true one on each axis. So L is off by at most the
/// greatest weight times twice that margin, for the incumbent and for its rival alike, which makes four margins.
/// Every box within four times that is solved again in rationals, since a box too many only costs time.
constexpr double margins_per_tie = 16;

/// Rounding a site towards a heavy point costs that weight times the rounding. One of the doubles around the
/// site lies on the other side, where only the lighter points lose.
void round_away_from_heavy_points(Result& result, const Instance& instance, const sieve::PointIndex& index,
                                  Point origin) {
    if (instance.greatest_weight() < heavy_ratio * instance.least_weight()) return;
    const auto value_at = [&](Point site) { return index.least_distance(site - origin); };
    const Point centre = result.location;
    const double step = Box{centre, centre}.resolution();
    double reached = value_at(centre);
    for (const double across : {0, -1, 1, -2, 2}) {
        for (const double up : {0, -1, 1, -2, 2}) {
            const Point site = instance.region().bounds().clamp(centre + step * Point{across, up});
            const double value = value_at(site);
            if (value <= reached + least_gain_in_steps * instance.least_weight() * step) continue;
            reached = value;
            result.location = site;
        }
    }
    result.value = std::max(result.value, reached);
    result.bound = std::max(result.bound, reached);
}

/// Notes the three nearest points, if they are among a few around the site.
void note_nearest(Result& result, const Instance& instance, const sieve::PointIndex& index, Point origin) {
    constexpr std::size_t named = 3;
    constexpr std::size_t most_seen = 2000;
    const double reach = reach_of_nearest * result.value;
    const Point site = result.location - origin;
    sieve::PointList near;
    if (!index.gather_within(Box{site, site}.grown(box_margin * reach / instance.least_weight()), most_seen, near))
        return;
    std::vector<std::pair<double, std::size_t>> ranked;
    for (const std::uint32_t id : near.id) {
        const std::size_t i = instance.index_of_protected(id);
        const double away =
            instance.weight(i) * distance(instance.metric(), instance.location(i), result.location);
        if (away < reach) ranked.emplace_back(away, i);
    }
    if (ranked.size() < named) return;
    std::ranges::sort(ranked);
    result.known_nearest.first = result.location;
    for (const auto& [away, i] : std::span(ranked).first(named)) result.known_nearest.second.push_back(i);
}

}  // namespace

Result sieve_maximin(const Instance& instance, const RunControl& control, bool exact) {
    const Point origin = instance.region().local_origin();
    const Patch region(instance.region().moved(-1.0 * origin).pieces());
    const kernels::Columns points = instance.protected_columns();
    const sieve::PointIndex index(instance, origin, region.box(), control.threads());

    Box everything = instance.point_bounds();
    everything.include(instance.region().bounds());
    const double margin = tolerances::computed_site * everything.resolution();
    sieve::SearchState fresh{.control = &control, .rounding = instance.least_weight() * region.box().resolution()};
    if (exact)
        fresh.tie_margin =
            std::max(margins_per_tie * margin * instance.greatest_weight(), tolerances::least_length);
    sieve::SearchState state;
    double bound = infinity;
    std::optional<BasicCandidate<Rational>> optimum;
    for (const bool keeps_blocks : {exact && sieve::allows_exact_blocks(instance), false}) {
        state = fresh;
        state.keeps_blocks = keeps_blocks;
        bound = sieve::search_grid(instance.metric(), index, region, state);
        if (exact && !control.stopped()) optimum = sieve::decide_near_ties(instance, origin, margin, state);
        if (!exact || optimum || control.stopped()) break;
    }
    Result result = result_of(control.status_or(Status::optimal), state.best, bound,
                              {{"nodes", state.boxes + 1}, {"leaves", state.leaves}});
    result.location = instance.region().bounds().clamp(result.location + origin);
    if (optimum) {
        set_exact_optimum(result, *optimum);
        result.counters["near_ties"] = static_cast<double>(state.near_ties.size() + state.tied_blocks.size());
    } else {
        round_away_from_heavy_points(result, instance, index, origin);
    }
    if (points.size > least_points_for_nearest) note_nearest(result, instance, index, origin);
    return result;
}

}  // namespace nimby
