#pragma once

#include "nimby/algorithms/planar/weighted_point.hpp"
#include "nimby/algorithms/several/site_domain.hpp"

namespace nimby::several {

struct MedianBound {
    double value = 0;
    double cells = 0;
};

/// The lower bound that `continuous_median.hpp` describes. It ends at the gap, or once splitting stops paying.
///
/// `sites` are the best that are known. `start_from` is given the sites that the bound favours, and returns the
/// least cost that is known then.
MedianBound median_bound(SiteDomain& domain, const Requirements& requirements,
                         std::span<const WeightedPoint> towns, const Gauge& gauge, std::vector<Point> sites,
                         double gap, const std::function<double(std::vector<Point>)>& start_from,
                         WorkCounter& effort);

}  // namespace nimby::several
