#pragma once

#include <optional>
#include "nimby/solvers/mip/rules.hpp"

namespace nimby::mip {

BranchingRule automatic_branching();
BranchingRule least_infeasible_branching();
BranchingRule most_infeasible_branching();
BranchingRule pseudo_cost_branching();
BranchingRule strong_branching();
BranchingRule reliability_branching();
BranchingRule inference_branching();
BranchingRule priority_branching();

/// A candidate whose two values both let propagation fix a tenth of the integer columns, if a sample holds one.
std::optional<Fractional> decisive_candidate(BranchingNode& node);

}  // namespace nimby::mip
