#pragma once

#include <functional>

#include "nimby/algorithms/planar/weighted_point.hpp"
#include "nimby/lib/model/result.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby {

/// Finds the point with the least weighted distance to a site.
using NearestPoint = std::function<WeightedPoint(Point)>;

/// Offers the maximin site of a segment to `best`, unless it is no better.
///
/// Between two sites, L is at most the lesser of the distances from their two nearest points. Both are convex, so
/// that is greatest at an end or where they are equal, and the nearest point there divides the segment further.
void search_segment(Metric metric, Point from, Point to, const NearestPoint& nearest, Incumbent& best,
                    const RunControl& control);

/// The nearest of `points` by looking at them all.
NearestPoint nearest_among(Metric metric, std::span<const DemandPoint> points);

}  // namespace nimby
