#include "nimby/algorithms/convex/service_cost.hpp"

#include <utility>

#include "nimby/algorithms/convex/euclidean_objectives.hpp"

namespace nimby {

ServiceCost::ServiceCost(const Instance& instance) : metric_(instance.metric()) {
    points_.reserve(instance.size());
    for (std::size_t i = 0; i < instance.size(); ++i) {
        if (instance.service_weight(i) == 0) continue;
        points_.push_back({metric_ == Metric::linf ? turned(instance.location(i)) : instance.location(i),
                           instance.service_weight(i)});
    }
    if (metric_ != Metric::l2) separable_.emplace(std::exchange(points_, {}));
}

double ServiceCost::operator()(Point site) const {
    if (!separable_) return euclidean_total(points_, site).value;
    return (*separable_)(metric_ == Metric::linf ? turned(site) : site);
}

Tangent ServiceCost::tangent_at(Point site) const {
    return euclidean_total(points_, site);
}

double ServiceCost::least_in(const Patch& patch) const {
    if (metric_ == Metric::l1 && patch.fills_box()) return (*this)(patch.box().clamp(separable().median()));
    double least = infinity;
    if (separable_) {
        patch.for_each_piece([&](const ConvexCell& piece) {
            least = std::min(least, separable_->least_in(metric_ == Metric::linf ? turned(piece) : piece).value);
        });
        return least;
    }
    // The greater of the tangent plane's least value and the sum of the nearest distances.
    const Point site = patch.site();
    const Tangent tangent = euclidean_total(points_, site);
    patch.for_each_piece([&](const ConvexCell& piece) {
        for (const Point vertex : piece)
            least = std::min(least, tangent.value + dot(tangent.gradient, vertex - site));
    });
    double nearest = 0;
    for (const WeightedPoint& point : points_)
        nearest += point.weight * nearest_distance(metric_, patch.box(), point.location);
    return std::max(least, nearest);
}

}  // namespace nimby
