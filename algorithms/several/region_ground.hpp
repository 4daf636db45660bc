#pragma once

#include "nimby/algorithms/several/ground.hpp"
#include "nimby/algorithms/several/terrain.hpp"

namespace nimby::several {

/// Its cells are convex polygons. One is contracted by cutting off the vertices that lie too near to a feature, as
/// `search::cut_near` does, and by the outer Approximation of the rules.
std::unique_ptr<Ground> region_ground(Terrain& terrain, const Aim& aim, const RunControl& control);

}  // namespace nimby::several
