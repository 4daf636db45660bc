// Local improvement from seed sites. Each distance is replaced by its tangent plane at the site, which is nowhere
// above it, so the linear program's best site is at least as good. That repeats until it gains nothing. White's
// bound then says how far from the optimum the result can be.
//
// Formulation: maximise L(x) = min w_j·d(x, p_j) over the region, in `l1`, `l2` or `linf`.
//
// Guarantee: none but that bound. The status is `feasible`.
//
// Source: White (1996). It is known here from the survey in Nadirler (2004), and not from the paper's own text.
#include "nimby/algorithms/bounds/bounds.hpp"
#include "nimby/algorithms/planar/box_distances.hpp"
#include "nimby/algorithms/planar/linear_maximin.hpp"
#include "nimby/algorithms/published/methods.hpp"

namespace nimby {
namespace {

/// The search from a seed ends at a step that raises L by no more than this share.
constexpr double least_gain = 1e-10;

constexpr int most_steps = 200;

Incumbent climb(const Task& task, std::span<const DemandPoint> points, const ConvexCell& piece, Point seed,
                Counters& counters) {
    const Metric metric = task.instance.metric();
    Incumbent local{seed, least_distance(metric, points, seed)};
    std::vector<Tangent> planes(points.size());
    for (int step = 0; step < most_steps && !task.control.should_stop(); ++step) {
        std::ranges::transform(points, planes.begin(), [&](const DemandPoint& point) {
            return tangent_of(metric, {point.location, point.weight}, local.location);
        });
        const double before = local.value;
        const auto site = linear_maximin(planes, local.location, piece, Form::dual, task.control, counters);
        if (site) local.offer(*site, least_distance(metric, points, *site));
        if (local.value <= before * (1 + least_gain)) break;
    }
    return local;
}

Result run_white_local(const Task& task) {
    const auto points = task.instance.protected_points();
    const auto& pieces = task.instance.region().pieces();
    const Patch region(pieces);
    const double bound = white_bound().evaluate(
        {task.instance, task.instance.metric(), region.box(), region, points, task.options, task.control});
    Incumbent best = first_incumbent(task.instance);
    Random random(task.control.seed());
    Counters counters;
    for (std::int64_t k = 0; k < task.options.integer("seeds") && !task.control.should_stop(); ++k) {
        const ConvexCell& piece = pieces[random.bits() % pieces.size()];
        const Incumbent local =
            climb(task, points, piece, Patch(std::vector(1, piece)).sample(6, random).back(), counters);
        best.offer(local.location, local.value);
        ++counters["seeds"];
        task.control.report(best.value, bound);
    }
    return result_of(task.control.status_or(Status::feasible), best, bound, counters);
}

}  // namespace

Method white_local_method() {
    return {.name = "white-local",
            .source = "White 1996",
            .summary = "Climbs from seed sites by linear programs. It proves nothing but White's bound.",
            .complexity = "O(N) for each step of each seed",
            .guarantee = Guarantee::none,
            .options = {OptionSpec::integer("seeds", "20", "the number of random sites to start from", 1)},
            .run = run_white_local};
}

}  // namespace nimby
