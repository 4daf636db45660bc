#pragma once

#include "nimby/algorithms/several/ground.hpp"
#include "nimby/algorithms/several/terrain.hpp"

namespace nimby::several {

/// The problem's distinct candidates that obey its rules and its floor, in order of x. Throws Stopped if the run
/// is stopped meanwhile.
Sites feasible_candidates(const Problem& problem, const Terrain& terrain, const Aim& aim,
                          const RunControl& control);

/// Its cells are clusters of these sites, which must be distinct and in order of x.
std::unique_ptr<Ground> candidate_ground(Sites sites, const Aim& aim);

}  // namespace nimby::several
