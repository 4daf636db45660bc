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
