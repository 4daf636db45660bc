#pragma once

#include <span>
#include <vector>

#include "nimby/algorithms/decision/projection.hpp"

namespace nimby {

/// For each criterion: an advantage up to `indifference` counts for nothing, one from `preference` on counts in
/// full, and in between it counts in proportion.
struct Thresholds {
    Outcome indifference;
    Outcome preference;

    /// Throws an InputError if one is negative, or indifference is above preference.
    void check() const;
};

/// The thesis's F_1(a, b) and F_2(a, b): how strongly each criterion prefers `a` to `b`, from 0 to 1.
Outcome preferences(const Outcome& a, const Outcome& b, const Thresholds& thresholds);

/// Its π(a, b): the mean of those two, weighted by their importance.
double outranking_degree(const Outcome& a, const Outcome& b, const Thresholds& thresholds,
                         const Importance& importance);

/// How much an alternative outranks the others, and how much they outrank it.
struct Flows {
    double leaving = 0;
    double entering = 0;

    [[nodiscard]] double net() const { return leaving - entering; }
};

/// PROMETHEE II (Brans and Vincke). The best alternative has the greatest net flow. As in the thesis, the flows
/// are not divided by the number of alternatives.
std::vector<Flows> promethee(std::span<const Outcome> alternatives, const Thresholds& thresholds,
                             const Importance& importance);

}  // namespace nimby
