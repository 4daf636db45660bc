#include "nimby/algorithms/criteria/sieve_method.hpp"

#include "nimby/algorithms/convex/convex_objectives.hpp"
#include "nimby/algorithms/criteria/optimum.hpp"
#include "nimby/algorithms/framework/given_options.hpp"
#include "nimby/algorithms/sieve/shortlist.hpp"
#include "nimby/algorithms/sieve/sieve.hpp"
#include "nimby/lib/model/surroundings.hpp"

namespace nimby {
namespace {

/// About 50ε. A narrower gap would be lost in the rounding of the value itself.
constexpr double narrowest_gap = 1e-14;

Result search_generally(const Task& task, Problem problem, const Goal& goal) {
    if (!problem.measures().decay) problem = with_decay(problem, DecayCurve(decay_from(task.options.values())));
    const double gap = task.options.was_given("tolerance") ? task.options.number("tolerance")
                                                           : general::usual_site_gap(problem, goal.criteria());
    const Result result =
        general::best_sites(problem, goal, gap, task.shortlist, task.control, task.options.number("near"));
    if (const auto decay = problem.decay().standard();
        decay && result.has_site() && !goal.is_mix && goal.shares[0].criterion.decays)
        require_measurable_nuisance(result.value, task.instance, result.location, *decay);
    return result;
}

Result run_sieve_method(const Task& task) {
    const Problem problem = task.problem != nullptr ? *task.problem : Problem(task.instance);
    const Goal goal = task.goal != nullptr ? *task.goal : Goal::of(criterion_of(task.objective));
    refuse_idle_decay(task, std::ranges::any_of(problem.with_limited(goal.criteria()), &Criterion::decays),
                      fmt::format("the objective {} has none", goal.name()));
    if (task.options.number("near") > 0 && (task.objective != Objective::nuisance || !problem.limits().empty()))
        refuse(
            "in sieve, the option near is for the objective nuisance with no limits; gbsss has it for the others");
    const bool is_plain = task.problem == nullptr && task.shortlist.count == 1;
    const double tolerance = task.options.number("tolerance");
    if (task.objective == Objective::maximin && !problem.has_general_criteria()) {
        if (is_plain) return sieve_maximin(task.instance, task.control, task.exact);
        return task.problem == nullptr ? sieve::shortlist(task.instance, {tolerance, task.shortlist}, task.control)
                                       : search::best_sites(problem, {tolerance, task.shortlist}, task.control);
    }
    if (!is_plain || is_other(task.objective) || task.objective == Objective::nuisance)
        return search_generally(task, problem, goal);
    return task.exact ? exact_convex_optimum(task.instance, task.objective, task.control)
                      : convex_optimum(task.instance, task.objective, task.control, tolerance);
}

}  // namespace

Method sieve_method() {
    std::vector<Objective> objectives(all_objectives.begin(), all_objectives.end());
    objectives.insert(objectives.end(), {Objective::other_minimum, Objective::other_maximum});
    return {.name = "sieve",
            .source = "this project",
            .summary = "Finishes boxes that one point covers, and solves the last few in closed form or by cuts.",
            .complexity = "O(N) on typical input",
            .scope = {.objectives = objectives,
                      .exact = true,
                      .traits = {Trait::layers, Trait::rules, Trait::distances, Trait::limits, Trait::decays},
                      .shortlists = true},
            .options =
                OptionSpecs{
                    OptionSpec::number("tolerance", "1e-12",
                                       "the relative gap to prove where there is no closed form; the general "
                                       "search has wider defaults",
                                       narrowest_gap, 0.5),
                    OptionSpec::number(
                        "near", "0", "for nuisance: also find the sites within this share of the optimum", 0, 1)} +
                decay_options(),
            .moves_itself = true,
            .run = run_sieve_method};
}

}  // namespace nimby
