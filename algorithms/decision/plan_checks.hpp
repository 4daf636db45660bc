#pragma once

#include "nimby/lib/model/options.hpp"
#include "nimby/lib/model/problem.hpp"

/// What both the planning of a dialogue and the survey of its regions ask of a problem and its options.
namespace nimby {

/// Whether the problem has layers or rules that no outline can stand for, so that `ibsss` does not apply.
bool needs_general_search(const Problem& problem);

/// The frontier of such a problem, among the sites in these boxes if there are any.
Frontier general_frontier(const Problem& problem, const RunControl& control, const std::vector<Box>& boxes = {});

/// Throws an InputError for an option that does not apply to the problem.
void require_suitable_options(const Problem& problem, const Settings& settings, const Options& options);

}  // namespace nimby
