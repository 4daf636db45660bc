// Melachrinoudis and Cullinane's rectilinear algorithm. The survey says that it is geometric, rests on three
// properties of where an optimum can lie, uses Drezner and Wesolowsky's upper bound, and takes O(N²) on average.
// It does not state the properties, so these three are derived here. Some optimum is
//
// 1. a vertex of the region, or
// 2. a site on an edge that is equally far from its two nearest points, or
// 3. a site inside where the balls of two points touch. For points i and j at the distance d, that is at the level
//    d / (1/w_i + 1/w_j), along a diagonal segment of the rectangle that they span.
//
// So each pair of points gives a few sites and one segment. Nearly all of those are rejected by the first few
// other points that are tried, which makes the average O(N²).
//
// Formulation: maximise L(x) = min w_j·d(x, p_j) over the region, in `l1` or `linf`.
//
// Guarantee: optimal to rounding error.
//
// Source: Melachrinoudis and Cullinane (1986). It is known here from the survey in Nadirler (2004), and not from
// the paper's own text.
#include "nimby/algorithms/published/line_search.hpp"
#include "nimby/algorithms/published/methods.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {
namespace {

/// Two distances that differ by less than this share count as equal. A site that is tried in vain only costs time.
constexpr double tie = 1e-9;

class PairSearch {
public:
    explicit PairSearch(const Task& task)
        : task_(&task),
          problem_(task.instance),
          nearest_(nearest_among(Metric::l1, problem_.points)),
          bound_(crude_bound(task.instance)) {
        for (const DemandPoint& point : problem_.points) points_.push_back({point.location, point.weight});
        rivals_ = points_;
    }

    Result run() {
        const RunControl& control = task_->control;
        for_each_boundary_edge(problem_.region, [&](Point from, Point to) {
            for (const Point vertex : {from, to}) {
                if (best_.value < 0 || !control.should_stop()) try_site(vertex);
            }
        });
        for (std::size_t i = 0; i < points_.size() && !control.should_stop(); ++i) {
            control.report(best_.value, bound_);
            for (std::size_t j = 0; j < i && (j % 16 != 0 || !control.should_stop()); ++j) {
                ++pairs_;
                for_each_boundary_edge(problem_.region,
                                       [&](Point from, Point to) { try_edge(points_[i], points_[j], from, to); });
                try_touching(points_[i], points_[j]);
            }
        }
        return result_of(control.status_or(Status::optimal), {problem_.restored(best_.location), best_.value},
                         bound_, {{"pairs", pairs_}, {"candidates", candidates_}, {"segments", segments_}});
    }

private:
    /// Whether `rejects` holds for some point. One that rejects many candidates drifts to the front.
    template <class Test>
    bool any_rival(const Test& rejects) {
        const auto found = std::ranges::find_if(rivals_, rejects);
        if (found == rivals_.end()) return false;
        std::iter_swap(found, rivals_.begin() + (found - rivals_.begin()) / 2);
        return true;
    }

    void try_site(Point site) {
        ++candidates_;
        double least = infinity;
        const auto is_too_near = [&](const WeightedPoint& point) {
            least = std::min(least, rectilinear_distance(point, site));
            return least <= best_.value;
        };
        if (!any_rival(is_too_near)) best_.offer(site, least);
    }

    /// Along the edge the difference of the two distances is linear between the lines through the points.
    void try_edge(const WeightedPoint& a, const WeightedPoint& b, Point from, Point to) {
        std::array<double, 6> shares{0, 1};
        std::size_t count = 2;
        for (const int axis : {0, 1}) {
            for (const Point through : {a.location, b.location}) {
                if (from[axis] == to[axis]) continue;
                const double share = (through[axis] - from[axis]) / (to[axis] - from[axis]);
                if (share > 0 && share < 1) shares.at(count++) = share;
            }
        }
        const std::span stops = std::span(shares).first(count);
        std::ranges::stable_sort(stops);
        Point last = from;
        double before = 0;
        for (const double share : stops) {
            const Point site = between(from, to, share);
            const double away = rectilinear_distance(a, site);
            const double after = away - rectilinear_distance(b, site);
            if (std::abs(after) <= tie * away) try_equidistant(a, site);
            if (before * after < 0) try_equidistant(a, between(last, site, before / (before - after)));
            last = site;
            before = after;
        }
    }

    void try_equidistant(const WeightedPoint& point, Point site) {
        if (may_be_optimal(rectilinear_distance(point, site))) try_site(site);
    }

    [[nodiscard]] bool may_be_optimal(double level) const {
        return level > best_.value && level <= bound_ * (1 + tie);
    }

    void try_touching(const WeightedPoint& a, const WeightedPoint& b) {
        const Point span = b.location - a.location;
        const Point size{std::abs(span.x), std::abs(span.y)};
        const double level = (size.x + size.y) / (1 / a.weight + 1 / b.weight);
        if (!may_be_optimal(level)) return;
        // The two ends go that far from `a` towards `b`, along one axis first or along the other.
        const double radius = level / a.weight;
        const auto end = [&](double along_x) {
            return a.location + Point{std::copysign(along_x, span.x), std::copysign(radius - along_x, span.y)};
        };
        Point from = end(std::min(radius, size.x));
        Point to = end(std::max(radius - size.y, 0.0));
        if (!problem_.region.bounds().touches(bounding_box(std::array{from, to}).grown(tie * radius))) return;
        ++candidates_;
        if (!any_rival([&](const WeightedPoint& rival) { return !trim(from, to, rival, level); }))
            segments_ += search_inside(problem_.region, from, to, nearest_, best_, task_->control);
    }

    /// Cuts off the ends of a diagonal segment that lie well inside a point's ball. False if nothing is left.
    bool trim(Point& from, Point& to, const WeightedPoint& point, double level) const {
        const double radius =
            level / point.weight * (1 - tie) - tolerances::computed_site * problem_.region.bounds().resolution();
        const auto is_inside = [&](Point site) { return distance(Metric::l1, site, point.location) < radius; };
        if (is_inside(from) == is_inside(to)) return !is_inside(from);
        if (is_inside(to)) std::swap(from, to);
        // In the turned plane the ball is a square of side `radius`, and the segment runs along one axis.
        const Point start = turned(from - point.location);
        const Point step = turned(to - from);
        const int axis = std::abs(step.x) > std::abs(step.y) ? 0 : 1;
        from = between(from, to,
                       std::clamp((std::copysign(radius / 2, step[axis]) - start[axis]) / step[axis], 0.0, 1.0));
        return true;
    }

    const Task* task_;
    RectilinearProblem problem_;
    NearestPoint nearest_;
    double bound_;
    Incumbent best_;
    std::vector<WeightedPoint> points_;
    std::vector<WeightedPoint> rivals_;
    double pairs_ = 0;
    double candidates_ = 0;
    double segments_ = 0;
};

}  // namespace

Method pairs_method() {
    return {
        .name = "pairs",
        .source = "Melachrinoudis and Cullinane 1986",
        .summary = "Tries every vertex, every bisector on every edge, and the segment where each two balls touch.",
        .complexity = "O(N^3) at worst, about N^2 on average",
        .scope = Scope::rectilinear(),
        .run = [](const Task& task) { return PairSearch(task).run(); }};
}

}  // namespace nimby
