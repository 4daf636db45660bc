#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>

namespace nimby {

/// How a run ended.
enum class Status : std::uint8_t {
    optimal,           ///< Proven best, to rounding error.
    within_tolerance,  ///< Proven within the requested gap of the best.
    feasible,          ///< A heuristic's answer.
    time_limit,
    interrupted,
    node_limit,
    memory_limit,  ///< The method's own cap on stored boxes or nodes was reached.
    infeasible,
    unbounded,
    numerical_trouble,  ///< Rounding error kept the solver from proving anything.
};

inline std::string_view name_of(Status status) {
    constexpr std::array names{"optimal",    "within_tolerance", "feasible",   "time_limit", "interrupted",
                               "node_limit", "memory_limit",     "infeasible", "unbounded",  "numerical_trouble"};
    return names.at(static_cast<std::size_t>(status));
}

/// Whether the run ended before it had done what was asked.
constexpr bool stopped_early(Status status) {
    return status == Status::time_limit || status == Status::interrupted || status == Status::node_limit ||
           status == Status::memory_limit || status == Status::numerical_trouble;
}

/// What a method counted, by name: nodes, boxes, linear programs, area pruned.
using Counters = std::map<std::string, double, std::less<>>;

inline void add_to(Counters& totals, const Counters& more) {
    for (const auto& [name, count] : more) totals[name] += count;
}

}  // namespace nimby
