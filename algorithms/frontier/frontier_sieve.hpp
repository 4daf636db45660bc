#pragma once

#include "nimby/algorithms/convex/service_cost.hpp"
#include "nimby/algorithms/frontier/envelope.hpp"
#include "nimby/algorithms/sieve/point_index.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby {

/// Finds the frontier of an instance's region, or of parts of it, from one index of the points.
///
/// For `l1` and `linf` it is exact. Squares are taken in order of their least W, and pruned when a cheaper site is
/// known to be farther. What is left is cut until L is linear, and then along the points' coordinates until W is
/// too. There the efficient sites lie on a cell's edges.
class FrontierSieve {
public:
    /// The instance should be near the origin; see `Region::local_origin`.
    FrontierSieve(Instance instance, const RunControl& control);

    /// `tolerance` is the gap to prove for `l2`.
    [[nodiscard]] Frontier frontier_of(const Patch& patch, const RunControl& control,
                                       double tolerance = 1e-3) const;

    /// The maximin site of a patch, and a bound that differs from its value only after an early stop. If no site
    /// exceeds `floor`, that is the value, and the site means nothing.
    [[nodiscard]] std::pair<Incumbent, double> farthest_in(const Patch& patch, const RunControl& control,
                                                           double floor = -infinity) const;

    [[nodiscard]] const Instance& instance() const { return instance_; }
    [[nodiscard]] const sieve::PointIndex& index() const { return index_; }
    [[nodiscard]] const ServiceCost& cost() const { return cost_; }
    [[nodiscard]] RatedSite rate(Point site) const {
        return {{index_.least_farthest({site, site}), cost_(site)}, site};
    }

private:
    Instance instance_;
    sieve::PointIndex index_;
    ServiceCost cost_;
};

/// The two searches behind `frontier_of`. `top` is the patch's maximin site.
Frontier rectilinear_frontier(const FrontierSieve& sieve, const Patch& patch, const RatedSite& top,
                              const RunControl& control);
Frontier euclidean_frontier(const FrontierSieve& sieve, const Patch& patch, const RatedSite& top,
                            const RunControl& control, double tolerance);

}  // namespace nimby
