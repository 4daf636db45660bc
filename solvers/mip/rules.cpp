#include "nimby/solvers/mip/rules.hpp"

#include "nimby/solvers/mip/branching/builtin.hpp"

namespace nimby::mip {

Rules default_rules() {
    Rules rules;
    rules.branching.add(automatic_branching());
    rules.branching.add(least_infeasible_branching());
    rules.branching.add(most_infeasible_branching());
    rules.branching.add(pseudo_cost_branching());
    rules.branching.add(strong_branching());
    rules.branching.add(reliability_branching());
    rules.branching.add(inference_branching());
    rules.branching.add(priority_branching());

    rules.selection.add(
        {"best-bound", "The best bound (CPLEX's NODESEL 1).", [](const NodeFacts& node) { return node.bound; }});
    rules.selection.add(
        {"depth-first", "The newest node (NODESEL 0).", [](const NodeFacts& /*node*/) { return 0.0; }});
    rules.selection.add({"best-estimate", "The best pseudo-cost estimate (NODESEL 2).",
                         [](const NodeFacts& node) { return node.estimate; }});
    rules.selection.add(
        {"alternate-estimate", "The best projection from the sum of infeasibilities (NODESEL 3).",
         [](const NodeFacts& node) { return node.bound + node.cost_of_infeasibility * node.infeasibility; }});
    return rules;
}

}  // namespace nimby::mip
