#pragma once

#include "nimby/algorithms/search/plane.hpp"

namespace nimby::search {

/// A convex part of a cell that lies on the right side of every area's edge. What is left of the rules there is
/// smooth: to keep the setbacks, and to stay in the zone of each segment in `within`.
struct Face {
    ConvexCell polygon;
    /// One segment for each `within` rule that an area does not satisfy already.
    std::vector<Obstacle> within;
};

/// Calls `visit(face)` for faces that together hold every feasible site of a cell, until it returns false. Returns
/// true if it got through them all, and false also where so many edges cross the cell that splitting it is
/// cheaper.
///
/// The cell is cut along each edge of an area, and each part is judged by its centroid. No part narrower than
/// rounding is made, which is why the line between two forbidden areas is not feasible.
bool for_each_face(const Plane& plane, const Plane::Cell& cell, const std::function<bool(Face)>& visit);

/// Cuts off a part of the polygon in which the distance to the segment is below `level`.
///
/// The distance is convex, so it is no greater between two vertices than the straight interpolation says. The cut
/// is exact where the distance is linear, and otherwise falls short by the square of the polygon's size.
void cut_near(ConvexCell& polygon, Metric metric, const LineSegment& segment, double level);

/// Cuts off a part in which the Euclidean distance is above `level`, by the tangent plane at `anchor`.
void cut_far(ConvexCell& polygon, const LineSegment& segment, double level, Point anchor);

/// An upper bound on the clearance throughout a face, from its `within` segments; infinite if there are none.
///
/// A site within R of a road is within R of any copy of that road, so a layer that is also avoided, or also has a
/// setback, cannot do better. Those limits meet along whole curves, which no cut would ever finish.
double clearance_within_reach(const Face& face, const Clearance& clearance, double rounding);

}  // namespace nimby::search
