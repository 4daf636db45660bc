#pragma once

#include "nimby/algorithms/framework/solve.hpp"

namespace nimby {

/// One method's part in a comparison.
template <class Answer>
struct BasicEntrant {
    std::string method;
    std::optional<Answer> result;
    std::string refusal;  ///< Why there is no result.
    std::string fault;    ///< What is wrong with the result, if anything.
};
using Entrant = BasicEntrant<Result>;

struct CompareRequest {
    Objective objective = Objective::maximin;
    /// Empty stands for all that apply.
    std::vector<std::string> methods;
    /// Each goes to the methods that have such an option.
    Settings settings;
    /// The time limit is for each method.
    RunSettings run;
    std::function<void(const std::string& method)> on_start;
    /// In place of `objective`: any criterion or a mix.
    std::optional<Goal> goal;
};

/// Runs the methods one after the other, checks each answer by itself, and checks each against the others' bounds.
/// Throws an InputError if a named method does not apply, or no method has an option. If the problem has
/// only buffers, all methods get their outline, so that all solve the same problem.
std::vector<Entrant> compare(const Registry& registry, const Problem& problem, const CompareRequest& request);

/// A frontier with what it takes to rank it among others.
struct JudgedFrontier : Frontier {
    /// The area of the plane of criteria that it dominates, over that of the `sieve` frontier. Both are measured
    /// to L = 0, and in any other criterion to a value that lies beyond the nadir by a tenth of the frontier's
    /// range.
    double hypervolume = 0;
    /// The share of the region that its squares cover; NaN if it has none.
    double area_kept = 0;
};

/// Likewise for the frontier methods. Their sites must be feasible and rightly rated. Against `sieve`'s frontier,
/// none may be better, each must be within its gap, and the squares must hold it all.
std::vector<BasicEntrant<JudgedFrontier>> compare_frontiers(const Registry& registry, const Problem& problem,
                                                            const CompareRequest& request);

/// What is wrong with a frontier in those terms, or nothing.
std::string fault_in(const Problem& given, const Frontier& frontier, const Frontier& reference);

/// Runs the methods of a catalog for a comparison. `run(name, settings)` gives one method's answer.
template <class Answer, class Methods, class Run>
std::vector<BasicEntrant<Answer>> run_entrants(const Registry& registry, const Methods& catalog,
                                               const Problem& problem, const CompareRequest& request,
                                               const Run& run) {
    std::vector<std::pair<std::string, Settings>> lineup;
    OptionSpecs known;
    const Goal goal = request.goal ? *request.goal : Goal::of(criterion_of(request.objective));
    require_subjects(problem, problem.has(Trait::pairs) ? problem.pair() : goal.criteria());
    for (const std::string& name : request.methods.empty() ? catalog.names() : request.methods) {
        const auto& method = catalog.at(name);
        const std::string objection = request.goal ? method.scope.objection(problem, goal)
                                                   : method.scope.objection(problem, request.objective);
        if (!objection.empty()) {
            if (!request.methods.empty()) refuse("the method {} {}", name, objection);
            continue;
        }
        Settings own;
        for (const OptionSpec& spec : registry.options_of(method)) {
            if (const auto given = request.settings.find(spec.name); given != request.settings.end())
                own.insert(*given);
        }
        registry.check(method, own);
        known = std::move(known) + registry.options_of(method);
        lineup.emplace_back(name, std::move(own));
    }
    require_declared(known, request.settings);
    std::vector<BasicEntrant<Answer>> entrants;
    for (const auto& [name, settings] : lineup) {
        if (!entrants.empty() && request.run.stop_request != nullptr && *request.run.stop_request) break;
        if (request.on_start) request.on_start(name);
        BasicEntrant<Answer>& entrant = entrants.emplace_back(BasicEntrant<Answer>{name});
        try {
            entrant.result = run(name, settings);
        } catch (const InputError& error) {
            if (!request.methods.empty() || !settings.empty()) throw;
            entrant.refusal = error.what();
        }
    }
    return entrants;
}

}  // namespace nimby
