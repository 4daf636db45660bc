#pragma once

#include "nimby/algorithms/framework/method.hpp"

namespace nimby {

/// The option `tolerance`, for a method whose usual gap depends on the problem.
inline std::optional<double> given_gap(const Task& task) {
    return task.options.was_given("tolerance") ? std::optional(task.options.number("tolerance")) : std::nullopt;
}

/// Throws an InputError if the options of a decay were given, and nothing has a use for one. `lacking` ends the
/// message.
inline void refuse_idle_decay(const Task& task, bool is_used, std::string_view lacking = "this problem has none") {
    if (!is_used && (task.options.was_given("decay") || task.options.was_given("rate")))
        refuse("the options decay and rate shape a nuisance, and {}", lacking);
}

}  // namespace nimby
