#pragma once

#include "nimby/lib/geometry/convex_cell.hpp"
#include "nimby/lib/geometry/metric.hpp"

/// Distances to a line segment. In every metric such a distance is a convex function of the site, so on a convex
/// cell it is greatest at a vertex, and it lies above each of its tangent planes.
namespace nimby {

/// The points from `from` to `to`, which may be the same.
struct LineSegment {
    Point from;
    Point to;

    friend bool operator==(const LineSegment&, const LineSegment&) = default;

    [[nodiscard]] Point at(double share) const { return between(from, to, share); }
    [[nodiscard]] Box box() const { return bounding_box(std::array{from, to}); }
};

/// How far along the segment, from 0 to 1, a point nearest to `site` lies.
///
/// The rectilinear distance is least where the coordinate in which the segment is longer agrees with the site's.
/// The Chebyshev distance is the rectilinear one in the turned plane.
inline double nearest_share(Metric metric, const LineSegment& segment, Point site) {
    Point along = segment.to - segment.from;
    Point away = site - segment.from;
    if (along == Point{}) return 0;
    switch (metric) {
        case Metric::l2:
            return std::clamp(dot(away, along) / dot(along, along), 0.0, 1.0);
        case Metric::linf:
            along = turned(along);
            away = turned(away);
            break;
        case Metric::l1:
            break;
    }
    return std::clamp(std::abs(along.x) >= std::abs(along.y) ? away.x / along.x : away.y / along.y, 0.0, 1.0);
}

inline Point nearest_point(Metric metric, const LineSegment& segment, Point site) {
    return segment.at(nearest_share(metric, segment, site));
}

/// The vector to `site` from its nearest point. It is formed from differences, so that its error is a few units
/// in the last place of the segment's length and of the distance, however far both are from the origin.
inline Point offset_from(Metric metric, const LineSegment& segment, Point site) {
    const double share = nearest_share(metric, segment, site);
    return share == 1 ? site - segment.to : (site - segment.from) - share * (segment.to - segment.from);
}

inline double distance(Metric metric, const LineSegment& segment, Point site) {
    return distance(metric, offset_from(metric, segment, site), Point{});
}

/// The greatest distance from the segment to a point of a convex cell with these vertices.
template <class Vertices>
double farthest_distance(Metric metric, const LineSegment& segment, const Vertices& vertices) {
    double farthest = 0;
    for (const Point vertex : vertices) farthest = std::max(farthest, distance(metric, segment, vertex));
    return farthest;
}

/// A subgradient of the distance at `site`. Its dual norm is 1, even on the segment itself.
Point distance_gradient(Metric metric, const LineSegment& segment, Point site);

/// Whether the two have a point in common. It errs only towards yes, and only by rounding.
bool touches(const LineSegment& segment, const Box& box);

/// The part of the segment that holds the Euclidean nearest point of every site in a convex cell.
LineSegment part_facing(const LineSegment& segment, const ConvexCell& cell);

/// The greatest length in `metric` of a vector whose Euclidean length is 1.
double stretch_of(Metric metric);

}  // namespace nimby
