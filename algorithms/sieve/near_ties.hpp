#pragma once

#include <optional>

#include "nimby/algorithms/sieve/search_state.hpp"
#include "nimby/lib/geometry/rational.hpp"

namespace nimby::sieve {

/// The true rectilinear or Chebyshev optimum, with each number read as the decimal that was typed. It solves every
/// near tie again in rationals, in a box that is `margin` wider. Returns nothing if the run is stopped.
std::optional<BasicCandidate<Rational>> decide_near_ties(const Instance& instance, Point origin, double margin,
                                                         const SearchState& state);

}  // namespace nimby::sieve
