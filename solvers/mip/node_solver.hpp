#pragma once

#include "nimby/solvers/lp/simplex.hpp"
#include "nimby/solvers/mip/best_solution.hpp"
#include "nimby/solvers/mip/node_queue.hpp"
#include "nimby/solvers/mip/pseudo_costs.hpp"

namespace nimby::mip {

/// Processes one node of the branch-and-bound tree at a time.
///
/// Steps:
///
/// 1. Restore the bounds of the node's parent, and apply its branching decision.
/// 2. Propagate those bounds through the rows and the objective's cutoff (propagator.hpp).
/// 3. If enough integer columns are now fixed, presolve the model again for this subtree.
/// 4. Solve the LP relaxation by the dual simplex method, from the parent's basis. At the root, add cuts.
/// 5. Prune the node if its bound cannot beat the incumbent. Offer an integral solution, or try rounding a
///    fractional one.
/// 6. Fix columns by their reduced costs, and let the branching rule choose a column. If strong branching or
///    probing prunes one side of a column, the other side is imposed, and the node is solved again from step 2.
///
/// Guarantee: a node is closed only if it holds no solution that beats the incumbent, to the margins in
/// tolerances.hpp. If an integral optimum of the relaxation fails the check against the original model, the status
/// is `numerical_trouble`.
class NodeSolver final : private BranchingNode {
public:
    struct Outcome {
        /// `optimal` if the node is finished or branched on; otherwise why it could not be.
        Status status = Status::optimal;
        std::vector<Node> children;  ///< None or two, the one to take first in front.
    };

    NodeSolver(const Model& model, Strategy strategy, const RunControl& control, BestSolution& best);

    Outcome solve(const Node& node);

    [[nodiscard]] Counters counters() const;

private:
    [[nodiscard]] std::span<const Fractional> candidates() const override { return candidates_; }
    [[nodiscard]] int free_integers() const override;
    [[nodiscard]] Sides expected_gain(const Fractional& candidate) const override;
    [[nodiscard]] int observations(const Fractional& candidate) const override;
    Sides trial_gain(const Fractional& candidate, int iterations) override;
    Sides fixings(const Fractional& candidate) override;

    void use_subproblem(std::shared_ptr<const Subproblem> subproblem);
    void drop_relaxation();
    bool load(const Node& node);
    bool propagate();
    bool presolve_subtree(bool is_root);
    Status relax(const lp::Basis* start);
    std::optional<Status> relax_collapsed();
    Status relax_by_simplex(const lp::Basis* start);
    [[nodiscard]] bool needs_root_cuts();
    void add_root_cuts();
    [[nodiscard]] std::vector<Range> bounds_for_presolve() const;
    void fix_by_reduced_costs();
    void find_candidates(double tolerance);
    [[nodiscard]] bool wants_rounding();
    [[nodiscard]] Range side_of(const Fractional& candidate, bool is_up) const;
    void note_pruned_sides(const Fractional& candidate, Sides figures);
    [[nodiscard]] std::vector<Node> children_of(const Node& node, const Fractional& choice);

    Strategy strategy_;
    const RunControl* control_;
    BestSolution* best_;
    PseudoCosts pseudo_costs_;

    std::shared_ptr<const Subproblem> subproblem_;
    std::unique_ptr<Propagator> domain_;
    std::unique_ptr<lp::Simplex> relaxation_;  ///< Made only when a node of the subproblem needs it.
    double objective_ = 0;
    std::vector<double> values_;
    lp::Basis basis_;  ///< Empty if the relaxation was solved collapsed.
    /// The successes of `solve_collapsed` less its failures, from 1. At zero it is no longer tried.
    int collapse_score_ = 1;
    std::vector<Fractional> candidates_;
    std::vector<BoundChange> implied_bounds_;  ///< For each side that a branching rule has pruned, the other.

    double root_objective_ = 0;
    double root_infeasibility_ = 0;
    std::int64_t nodes_ = 0;
    std::int64_t relaxations_ = 0;
    std::int64_t iterations_ = 0;
    std::int64_t trials_ = 0;
    std::int64_t presolves_ = 0;
    std::int64_t next_rounding_ = 0;
    int cuts_ = 0;
};

}  // namespace nimby::mip
