#include "nimby/solvers/mip/branching/builtin.hpp"

namespace nimby::mip {

namespace {

constexpr std::size_t most_trials = 8;
constexpr int pivots_per_trial = 50;

/// Tries the most promising columns that have fewer than `reliable` observations, and trusts the rest.
Fractional choose_with_trials(BranchingNode& node, int reliable) {
    std::vector<Fractional> ranked(node.candidates().begin(), node.candidates().end());
    std::ranges::stable_sort(ranked, std::greater(),
                             [&](const Fractional& candidate) { return node.expected_gain(candidate).product(); });
    ranked.resize(std::min(ranked.size(), most_trials));
    return best_by(ranked, [&](const Fractional& candidate) {
        const bool is_known = node.observations(candidate) >= reliable;
        return (is_known ? node.expected_gain(candidate) : node.trial_gain(candidate, pivots_per_trial)).product();
    });
}

}  // namespace

BranchingRule strong_branching() {
    return {"strong", "Starts to solve both children of the eight most promising columns (VARSEL 3).",
            [](BranchingNode& node) { return choose_with_trials(node, 1 << 30); }};
}

BranchingRule reliability_branching() {
    return {"reliability", "Strong branching until a column has four observations, then pseudo-costs.",
            [](BranchingNode& node) { return choose_with_trials(node, 4); }};
}

}  // namespace nimby::mip
