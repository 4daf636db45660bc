#pragma once

#include "nimby/algorithms/planar/rectilinear_problem.hpp"
#include "nimby/algorithms/planar/segment_search.hpp"

/// The searches along lines that the rectilinear methods of bisectors share.
namespace nimby {

/// Offers the maximin site of the region's boundary to `best`, and returns the number of edges searched. A stopped
/// run still gets a site.
double search_boundary(const RectilinearProblem& problem, Incumbent& best, const RunControl& control);

/// Offers the maximin site of a segment's parts inside the region to `best`, and returns their number. Pieces of
/// the region that have no area are left out, since they are all boundary.
double search_inside(const Region& region, Point from, Point to, const NearestPoint& nearest, Incumbent& best,
                     const RunControl& control);

}  // namespace nimby
