#pragma once

#include "nimby/algorithms/several/requirements.hpp"
#include "nimby/lib/model/run_control.hpp"

/// Quick answers and bounds for dispersion.
namespace nimby::several {

/// Each site in turn is the one of the pool that is farthest from those before (Gonzalez 1985). In a norm their
/// dispersion is at least half of the pool's best.
Sites farthest_first(const Sites& pool, const Requirements& requirements);

/// No P sites in a convex polygon have a greater dispersion.
///
/// In `l2` it is Oler's inequality: P points that are d apart in a convex set of area A and perimeter U have
/// P ≤ 2A / (√3·d²) + U / (2d) + 1. In any other norm the balls of diameter d around them do not overlap, and lie
/// in the bounding box grown by d/2.
double dispersion_bound(const ConvexCell& hull, const Requirements& requirements);

/// Offers the feasible points of lattices that span the box, with rows that are in line or staggered. Among
/// hundreds of sites no search comes near them.
void offer_lattices(const Box& box, const Requirements& requirements,
                    const std::function<std::optional<Candidate>(Point)>& site_at, IncumbentSites& incumbent,
                    const RunControl& control);

}  // namespace nimby::several
