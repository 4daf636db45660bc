#include "nimby/solvers/mip/branching/builtin.hpp"

namespace nimby::mip {

BranchingRule pseudo_cost_branching() {
    return {"pseudo-cost", "The column whose earlier branchings raised the bound most.", [](BranchingNode& node) {
                return best_by(node.candidates(), [&](const Fractional& candidate) {
                    return node.expected_gain(candidate).product();
                });
            }};
}

}  // namespace nimby::mip
