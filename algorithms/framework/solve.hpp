#pragma once

#include "nimby/algorithms/framework/registry.hpp"

namespace nimby {

/// What to solve for and how.
struct SolveRequest {
    Objective objective = Objective::maximin;
    /// Empty stands for the first registered method that applies, which is `sieve`. For `nuisance` it is `gbsss`,
    /// if the problem has no measures and at most 10,000 points, or an option is one that only `gbsss` has.
    std::string method;
    Settings settings;
    bool exact = false;
    RunSettings run;
    /// Asks for `Result::alternatives`.
    std::optional<Shortlist> shortlist;
    /// In place of `objective`: any criterion or a mix; see `goal_named`.
    std::optional<Goal> goal;
};

/// Runs one method on one problem. Throws an InputError if the method is unknown, does not apply, or has no
/// such options.
///
/// A problem's buffers are traced as an outline for a method that takes no rules, and for an exact answer. That
/// has no partial answer, so it throws Stopped if the run is stopped meanwhile.
Result solve(const Registry& registry, const Problem& given, const SolveRequest& request = {});

struct FrontierRequest {
    std::string method = "sieve";
    Settings settings;
    RunSettings run;
    /// Asks for this many `Frontier::representatives`.
    std::optional<std::size_t> represent;
};

/// The problem as a frontier method gets it: with only what its pair uses, and with L first or else the nuisance.
Problem posed_for_frontier(const Problem& problem);

/// Likewise for the trade-off between the problem's two criteria. Buffers alone are always traced here, so that
/// the frontier in `l1` and `linf` stays exact.
Frontier find_frontier(const Registry& registry, const Problem& given, const FrontierRequest& request = {});

}  // namespace nimby
