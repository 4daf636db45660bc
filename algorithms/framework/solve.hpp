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
    /// Asks for `Result::alternatives`.
    std::optional<Shortlist> shortlist;
};

/// Runs one method on one problem. Throws an InputError if the method is unknown, does not apply, or has no
/// such options.
///
/// A problem's buffers are traced as an outline for a method that takes no rules, and for an exact answer. That
/// has no partial answer, so it throws Stopped if the run is stopped meanwhile.
Result solve(const Registry& registry, const Problem& problem, const SolveRequest& request = {});

struct FrontierRequest {
    std::string method = "sieve";
    Settings settings;
    RunSettings run;
};

/// Likewise for the trade-off between L and W. Buffers are always traced here, so that the frontier in `l1` and
/// `linf` stays exact.
Frontier find_frontier(const Registry& registry, const Problem& problem, const FrontierRequest& request = {});

}  // namespace nimby
