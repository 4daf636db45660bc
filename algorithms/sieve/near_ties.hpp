#pragma once

#include <optional>

#include "nimby/algorithms/sieve/search_state.hpp"
#include "nimby/lib/geometry/rational.hpp"

namespace nimby::sieve {

/// Whether points that are equal as doubles are equal as typed, and one weight holds for all, so that a block of a
/// lattice has an exact bound.
bool allows_exact_blocks(const Instance& instance);

/// The true rectilinear or Chebyshev optimum, with each number read as the decimal that was typed. It solves every
/// near tie again in rationals, in a box that is `margin` wider. Returns nothing if the run is stopped, or if
/// the bound of a tied block stays above the best site; the search must then be repeated without such blocks.
std::optional<BasicCandidate<Rational>> decide_near_ties(const Instance& instance, Point origin, double margin,
                                                         const SearchState& state);

}  // namespace nimby::sieve
