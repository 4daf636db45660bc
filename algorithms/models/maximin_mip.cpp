#include "nimby/algorithms/models/maximin_mip.hpp"

#include "nimby/algorithms/framework/bound_set.hpp"
#include "nimby/algorithms/models/site_model.hpp"
#include "nimby/algorithms/models/tolerances.hpp"
#include "nimby/algorithms/planar/box_distances.hpp"
#include "nimby/algorithms/planar/rectilinear_problem.hpp"
#include "nimby/solvers/mip/branch_and_bound.hpp"

namespace nimby {
namespace {

/// A site that is this much worse than the solver says shows that rounding has misled the solver.
constexpr double trusted_error = 1e-6;

Result run_maximin_mip(const Task& task) {
    ModelSettings settings = model_settings(task);
    if (task.objective == Objective::minsum) return minsum_by_lp(task.instance, settings.strategy, task.control);
    const auto points = task.instance.protected_points();
    if (points.size() > most_model_points)
        refuse("the method mip takes at most {} points; sieve takes any number", most_model_points);
    const Patch region(task.instance.region().pieces());
    settings.lower_bound =
        BoundSet(task, "lower-bound", Bound::Kind::lower)(region, points) * (1 - model_tolerances::cutoff) -
        region.box().resolution();
    const BoundSet upper_bounds(task, "bound");
    settings.upper_bound = upper_bounds(region, points) * (1 + model_tolerances::cost);
    Result result = maximin_by_mip(task.instance, settings, task.control);
    add_to(result.counters, upper_bounds.counters());
    if (result.status == Status::optimal && result.value < settings.lower_bound)
        refuse("the lower bound is above the optimum, so it is not valid");
    if (std::isfinite(settings.lower_bound)) result.counters["lower_bound"] = settings.lower_bound;
    if (std::isfinite(settings.upper_bound)) result.counters["upper_bound"] = settings.upper_bound;
    return result;
}

}  // namespace

OptionSpecs model_options() {
    return mip::strategy_options() +
           OptionSpecs{OptionSpec::positive("big-m", "", "M; by default the smallest valid one")};
}

OptionSpec thesis_preset_option() {
    const OptionSpecs all = mip::strategy_options();
    OptionSpec preset = *std::ranges::find(all, "preset", &OptionSpec::name);
    preset.fallback = "combination3";
    return preset;
}

ModelSettings model_settings(const Task& task) {
    return {mip::strategy_from(task.options, task.registry.rules),
            task.options.has("big-m") ? std::optional(task.options.number("big-m")) : std::nullopt};
}

Result maximin_by_mip(const Instance& instance, const ModelSettings& settings, const RunControl& control) {
    const RectilinearProblem problem(instance);
    const auto value_at = [&](Point site) { return least_distance(Metric::l1, problem.points, site); };
    const auto& pieces = problem.region.pieces();
    Incumbent best{pieces[0][0], value_at(pieces[0][0])};
    mip::Strategy strategy = settings.strategy;
    Counters counters{{"nodes", 0}, {"iterations", 0}};
    Status status = problem.points.size() > most_model_points ? Status::memory_limit : Status::optimal;
    double bound = settings.lower_bound;
    for (const ConvexCell& piece : pieces) {
        double piece_bound =
            std::min(settings.upper_bound, corner_bound(Metric::l1, problem.points, bounding_box(piece)));
        if (counters["nodes"] >= settings.strategy.node_limit) status = Status::node_limit;
        if (!stopped_early(status) && !control.should_stop()) {
            SiteModel built = SiteModel::maximin(problem.points, piece, settings.big_m);
            built.model.columns[built.least_column].bounds.upper = settings.upper_bound / built.least_unit;
            const double to_beat =
                std::max(settings.lower_bound, &piece == pieces.data() ? -infinity : best.value);
            if (to_beat > -infinity) strategy.cutoff = to_beat / built.least_unit;
            strategy.node_limit = settings.strategy.node_limit - counters["nodes"];
            const mip::Solution solution =
                mip::solve(built.model, strategy, control.in_units_of(built.least_unit));
            add_to(counters, solution.counters);
            if (solution.status != Status::optimal && solution.status != Status::infeasible)
                status = solution.status;
            // The model always has a solution, so only a cutoff may leave none.
            if (solution.status == Status::infeasible && !strategy.cutoff) status = Status::numerical_trouble;
            if (solution.values) {
                const Point site = built.site(*solution.values);
                best.offer(site, value_at(site));
                if (value_at(site) <
                    (solution.objective * (1 - trusted_error) - model_tolerances::zero_level) * built.least_unit)
                    status = Status::numerical_trouble;
            }
            if (status != Status::numerical_trouble)
                piece_bound = std::min(piece_bound, solution.bound * built.least_unit);
        }
        bound = std::max(bound, piece_bound);
    }
    Result result =
        result_of(control.status_or(status), {problem.restored(best.location), best.value}, bound, counters);
    result.bound = std::max(result.bound, settings.lower_bound);
    return result;
}

Result minsum_by_lp(const Instance& instance, const mip::Strategy& strategy, const RunControl& control) {
    if (instance.size() > 10 * most_model_points)
        refuse("the minsum model takes at most {} points; sieve takes any number", 10 * most_model_points);
    const RectilinearProblem problem(instance, RectilinearProblem::Points::all);
    Result result{.location = instance.region().pieces()[0][0]};
    result.value = total_distance(instance, result.location);
    for (const ConvexCell& piece : problem.region.pieces()) {
        if (control.should_stop()) break;
        const SiteModel built = SiteModel::minsum(problem.points, piece);
        const mip::Solution solution = mip::solve(built.model, strategy, control);
        add_to(result.counters, solution.counters);
        if (!solution.values) {
            result.status = Status::numerical_trouble;
            continue;
        }
        const Point site = problem.restored(built.site(*solution.values));
        if (const double value = total_distance(instance, site); value < result.value) {
            result.location = site;
            result.value = value;
        }
    }
    result.status = control.status_or(result.status);
    result.bound = result.status == Status::optimal ? result.value : 0;
    return result;
}

Method mip_method() {
    return {
        .name = "mip",
        .source = "Sayin 2000; Nadirler 2004, sections 3.2 and 4.1",
        .summary = "The mixed-integer model on nimby's own branch and bound; for minsum, a linear program.",
        .complexity = "exponential at worst; about N^2 for large N",
        .scope = {.objectives = {Objective::maximin, Objective::minsum}, .metrics = {Metric::l1, Metric::linf}},
        .options = model_options() + OptionSpecs{bound_option("none"),
                                                 OptionSpec::text("lower-bound", "none",
                                                                  "lower bounds as the cutoff, such as samples")},
        .takes_bounds = true,
        .run = run_maximin_mip};
}

}  // namespace nimby
