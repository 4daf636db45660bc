#include "nimby/solvers/mip/branching/builtin.hpp"

namespace nimby::mip {

BranchingRule priority_branching() {
    return {"priority", "The most infeasible of the columns with the highest priority (PRIORITY).",
            [](BranchingNode& node) {
                return best_by(node.candidates(), [](const Fractional& candidate) {
                    return std::pair(candidate.priority, candidate.infeasibility());
                });
            }};
}

}  // namespace nimby::mip
