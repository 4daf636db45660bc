#include "nimby/solvers/mip/branching/builtin.hpp"

namespace nimby::mip {

BranchingRule least_infeasible_branching() {
    return {"least-infeasible", "The column nearest to a whole number (CPLEX's VARSEL -1).",
            [](BranchingNode& node) {
                return best_by(node.candidates(),
                               [](const Fractional& candidate) { return -candidate.infeasibility(); });
            }};
}

BranchingRule most_infeasible_branching() {
    return {"most-infeasible", "The column farthest from a whole number (VARSEL 1).", [](BranchingNode& node) {
                return best_by(node.candidates(),
                               [](const Fractional& candidate) { return candidate.infeasibility(); });
            }};
}

}  // namespace nimby::mip
