#pragma once

#include "nimby/algorithms/framework/registry.hpp"

namespace nimby {

/// What to solve for and how.
struct SolveRequest {
    Objective objective = Objective::maximin;
    /// Empty stands for the first registered method that applies: `sieve`, or `gbsss` for `nuisance`.
    std::string method;
    Settings settings;
    bool exact = false;
    RunSettings run;
};

/// Runs one method on one instance. Throws an InputError if the method is unknown, does not apply, or has no
/// such options.
Result solve(const Registry& registry, const Instance& instance, const SolveRequest& request = {});

struct FrontierRequest {
    std::string method = "sieve";
    Settings settings;
    RunSettings run;
};

/// Likewise for the trade-off between L and W.
Frontier find_frontier(const Registry& registry, const Instance& instance, const FrontierRequest& request = {});

}  // namespace nimby
