#pragma once

#include "nimby/lib/model/problem.hpp"
#include "nimby/lib/model/result.hpp"
#include "nimby/lib/text/json.hpp"

namespace nimby {

/// The version of every result that nimby prints as JSON.
inline constexpr int result_format = 1;

/// The number of points and of any layers and rules, the metric, and any other measures.
Json summary_json(const Problem& problem);

/// Its `kind`, `layer` and `text`, and its `distance` if that is the same for all features.
Json to_json(const Rule& rule, const Problem& problem);

/// Adds `clash` to the JSON of an infeasible problem: the rules and the limits of these numbers.
void add_clash(Json& json, const std::vector<std::size_t>& rules, const Problem& problem);

/// Adds `layers` and `rules` as they are seen from a site, and `limits`, where the problem has those.
void add_surroundings(Json& json, const Problem& problem, Point site);

/// The result of `nimby solve --json`.
Json to_json(const Result& result, const Problem& given, double read_seconds = 0);

/// Reads a maximin claim from any program: an object with `location` and `value`.
Candidate read_claim(const Json& json);

/// All that a result claims. A location of NaN is the claim that there is no such site.
struct Claims {
    std::vector<Candidate> sites;  ///< Each after the first is the best that keeps apart from those before it.
    double apart = 0;
};

/// Reads `location` and `value`, any `alternatives` with `top` and `apart`, or the status `infeasible`, whatever
/// the objective.
Claims read_claims(const Json& json);

}  // namespace nimby
