#pragma once

#include "nimby/lib/model/result.hpp"
#include "nimby/lib/text/json.hpp"

namespace nimby {

/// The version of every result that nimby prints as JSON.
inline constexpr int result_format = 1;

/// The number of points and the metric.
Json summary_json(const Instance& instance);

/// The result of `nimby solve --json`.
Json to_json(const Result& result, const Instance& instance, double read_seconds = 0);

/// Reads a maximin claim from any program: an object with `location` and `value`.
Candidate read_claim(const Json& json);

}  // namespace nimby
