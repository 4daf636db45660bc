#include "nimby/algorithms/planar/balls.hpp"

namespace nimby {

ConvexCell polygon_in(Metric metric, const Ball& ball, Point facing) {
    if (metric == Metric::linf) return cell_of(Box{ball.centre, ball.centre}.grown(ball.radius));
    const int corners = metric == Metric::l1 ? 4 : 16;
    const double away = distance(Metric::l2, facing, ball.centre);
    Point spoke =
        metric == Metric::l1 || away == 0 ? Point{ball.radius, 0} : (ball.radius / away) * (facing - ball.centre);
    const Point turn = metric == Metric::l1 ? Point{0, 1} : Point{0.9238795325112867, 0.3826834323650897};
    ConvexCell polygon;
    for (int k = 0; k < corners; ++k) {
        polygon.push_back(ball.centre + spoke);
        spoke = {spoke.x * turn.x - spoke.y * turn.y, spoke.x * turn.y + spoke.y * turn.x};
    }
    return polygon;
}

void add_crossings(Metric metric, const Ball& ball, Point from, Point to, std::vector<Point>& sites) {
    if (from == to || nearest_distance(metric, bounding_box(std::array{from, to}), ball.centre) > ball.radius)
        return;
    Point start = from - ball.centre;
    Point step = to - from;
    double first = -infinity;
    double last = infinity;
    if (metric == Metric::l2) {
        const double foot = -dot(start, step) / dot(step, step);
        const Point nearest = start + foot * step;
        if (dot(nearest, nearest) > ball.radius * ball.radius) return;
        const double half = std::sqrt((ball.radius * ball.radius - dot(nearest, nearest)) / dot(step, step));
        first = foot - half;
        last = foot + half;
    } else {
        if (metric == Metric::l1) {
            start = turned_back(start);
            step = turned_back(step);
        }
        for (const int axis : {0, 1}) {
            if (step[axis] == 0 && std::abs(start[axis]) > ball.radius) return;
            if (step[axis] == 0) continue;
            const double reach = std::copysign(ball.radius, step[axis]);
            first = std::max(first, (-reach - start[axis]) / step[axis]);
            last = std::min(last, (reach - start[axis]) / step[axis]);
        }
    }
    for (const double share : {first, last}) {
        if (first <= last && share >= 0 && share <= 1) sites.push_back(between(from, to, share));
    }
}

void add_crossings(Metric metric, const Ball& a, const Ball& b, std::vector<Point>& sites) {
    const double apart = distance(metric, a.centre, b.centre);
    if (apart == 0 || apart > a.radius + b.radius || apart < std::abs(a.radius - b.radius)) return;
    if (metric != Metric::l2) {
        for_each_edge(polygon_in(metric, a, {}),
                      [&](Point from, Point to) { add_crossings(metric, b, from, to, sites); });
        return;
    }
    // Measured from the smaller disc, which keeps its crossings on it however small it is.
    const Ball& small = a.radius < b.radius ? a : b;
    const Ball& large = a.radius < b.radius ? b : a;
    const Point way = (1 / apart) * (large.centre - small.centre);
    const double along =
        ((apart - large.radius) * (apart + large.radius) + small.radius * small.radius) / (2 * apart);
    const double aside = std::sqrt(std::max(0.0, (small.radius - along) * (small.radius + along)));
    for (const double side : {-aside, aside})
        sites.push_back(small.centre + along * way + side * Point{-way.y, way.x});
}

}  // namespace nimby
