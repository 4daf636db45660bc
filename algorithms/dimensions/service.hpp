#pragma once

#include "nimby/algorithms/dimensions/box_space.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby::dimensions {

/// The site of least minsum or minimax in m dimensions.
///
/// Both are convex, so they lie above each of their tangent planes. Kelley's (1960) method minimises the greatest
/// of the tangents so far over the polytope, which is a lower bound, and adds the tangent at that site. That alone
/// zigzags. So each round also takes the tangent at a site nearer to the incumbent, and for `l2` that at
/// Weiszfeld's (1937) next site. Minsum in `l1` and a box is just the weighted median on each axis.
///
/// Guarantee: the value is within the relative `gap` of the bound. In `l1` and `linf` there are finitely many
/// tangents, and with a gap of at most 1e-12 the status is `optimal`.
Result cheapest_site(const Cloud& cloud, Metric metric, Objective objective, double gap,
                     const RunControl& control);

}  // namespace nimby::dimensions
