#include "nimby/algorithms/sieve/shortlist.hpp"

#include "nimby/algorithms/sieve/grid_search.hpp"

namespace nimby::sieve {
namespace {

/// Each level is at least this share of the one before. Among evenly spread points, one step brings
/// `gaps_per_step` times as many gaps, or somewhat more.
constexpr double level_step = 0.9;
constexpr double gaps_per_step = 5;
/// If the first search visits fewer squares than this share of the points, they lie in clusters, and the general
/// search needs no help to pass those over.
constexpr double least_share_of_squares = 0.02;
/// With more leaves than this in the first search, as on a lattice, nearly every square would be above the level.
constexpr std::size_t most_leaves = 2000;
constexpr int most_levels = 12;

/// The squares in which L exceeds a level, each with its optimum.
std::vector<search::Start> squares_above(double level, const Instance& instance, const PointIndex& index,
                                         const Patch& region, const SearchState& state) {
    std::vector<search::Start> starts;
    for (const NearTie& leaf : leaves_above(level, instance.metric(), index, region, state)) {
        const Box box =
            leaf.square.moved(instance.region().local_origin()).grown(instance.region().bounds().resolution());
        if (starts.empty() || starts.back().box != box) starts.push_back({box, leaf.value});
        starts.back().bound = std::max(starts.back().bound, leaf.value);
    }
    return starts;
}

}  // namespace

Result shortlist(const Instance& instance, search::Request request, const RunControl& control) {
    const kernels::Columns points = instance.protected_columns();
    const Point origin = instance.region().local_origin();
    const Patch region(instance.region().moved(-1.0 * origin).pieces());
    const PointIndex index(instance, origin, region.box(), control.threads());
    const SearchState fresh{.control = &control, .rounding = instance.least_weight() * region.box().resolution()};
    SearchState first = fresh;
    const double bound = search_grid(instance.metric(), index, region, first);

    PointList near;
    request.nearest_point = [&](Point site) {
        const Box local{site - origin, site - origin};
        near.resize(0);
        index.gather(local, index.corner_bound(local), near);
        return instance.point(instance.index_of_protected(
            near.id.at(kernels::corner_bound(instance.metric(), near.columns(), local).index)));
    };
    const bool uses_levels =
        first.leaves <= most_leaves &&
        static_cast<double>(first.boxes) >= least_share_of_squares * static_cast<double>(points.size);
    const double steps_to_skip = std::floor(std::log(request.shortlist.count) / std::log(gaps_per_step));
    double level = first.best.value * std::pow(level_step, steps_to_skip);
    for (int tries = 0; uses_levels && tries < most_levels && !control.stopped(); ++tries) {
        level *= level_step;
        request.starts = squares_above(level, instance, index, region, fresh);
        if (request.starts.size() < request.shortlist.count) continue;
        Result result = search::best_sites(instance, request, control);
        if (result.alternatives.size() == request.shortlist.count && result.alternatives.back().value > level &&
            !control.stopped())
            return result;
    }
    // Like all its own bounds, this one is given to the general search less what rounding can change.
    request.starts = {
        {instance.region().bounds(), bound - 2 * instance.least_weight() * Problem(instance).rounding()}};
    Result whole = search::best_sites(instance, request, control);
    if (!control.stopped() || whole.alternatives.size() > 1) return whole;
    return result_of(whole.status,
                     {instance.region().bounds().clamp(first.best.location + origin), first.best.value}, bound);
}

}  // namespace nimby::sieve
