#pragma once

#include <span>
#include <vector>

#include "nimby/algorithms/planar/weighted_point.hpp"
#include "nimby/lib/geometry/metric.hpp"

namespace nimby::general {

/// Runs of neighbouring points, each with a small grid of proxies that stands for it from afar.
///
/// The proxies lie at the Chebyshev nodes of the run's box. Their weights, which may be negative, give every
/// polynomial of a total degree below `order` the same weighted sum as the points do. So for any other function
/// the two sums differ by no more than its distance from such a polynomial, times `weight` + `absolute_weight`.
class ProxyPoints {
public:
    static constexpr std::size_t order = 8;

    struct Run {
        Box box;
        double weight = 0;
        double absolute_weight = 0;  ///< The sum of the sizes of the proxies' weights.
        std::vector<WeightedPoint> proxies;
    };

    /// The points must be in the order of a space-filling curve. They are not copied.
    explicit ProxyPoints(std::span<const WeightedPoint> points);

    /// Visits the proxies of the largest runs for which `is_far(run)` holds, and all the other points themselves.
    template <class IsFar, class Visit>
    void walk(const IsFar& is_far, const Visit& visit) const {
        for (std::size_t k = 0; k < levels_.back().size(); ++k) descend(levels_.size() - 1, k, is_far, visit);
    }

private:
    static constexpr std::size_t shortest_run = 256;
    static constexpr std::size_t fan_out = 4;

    template <class IsFar, class Visit>
    void descend(std::size_t level, std::size_t k, const IsFar& is_far, const Visit& visit) const {
        if (const Run& run = levels_[level][k]; is_far(run)) {
            visit(run.proxies);
        } else if (level == 0) {
            visit(points_.subspan(k * shortest_run, std::min(shortest_run, points_.size() - k * shortest_run)));
        } else {
            for (std::size_t part = k * fan_out; part < std::min((k + 1) * fan_out, levels_[level - 1].size());
                 ++part)
                descend(level - 1, part, is_far, visit);
        }
    }

    std::span<const WeightedPoint> points_;
    std::vector<std::vector<Run>> levels_;
};

}  // namespace nimby::general
