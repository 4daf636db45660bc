#pragma once

#include "nimby/algorithms/several/site_domain.hpp"

namespace nimby::several {

/// A second proof that no sites in a region reach the incumbent's threshold. It is for a few sites that can all
/// slide together at no loss, as four do around a rectangle in `l1`, or any number around a ring. The conflicts of
/// two cells at a time would have to follow that whole path in steps as small as the gap.
///
/// It takes each choice of P cells from a coarse Cover by itself. On the differences of two cells their distance,
/// which is convex, lies below some plane. If no points of the cells bring all those planes up to the separation,
/// which is a linear program, the choice is ruled out. Otherwise one cell is split. A plane is exact where the
/// distance is linear, and off by the square of the cells' size where it is smooth.
///
/// Returns whether the proof is complete. It gives up if it finds better sites, which it offers.
bool refute_by_tuples(SiteDomain& domain, const Requirements& requirements, IncumbentSites& incumbent,
                      WorkCounter& effort);

}  // namespace nimby::several
