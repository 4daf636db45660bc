#pragma once

#include "nimby/algorithms/several/site_rules.hpp"
#include "nimby/algorithms/several/work_counter.hpp"

namespace nimby::several {

/// Moves all sites at once to a local optimum, by a sequence of linear programs, and offers each feasible stage.
///
/// Every condition says that some distance is large enough. A distance is convex, so it lies above its tangent
/// plane, and sites that meet the tangents meet the conditions. Each program moves the sites within small boxes.
/// While they are infeasible it maximises the least surplus of all conditions, and from then on the objective.
/// Near a sharp optimum this is Newton's method. It gives up once the sites are unlikely to beat the incumbent.
///
/// `step` is the first size of the boxes, which is cut down if it is too large. No proof rests on any of this.
void push_sites(const SiteRules& site_rules, const Requirements& requirements, Sites sites, double step,
                IncumbentSites& incumbent, WorkCounter& effort);

}  // namespace nimby::several
