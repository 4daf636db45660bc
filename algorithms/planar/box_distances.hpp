#pragma once

#include "nimby/lib/geometry/patch.hpp"
#include "nimby/lib/model/result.hpp"
#include "nimby/lib/model/run_control.hpp"

/// What the bounds, the models and the box methods all ask about the points near a box.
namespace nimby {

/// The vertices of the patch's convex hull. Any convex function is greatest in the patch at one of them.
std::vector<Point> vertices_for_bounds(const Patch& patch);

/// A bound on L, and the number of the point that gives it.
struct BindingPoint {
    double value = infinity;
    std::size_t index = 0;
};

/// Drezner and Wesolowsky's bound for a polygon: min over j of w_j times the distance to the farthest vertex.
BindingPoint vertex_bound(Metric metric, std::span<const DemandPoint> points, std::span<const Point> vertices);

/// Drezner and Wesolowsky's bound for a box: min over j of w_j times the distance to the farthest corner.
double corner_bound(Metric metric, std::span<const DemandPoint> points, const Box& box);

/// The points whose weighted distance to the box is at most `bound`. If that bounds L there, no other can be
/// nearest.
std::vector<DemandPoint> points_near(Metric metric, std::span<const DemandPoint> points, const Box& box,
                                     double bound);

}  // namespace nimby
