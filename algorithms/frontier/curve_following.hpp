#pragma once

#include "nimby/algorithms/frontier/outcomes.hpp"

namespace nimby::general {

/// Replaces the short chords that a search has left by the curves that they lie near.
///
/// From a chord that is not yet covered, it follows the efficient curve by prediction and correction: the last
/// chord is prolonged, and linear programs in ever smaller boxes then find the cheapest site at that level. Each
/// step is as long as `Outcomes::chord_error` allows. A curve ends at a local optimum of the first criterion, or
/// where the search knows better sites.
///
/// Nothing is proven here. What the curves leave uncovered, such as a corner or the rim of a setback, keeps its
/// chords.
void follow_curves(const Outcomes& outcomes, const Envelope& searched, Envelope& traced,
                   const RunControl& control);

}  // namespace nimby::general
