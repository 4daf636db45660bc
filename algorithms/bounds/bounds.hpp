#pragma once

#include "nimby/algorithms/framework/bound.hpp"
#include "nimby/lib/model/result.hpp"

namespace nimby {

/// Drezner and Wesolowsky's (1983) upper bound: each distance is convex, so it is greatest at a vertex, and L is
/// at most the least of those greatest distances.
Bound drezner_wesolowsky_bound();

/// White's (1996) upper bound. L is at most any convex mix of the distances, and that mix is greatest at a vertex.
/// The best mix is a small linear program. Never weaker than Drezner and Wesolowsky's.
Bound white_bound();

/// Sayin's (2000) form of White's bound, which is the dual program: inside the cell each distance is at most the
/// same mix of its values at the vertices.
Bound sayin_bound();

/// White's mix after a fixed number of projected subgradient steps instead of a linear program.
Bound lagrangian_bound();

/// The thesis's upper bound: the optimum for the points strictly inside the box alone.
Bound inside_points_bound();

/// The thesis's lower bound: the best of T sample sites.
Bound sample_bound();

/// The vertices that these bounds use: those of the patch's hull if they are few, and otherwise the box's corners.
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
