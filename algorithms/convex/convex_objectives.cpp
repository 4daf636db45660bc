#include "nimby/algorithms/convex/convex_objectives.hpp"

#include "nimby/algorithms/convex/euclidean_objectives.hpp"
#include "nimby/algorithms/convex/rectilinear_objectives.hpp"
#include "nimby/lib/geometry/exact_region.hpp"
#include "nimby/lib/model/exact_demand.hpp"

namespace nimby {
namespace {

template <class Number>
BasicCandidate<Number> polyhedral_optimum(Metric metric, Objective objective,
                                          std::vector<BasicCell<Number>> pieces,
                                          std::vector<BasicWeightedPoint<Number>> points,
                                          const RunControl& control) {
    if (metric == Metric::l1) return rectilinear_convex_optimum<Number>(objective, pieces, points, control);
    for (auto& piece : pieces) piece = turned(std::move(piece));
    for (auto& point : points) point.location = turned(point.location);
    auto best = rectilinear_convex_optimum<Number>(objective, pieces, points, control);
    return {turned_back(best.location), best.value};
}

/// All that is known of the optimum when a rectilinear search stops before its end.
double crude_bound(const Instance& instance, Objective objective) {
    const Box& box = instance.region().bounds();
    double bound = 0;
    for (std::size_t i = 0; i < instance.size(); ++i) {
        const double away = objective == Objective::maxisum
                                ? farthest_distance(instance.metric(), box, instance.location(i))
                                : nearest_distance(instance.metric(), box, instance.location(i));
        const double term = instance.service_weight(i) * away;
        bound = objective == Objective::minimax ? std::max(bound, term) : bound + term;
    }
    return bound;
}

Result finished(const Instance& instance, Objective objective, const Candidate& best, const RunControl& control) {
    Result result{.status = control.status_or(Status::optimal), .location = best.location, .value = best.value};
    result.bound = control.stopped() ? crude_bound(instance, objective) : best.value;
    result.counters["pieces"] = static_cast<double>(instance.region().pieces().size());
    return result;
}

}  // namespace

Result convex_optimum(const Instance& instance, Objective objective, const RunControl& control, double tolerance) {
    const Point origin = instance.region().local_origin();
    const Region region = instance.region().moved(-1.0 * origin);
    std::vector<WeightedPoint> points;
    points.reserve(instance.size());
    for (std::size_t i = 0; i < instance.size(); ++i) {
        if (instance.service_weight(i) > 0)
            points.push_back({instance.location(i) - origin, instance.service_weight(i)});
    }
    Result result;
    if (instance.metric() != Metric::l2) {
        result =
            finished(instance, objective,
                     polyhedral_optimum(instance.metric(), objective, region.pieces(), std::move(points), control),
                     control);
    } else if (objective == Objective::maxisum) {
        result = euclidean_maxisum(region, points, control);
    } else {
        result = euclidean_minimum(objective, region, points, control, tolerance);
    }
    result.location = instance.region().bounds().clamp(result.location + origin);
    return result;
}

Result exact_convex_optimum(const Instance& instance, Objective objective, const RunControl& control) {
    const ExactDemand demand(instance);
    std::vector<BasicWeightedPoint<Rational>> points;
    for (std::size_t i = 0; i < instance.size(); ++i) {
        if (i % 1024 == 0 && control.should_stop()) return convex_optimum(instance, objective, control);
        if (instance.service_weight(i) > 0) points.push_back({demand.location(i), demand.service_weight(i)});
    }
    const auto best = polyhedral_optimum(
        instance.metric(), objective, exact_pieces(instance.region().description()), std::move(points), control);
    Result result = finished(instance, objective, {rounded(best.location), rounded(best.value)}, control);
    if (!control.stopped()) set_exact_optimum(result, best);
    return result;
}

}  // namespace nimby
