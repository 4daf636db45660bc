#pragma once

#include "nimby/lib/model/frontier.hpp"
#include "nimby/lib/stored/result_json.hpp"

namespace nimby {

/// {"L": ..., "W": ...}.
Json to_json(const Outcome& outcome);
Outcome read_outcome(const Json& json);

/// The same with "location".
Json to_json(const RatedSite& site, const Instance& instance);

/// The result of `nimby frontier --json`.
Json to_json(const Frontier& frontier, const Problem& problem, double read_seconds = 0);

}  // namespace nimby
