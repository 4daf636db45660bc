#pragma once

#include "nimby/algorithms/convex/separable_cost.hpp"
#include "nimby/algorithms/planar/facets.hpp"
#include "nimby/lib/model/frontier.hpp"

namespace nimby {

/// The sites of a box that have the least rectilinear W for their value of a facet of L, as a path along which
/// both grow and are linear between its vertices.
///
/// A step along either axis gains the same L, so from the box's cheapest site the path follows the axis on which W
/// rises more slowly, up to the next knot, and both axes if they tie.
std::vector<RatedSite> cheapest_path(const SeparableCost<double>& cost, const Facet<double>& facet,
                                     const Box& box);

/// Whether that path crosses the box's inside, for a good share of the slopes that W has there. Otherwise it keeps
/// to the box's edges.
bool path_crosses(const SeparableCost<double>& cost, const Facet<double>& facet,
                  const std::array<KnotRange, 2>& knots);

}  // namespace nimby
