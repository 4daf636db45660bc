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

/// The same for the JSON of a result, whose shortlist or whose status `infeasible` is checked too. Where the
/// problem has only buffers, a result that was found in their outline, or among their polygons, is checked there.
Json verify_result(const Problem& problem, const Json& result, double tolerance, const RunControl& control);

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
