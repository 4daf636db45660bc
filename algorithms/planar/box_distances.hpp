#pragma once

#include "nimby/lib/geometry/patch.hpp"
#include "nimby/lib/model/result.hpp"
#include "nimby/lib/model/run_control.hpp"

/// What the bounds, the models and the box methods all ask about the points near a box.
namespace nimby {

/// The vertices that the vertex bounds use: those of the patch's hull if they are few, and otherwise the box's
/// corners.
std::vector<Point> vertices_for_bounds(const Patch& patch);

/// Drezner and Wesolowsky's bound for a box.
double least_farthest(Metric metric, std::span<const DemandPoint> points, const Box& box);

/// The points whose weighted distance to the box is at most `bound`. If that bounds L there, no other can be
/// nearest.
std::vector<DemandPoint> points_near(Metric metric, std::span<const DemandPoint> points, const Box& box,
                                     double bound);

/// The best of `count` sites of the patch, which depend only on the patch and the run's seed.
Incumbent best_sample(Metric metric, std::span<const DemandPoint> points, const Patch& patch, std::size_t count,
                      const RunControl& control);

/// A generator whose numbers depend only on the box and the run's seed.
Random random_for(const Box& box, const RunControl& control);

}  // namespace nimby
