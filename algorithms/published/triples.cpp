// The Kuhn-Tucker points of the weighted Euclidean problem, by enumeration. A local optimum is one of these:
//
// 1. a corner of the region,
// 2. a crossing of an edge with the bisector of two points, which is a circle if their weights differ, or
// 3. a site that is equally far from three points.
//
// Each such site that is feasible is evaluated, and the best is kept.
//
// Formulation: maximise L(x) = min w_j·d(x, p_j) over the region, in `l2`.
//
// Guarantee: optimal to rounding error.
//
// Source: Melachrinoudis and Cullinane (1985 and 1986). It is known here from the survey in Nadirler (2004), and
// not from the paper's own text.
#include "nimby/algorithms/planar/apollonius.hpp"
#include "nimby/algorithms/published/methods.hpp"

namespace nimby {
namespace {

class Enumeration {
public:
    explicit Enumeration(const Task& task)
        : task_(&task), region_(&task.instance.region()), best_(first_incumbent(task.instance)) {
        for (const DemandPoint& point : task.instance.protected_points())
            points_.push_back({point.location, point.weight});
        rivals_ = points_;
    }

    Result run() {
        const RunControl& control = task_->control;
        const double bound = crude_bound(task_->instance);
        for_each_boundary_edge(*region_, [&](Point from, Point to) {
            for (const Point corner : {from, to}) {
                if (!control.should_stop()) consider(corner, false);
            }
        });
        for (std::size_t i = 0; i < points_.size() && !control.should_stop(); ++i) {
            control.report(best_.value, bound);
            for (std::size_t j = 0; j < i && !control.should_stop(); ++j) try_pair(i, j);
        }
        return result_of(control.status_or(Status::optimal), best_, bound, {{"candidates", candidates_}});
    }

private:
    void try_pair(std::size_t i, std::size_t j) {
        for_each_boundary_edge(*region_, [&](Point from, Point to) {
            for (const double share : bisector_crossings(points_[i], points_[j], from, to))
                consider(between(from, to, share), false);
        });
        for (std::size_t k = 0; k < j; ++k) {
            for (const Point site : equidistant_points(points_[i], points_[j], points_[k])) {
                if (region_->bounds().contains(site)) consider(site, true);
            }
        }
    }

    void consider(Point site, bool may_be_outside) {
        ++candidates_;
        const double to_beat = best_.value * best_.value;
        double least = infinity;
        for (std::size_t k = 0; k < rivals_.size(); ++k) {
            const Point away = site - rivals_[k].location;
            least = std::min(least, rivals_[k].weight * rivals_[k].weight * dot(away, away));
            if (least > to_beat) continue;
            std::swap(rivals_[k], rivals_[k / 2]);  // A point that rejects many candidates drifts to the front.
            return;
        }
        const Point feasible = may_be_outside ? region_->closest_point(site) : site;
        best_.offer(feasible, feasible == site ? std::sqrt(least) : least_distance(task_->instance, feasible));
    }

    const Task* task_;
    const Region* region_;
    Incumbent best_;
    std::vector<WeightedPoint> points_;
    std::vector<WeightedPoint> rivals_;
    double candidates_ = 0;
};

}  // namespace

Method triples_method() {
    return {.name = "triples",
            .source = "Melachrinoudis and Cullinane 1985 and 1986",
            .summary =
                "Tries every corner, every bisector on every edge, and every site equally far from three points.",
            .complexity = "O(N^3) candidates, each checked in O(N) at worst",
            .scope = {.metrics = {Metric::l2}},
            .run = [](const Task& task) { return Enumeration(task).run(); }};
}

}  // namespace nimby
