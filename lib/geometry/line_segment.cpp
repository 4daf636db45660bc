#include "nimby/lib/geometry/line_segment.hpp"
#include "nimby/lib/support/tolerances.hpp"

#include <numbers>

namespace nimby {

/// The distance is the greatest of g·site - max(g·from, g·to) over all g of dual norm 1. That greatest is reached
/// at a normal of the segment or at a gradient of the distance to one end, so those few are compared.
Point distance_gradient(Metric metric, const LineSegment& segment, Point site) {
    const Point along = segment.to - segment.from;
    Point best{1, 0};
    double greatest = -infinity;
    const auto try_both_ways = [&](Point direction, Metric dual) {
        const double size = distance(dual, direction, Point{});
        if (size == 0) return;
        for (const double sign : {1, -1}) {
            const Point gradient{sign * direction.x / size, sign * direction.y / size};
            const double value = std::min(dot(gradient, site - segment.from), dot(gradient, site - segment.to));
            if (value <= greatest) continue;
            greatest = value;
            best = gradient;
        }
    };
    const Point normal{-along.y, along.x};
    switch (metric) {
        case Metric::l1:
            for (const Point direction : {normal, Point{1, 1}, Point{1, -1}})
                try_both_ways(direction, Metric::linf);
            break;
        case Metric::linf:
            for (const Point direction : {normal, Point{1, 0}, Point{0, 1}}) try_both_ways(direction, Metric::l1);
            break;
        case Metric::l2:
            const double share = nearest_share(metric, segment, site);
            if (share == 0 || share == 1) try_both_ways(site - segment.at(share), metric);
            if (greatest == -infinity) try_both_ways(normal, metric);
            break;
    }
    return best;
}

bool touches(const LineSegment& segment, const Box& box) {
    if (!box.touches(segment.box())) return false;
    // They are apart if all corners lie on one side of the line. The margin covers the cross product's rounding.
    const Point along = segment.to - segment.from;
    bool has_left = false;
    bool has_right = false;
    for (const Point corner : box.corners()) {
        const Point away = corner - segment.from;
        const double margin = tolerances::one_distance * (std::abs(along.x * away.y) + std::abs(along.y * away.x));
        has_left = has_left || cross(along, away) >= -margin;
        has_right = has_right || cross(along, away) <= margin;
    }
    return has_left && has_right;
}

LineSegment part_facing(const LineSegment& segment, const ConvexCell& cell) {
    double first = 1;
    double last = 0;
    for (const Point vertex : cell) {
        const double share = nearest_share(Metric::l2, segment, vertex);
        first = std::min(first, share);
        last = std::max(last, share);
    }
    return {segment.at(first), segment.at(last)};
}

double stretch_of(Metric metric) {
    switch (metric) {
        case Metric::l1:
            return std::numbers::sqrt2;
        case Metric::l2:
        case Metric::linf:
            break;
    }
    return 1;
}

}  // namespace nimby
