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

/// With `values`, the two criteria in their natural signs. Only the classic pair also has `L` and `W`.
Json to_json(const Outcome& outcome, const Axes& axes);
Json to_json(const RatedSite& site, const Instance& instance, const Axes& axes);

/// The `segments` of a frontier's JSON, with their sites on the instance's plane.
Segments read_segments(const Json& json, const Instance& instance, const Axes& axes);

}  // namespace nimby
