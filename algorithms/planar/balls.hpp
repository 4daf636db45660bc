#pragma once

#include <vector>

#include "nimby/lib/geometry/convex_cell.hpp"
#include "nimby/lib/geometry/metric.hpp"

namespace nimby {

/// A disc, a diamond or a square, as the metric has it.
struct Ball {
    Point centre;
    double radius = 0;
};

/// The ball itself for `l1` and `linf`. For `l2`, a regular polygon inside it with a vertex towards `facing`.
ConvexCell polygon_in(Metric metric, const Ball& ball, Point facing);

/// Appends the sites where a segment crosses the edge of a ball.
void add_crossings(Metric metric, const Ball& ball, Point from, Point to, std::vector<Point>& sites);

/// Appends the sites where the edges of two balls cross.
void add_crossings(Metric metric, const Ball& a, const Ball& b, std::vector<Point>& sites);

}  // namespace nimby
