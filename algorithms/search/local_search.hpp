#pragma once

#include "nimby/algorithms/search/score.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby::search {

/// Takes a feasible site with its score, and returns the threshold: the score that a site must beat from then on.
using SiteTaker = std::function<double(Point site, double score)>;

/// Finishes a small cell by cuts, where splitting would be slow or endless: two parallel roads, for one, have a
/// whole segment of optima between them. Returns a box around what can still beat the threshold, which is empty if
/// nothing can.
///
/// In each face it repeats three steps, until the face is gone or stops shrinking.
///
/// 1. Probe a site: find the segments that limit its score and its feasibility, and pass it on if it is feasible
///    and beats the threshold.
/// 2. Cut off what those segments exclude, or keep at or below the threshold.
/// 3. Choose the next site. In turns it is the centroid, and the solution of the linear program in which each of
///    those distances is replaced by its tangent plane. That is Newton's method, and converges quadratically.
///
/// The proof rests on step 2 alone.
Box search_locally(const Plane& plane, const Plane::Cell& cell, Score& score, double threshold,
                   const SiteTaker& take, const RunControl& control);

}  // namespace nimby::search
