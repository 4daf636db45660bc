#include "nimby/algorithms/several/methods.hpp"

#include "nimby/algorithms/framework/given_options.hpp"
#include "nimby/algorithms/several/best_sites.hpp"
#include "nimby/algorithms/several/candidate_model.hpp"
#include "nimby/lib/model/siting.hpp"
#include "nimby/lib/model/surroundings.hpp"
#include "nimby/solvers/mip/strategy.hpp"

namespace nimby {
namespace {

bool has_siting(const Task& task) {
    return task.problem != nullptr && (task.problem->has(Trait::several) || task.problem->has(Trait::candidates));
}

/// By now `solve` has put the decay into the problem, if any criterion has one.
void refuse_idle_options(const Task& task) {
    refuse_idle_decay(task, task.problem->measures().decay.has_value());
    if (task.options.has("near") && task.options.number("near") > 0)
        refuse("the option near is for one site anywhere in the region");
}

}  // namespace

Method with_several_facilities(Method sieve) {
    sieve.scope.traits.insert(sieve.scope.traits.end(), {Trait::several, Trait::candidates});
    sieve.scope.further = objection_to_several;
    sieve.run = [for_one = std::move(sieve.run)](const Task& task) {
        if (!has_siting(task)) return for_one(task);
        refuse_idle_options(task);
        return task.problem->has(Trait::several)
                   ? several::best_sites(*task.problem, *task.goal, given_gap(task), task.control)
                   : several::best_candidate(*task.problem, *task.goal, task.shortlist, task.control);
    };
    return sieve;
}

FrontierMethod with_several_facilities(FrontierMethod sieve) {
    sieve.scope.further = [](const Problem& problem, const Goal& goal) {
        return problem.has(Trait::several) && problem.has(Trait::pairs)
                   ? "trades only maximin against minsum with several facilities"
                   : objection_to_several(problem, goal);
    };
    sieve.options.push_back(OptionSpec::integer(
        "levels", "16", "with several facilities anywhere in the region: how many levels of L to try", 2, 10'000));
    sieve.run = [for_one = std::move(sieve.run)](const Task& task) {
        if (task.options.was_given("levels") && (!has_siting(task) || task.problem->has(Trait::candidates)))
            refuse("the option levels is for several facilities anywhere in the region");
        if (!has_siting(task)) return for_one(task);
        refuse_idle_options(task);
        return several::efficient_sets(*task.problem, given_gap(task),
                                       static_cast<int>(task.options.integer("levels")), task.control);
    };
    return sieve;
}

Method candidate_mip_method() {
    return {.name = "candidate-mip",
            .source = "Kuby 1987; ReVelle and Swain 1970",
            .summary = "The textbook mixed-integer model among candidates, on nimby's own branch and bound.",
            .complexity = "exponential at worst",
            .scope = {.objectives = {Objective::maximin, Objective::minsum, Objective::other_maximum},
                      .traits = {Trait::layers, Trait::rules, Trait::distances, Trait::limits, Trait::decays,
                                 Trait::several, Trait::candidates},
                      .further = several::objection_to_model},
            .options = mip::strategy_options(),
            .run = [](const Task& task) {
                return several::CandidateModel::of(*task.problem, *task.goal, task.control)
                    .solve(*task.problem, *task.goal, task);
            }};
}

}  // namespace nimby
