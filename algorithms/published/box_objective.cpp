#include "nimby/algorithms/published/box_objective.hpp"

#include "nimby/algorithms/planar/box_distances.hpp"
#include "nimby/algorithms/planar/tangent.hpp"
#include "nimby/lib/model/surroundings.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {

BoxObjective::BoxObjective(const Task& task)
    : task_(&task),
      sign_(is_maximised(task.objective) ? 1 : -1),
      tolerance_(task.options.number("tolerance")),
      filters_(task.options.flag("filter")),
      uses_convexity_(task.options.has("convex-bounds") && task.options.flag("convex-bounds")),
      decay_(decay_from(task.options.values())),
      bounds_(task, "bound") {
    // An optimum of zero has no relative gap to close.
    if (task.objective == Objective::maximin) rounding_ = task.instance.least_weight();
    for (std::size_t i = 0;
         i < task.instance.size() && (task.objective == Objective::minsum || task.objective == Objective::minimax);
         ++i) {
        rounding_ += task.instance.service_weight(i);
    }
    rounding_ *= tolerances::two_moved_sites * task.instance.region().bounds().resolution();
    if (task.problem != nullptr) {
        if (!filters_)
            refuse("filter=off is for points alone: among layers or rules the distances come from an index");
        ruled_.emplace(*task.problem);
        best.location = {NAN, NAN};
        return;
    }
    best.location = task.instance.region().pieces()[0][0];
    best.value = sign_ * evaluate(task.instance, task.objective, best.location, decay_);
    check_score(best.location, best.value);
}

void BoxObjective::check_score(Point site, double score) const {
    if (task_->objective == Objective::nuisance)
        require_measurable_nuisance(-score, task_->instance, site, decay_);
}

double BoxObjective::threshold() const {
    return std::isinf(best.value) ? best.value
                                  : best.value + std::max(tolerance_ * std::abs(best.value), rounding_);
}

double BoxObjective::examine_under_rules(Square& square) {
    const auto [may_be_feasible, site] = ruled_->outlook(square.patch);
    if (!may_be_feasible) return square.bound = -infinity;
    const Point anchor = site.value_or(square.patch.site());
    const double score = sign_ * evaluate(ruled_->problem(), task_->objective, anchor, decay_);
    if (site) {
        check_score(anchor, score);
        best.offer(anchor, score);
    }
    if (task_->objective != Objective::maximin) {
        square.bound = std::min(square.bound, best_score(square.patch, anchor, score));
    } else if (ruled_->is_inside_areas(square.patch)) {
        square.bound = 0;
    } else {
        const std::vector<DemandPoint> points = ruled_->points_near(square.patch.box());
        square.bound = std::min(square.bound, bounds_(square.patch, points));
        if (square.depth == 0 && square.bound == infinity)
            square.bound = corner_bound(task_->instance.metric(), points, square.box);
    }
    return score;
}

double BoxObjective::examine(Square& square) {
    if (ruled_) return examine_under_rules(square);
    const Instance& instance = task_->instance;
    const Point site = square.patch.site();
    const bool is_maximin = task_->objective == Objective::maximin;
    const double score = is_maximin ? least_distance(instance.metric(), *square.points, site)
                                    : sign_ * evaluate(instance, task_->objective, site, decay_);
    check_score(site, score);
    best.offer(site, score);
    square.bound = std::min(
        square.bound, is_maximin ? bounds_(square.patch, *square.points) : best_score(square.patch, site, score));
    if (!is_maximin) return score;
    // Without any bound of its own, the whole region still needs one to report.
    if (square.depth == 0 && square.bound == infinity)
        square.bound = corner_bound(instance.metric(), *square.points, square.box);
    if (filters_) square.filter_points(instance.metric());
    return score;
}

double BoxObjective::score_by_distances(const Box& box, bool uses_farthest) const {
    const Instance& instance = task_->instance;
    double value = 0;
    for (std::size_t i = 0; i < instance.size(); ++i) {
        if (instance.service_weight(i) == 0) continue;
        const double away = uses_farthest ? farthest_distance(instance.metric(), box, instance.location(i))
                                          : nearest_distance(instance.metric(), box, instance.location(i));
        const double term =
            instance.service_weight(i) * (task_->objective == Objective::nuisance ? decay_(away) : away);
        value = task_->objective == Objective::minimax ? std::max(value, term) : value + term;
    }
    return sign_ * value;
}

double BoxObjective::best_score(const Patch& patch, Point site, double score) const {
    const Instance& instance = task_->instance;
    const Objective objective = task_->objective;
    if (objective == Objective::nuisance) return score_by_distances(patch.box(), true);
    if (!uses_convexity_) return score_by_distances(patch.box(), objective == Objective::maxisum);
    Point gradient;
    for (std::size_t i = 0; i < instance.size() && objective != Objective::maxisum; ++i) {
        const Tangent tangent =
            tangent_of(instance.metric(), {instance.location(i), instance.service_weight(i)}, site);
        if (objective == Objective::minsum) gradient = gradient + tangent.gradient;
        if (objective == Objective::minimax && tangent.value >= -score) gradient = tangent.gradient;
    }
    double bound = -infinity;
    for (const Point vertex : vertices_for_bounds(patch)) {
        bound = std::max(bound, objective == Objective::maxisum ? total_distance(instance, vertex)
                                                                : score - dot(gradient, vertex - site));
    }
    return objective == Objective::maxisum ? bound : std::min(bound, score_by_distances(patch.box(), false));
}

double BoxObjective::worst_score(const Square& square) const {
    const Box& box = square.patch.box();
    if (task_->objective != Objective::maximin) {
        return score_by_distances(box,
                                  task_->objective == Objective::minsum || task_->objective == Objective::minimax);
    }
    if (ruled_) return ruled_->least_in(box);
    double least = infinity;
    for (const DemandPoint& point : *square.points)
        least = std::min(least, point.weight * nearest_distance(task_->instance.metric(), box, point.location));
    return least;
}

Result BoxObjective::result(Status status, double bound, Counters counters) const {
    // Squares that are too small to divide may be left along a feasible set of no width.
    if (ruled_ && status == Status::within_tolerance && bound > threshold()) status = Status::numerical_trouble;
    status = task_->control.status_or(status);
    add_to(counters, bounds_.counters());
    if (std::isnan(best.location.x)) {
        Result none =
            result_without_site(status == Status::within_tolerance ? Status::infeasible : status, sign_ * bound);
        none.counters = std::move(counters);
        return none;
    }
    Result result = result_of(status == Status::within_tolerance && bound <= best.value ? Status::optimal : status,
                              best, bound, std::move(counters));
    result.value = sign_ * result.value + 0.0;
    result.bound = sign_ * result.bound + 0.0;
    return result;
}

OptionSpec filter_option() {
    return OptionSpec::flag("filter", "on",
                            "a square forgets the points that cannot be nearest in it; off as published");
}

OptionSpec convex_bounds_option() {
    return OptionSpec::flag("convex-bounds", "on",
                            "vertices and tangent planes for maxisum, minsum and minimax; off as published");
}

}  // namespace nimby
