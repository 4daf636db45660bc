#pragma once

#include "nimby/algorithms/comparison/audit.hpp"
#include "nimby/algorithms/comparison/bound_table.hpp"
#include "nimby/algorithms/comparison/compare.hpp"
#include "nimby/lib/stored/frontier_json.hpp"

namespace nimby {

Json to_json(const BoundTable& table, const Problem& problem);
Json to_json(const JudgedFrontier& frontier, const Problem& problem);
Json to_json(const Audit& audit, const std::string& bound);

/// The result of `nimby verify --json`. On a map, the sites in it and in `claim` are longitude and latitude.
Json verify_as_given(const Problem& problem, const Candidate& claim, double tolerance, const RunControl& control);

/// The same for the JSON of any result or frontier. A shortlist and the status `infeasible` are checked too.
///
/// The result says what was optimised, and adds its own wind, service metric, decay and limits to the problem.
/// Where that has only buffers, a result that was found in their outline, or among their polygons, is checked
/// there. The tolerance is by default 1e-9 for a plain maximin. Otherwise it is 1e-6, or the gap that the result
/// states: any gap for a frontier, and at most 1e-3 for a site.
Json verify_result(const Problem& problem, const Json& result, std::optional<double> tolerance,
                   const RunControl& control, const Vocabulary& vocabulary = {});

/// Whether no entrant has a fault.
template <class Answer>
bool all_agree(const std::vector<BasicEntrant<Answer>>& entrants) {
    return std::ranges::all_of(entrants, [](const auto& entrant) { return entrant.fault.empty(); });
}

template <class Answer>
Json to_json(const std::vector<BasicEntrant<Answer>>& entrants, const Problem& problem) {
    Json::Array results;
    Json::Array skipped;
    for (const auto& entrant : entrants) {
        if (!entrant.result) {
            skipped.push_back(Json::object({{"method", entrant.method}, {"reason", entrant.refusal}}));
            continue;
        }
        Json& json = results.emplace_back(to_json(*entrant.result, problem));
        json.set("verified", entrant.fault.empty());
        if (!entrant.fault.empty()) json.set("fault", entrant.fault);
    }
    return Json::object({{"format", result_format},
                         {"agree", all_agree(entrants)},
                         {"instance", summary_json(problem)},
                         {"results", std::move(results)},
                         {"skipped", std::move(skipped)}});
}

}  // namespace nimby
