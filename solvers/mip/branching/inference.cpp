#include "nimby/solvers/mip/branching/builtin.hpp"

namespace nimby::mip {

namespace {

constexpr std::size_t most_tried = 16;
/// A branching is decisive if it fixes this share of the free integer columns on both sides.
constexpr double decisive_share = 0.1;
/// No more columns are tried once one fixes this share on both sides.
constexpr double ample_share = 0.2;

/// Of a sample of the candidates, the one that fixes the most columns on both sides, and the lesser of the two.
std::pair<Fractional, double> most_decisive(BranchingNode& node) {
    const double ample = std::max(2.0, ample_share * node.free_integers());
    const auto all = node.candidates();
    const std::size_t tried = std::min(all.size(), most_tried);
    std::pair<Fractional, double> best{all.front(), 0};
    for (std::size_t k = 0; k < tried && best.second < ample; ++k) {
        const Fractional& candidate = all[k * all.size() / tried];
        const Sides fixed = node.fixings(candidate);
        if (const double lesser = std::min(fixed.down, fixed.up); lesser > best.second) best = {candidate, lesser};
    }
    return best;
}

}  // namespace

std::optional<Fractional> decisive_candidate(BranchingNode& node) {
    const auto [candidate, fixed] = most_decisive(node);
    return fixed >= std::max(2.0, decisive_share * node.free_integers()) ? std::optional(candidate) : std::nullopt;
}

BranchingRule inference_branching() {
    return {"inference", "The column whose two values let propagation fix the most others.",
            [](BranchingNode& node) { return most_decisive(node).first; }};
}

BranchingRule automatic_branching() {
    return {"automatic",
            "Inference where it fixes a tenth of the columns on both sides, and otherwise reliability.",
            [otherwise = reliability_branching().choose, credit = 5](BranchingNode& node) mutable {
                // A model on which inference keeps failing stops paying for the attempts.
                if (credit > 0) {
                    const auto candidate = decisive_candidate(node);
                    credit += candidate ? 3 : -1;
                    if (candidate) return *candidate;
                }
                return otherwise(node);
            }};
}

}  // namespace nimby::mip
