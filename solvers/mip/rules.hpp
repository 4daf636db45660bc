#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <span>
#include <string>

#include "nimby/lib/support/catalog.hpp"

/// The two choices of branch and bound that a researcher can replace: on which column to branch, and which node to
/// take next. The search always minimises.
namespace nimby::mip {

/// An integer column whose value in the node's relaxation is not whole.
struct Fractional {
    int column = 0;
    double value = 0;
    int priority = 0;

    [[nodiscard]] double fraction() const { return value - std::floor(value); }
    /// The distance to the nearest whole number.
    [[nodiscard]] double infeasibility() const { return std::min(fraction(), 1 - fraction()); }
};

/// One figure for each of the two children of a branching.
struct Sides {
    double down = 0;
    double up = 0;

    /// The usual way to rank branchings: both sides must be good.
    [[nodiscard]] double product() const {
        // A side that gains nothing must not hide the other, and an infinite gain must still multiply.
        constexpr double least = 1e-6;
        constexpr double greatest = 1e100;
        return std::clamp(down, least, greatest) * std::clamp(up, least, greatest);
    }
};

/// What a branching rule may ask about the node. A side that a question shows to hold no better solution is cut
/// off by the search, which then solves the node again.
class BranchingNode {
public:
    BranchingNode() = default;
    BranchingNode(const BranchingNode&) = delete;
    BranchingNode& operator=(const BranchingNode&) = delete;
    virtual ~BranchingNode() = default;

    /// Never empty.
    [[nodiscard]] virtual std::span<const Fractional> candidates() const = 0;
    /// How many integer columns are not fixed.
    [[nodiscard]] virtual int free_integers() const = 0;

    /// The rise of the bound that earlier branchings on the column lead one to expect (pseudo-costs).
    [[nodiscard]] virtual Sides expected_gain(const Fractional& candidate) const = 0;
    /// On how many observations the less observed of those two figures rests.
    [[nodiscard]] virtual int observations(const Fractional& candidate) const = 0;
    /// The rise of the bound within a number of dual pivots (strong branching); infinite for a side that can be
    /// pruned.
    virtual Sides trial_gain(const Fractional& candidate, int iterations) = 0;
    /// How many integer columns propagation fixes; infinite for a side that can be pruned.
    virtual Sides fixings(const Fractional& candidate) = 0;
};

struct BranchingRule {
    std::string name;
    std::string summary;
    /// Each search works on its own copy of this function, so it may keep state.
    std::function<Fractional(BranchingNode&)> choose;
};

/// What is known of a node when it is put aside.
struct NodeFacts {
    double bound = 0;
    double estimate = 0;       ///< The bound plus the pseudo-costs of rounding every fractional column.
    double infeasibility = 0;  ///< The sum over the fractional columns of its parent.
    /// The gap between the root's bound and the incumbent for each unit of the root's infeasibility; 0 without
    /// one.
    double cost_of_infeasibility = 0;
    int depth = 0;
};

struct NodeSelector {
    std::string name;
    std::string summary;
    /// The node with the least key is next; of equal ones, the newest.
    std::function<double(const NodeFacts&)> key;
};

struct Rules {
    Catalog<BranchingRule> branching{"branching rule"};
    Catalog<NodeSelector> selection{"node selector"};
};

/// The rules and selectors that nimby brings.
Rules default_rules();

/// The first of the candidates with the greatest score.
template <class Score>
Fractional best_by(std::span<const Fractional> candidates, const Score& score) {
    Fractional best = candidates.front();
    auto greatest = score(best);
    for (const Fractional& candidate : candidates.subspan(1)) {
        if (const auto value = score(candidate); value > greatest) {
            greatest = value;
            best = candidate;
        }
    }
    return best;
}

}  // namespace nimby::mip
