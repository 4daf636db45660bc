#pragma once

#include <optional>

#include "nimby/algorithms/convex/separable_cost.hpp"
#include "nimby/algorithms/planar/tangent.hpp"
#include "nimby/lib/geometry/patch.hpp"
#include "nimby/lib/model/frontier.hpp"

namespace nimby {

/// W, prepared for many questions. For `l1` and `linf` each takes O(log N).
class ServiceCost {
public:
    explicit ServiceCost(const Instance& instance);

    double operator()(Point site) const;

    /// A lower bound on W in a patch. For `l1` and `linf` it is the least W itself.
    [[nodiscard]] double least_in(const Patch& patch) const;

    [[nodiscard]] bool is_separable() const { return separable_.has_value(); }

    /// For `l2`: W with its gradient.
    [[nodiscard]] Tangent tangent_at(Point site) const;

    /// For `l1` and `linf`: W in the rectilinear frame, which for `linf` is turned.
    [[nodiscard]] const SeparableCost<double>& separable() const { return separable_.value(); }

private:
    Metric metric_;
    std::vector<WeightedPoint> points_;  ///< For `l2` only.
    std::optional<SeparableCost<double>> separable_;
};

}  // namespace nimby
