#pragma once

#include "nimby/algorithms/convex/service_cost.hpp"
#include "nimby/algorithms/frontier/envelope.hpp"
#include "nimby/algorithms/sieve/point_index.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby {

/// Finds the efficient sites of an instance's region, or of parts of it, from one index of the points.
///
/// Formulation: maximise L(x) = min w_j·d(x, p_j) and minimise W(x) = Σ v_j·d(x, p_j), for x in the region. A site
/// is efficient if no other is as good in both and better in one.
///
/// Steps, for `l1` and for `linf`, which is `l1` in a plane that is turned by 45°:
///
/// 1. Find the maximin site, which is one end of the frontier.
/// 2. Take the squares of the index in order of their least W, which sorted prefix sums give in O(log N). Prune a
///    square if a known site is no dearer and is farther than any site of the square (rectilinear_frontier.cpp).
/// 3. Cut what is left until L is linear, and then along the points' coordinates until W is too. In such a cell
///    the efficient sites lie on the edges (tracer.hpp).
/// 4. Merge the images of those edges into the lower envelope of W as a function of L (envelope.hpp).
///
/// Guarantee: the segments are the whole set of efficient outcomes, with one site for each. Differences that the
/// rounding of the coordinates can cause count as ties. For `l2` the result is a set of single sites, one of which
/// is within the gap of any feasible site (euclidean_frontier.cpp); `frontier` itself takes the chords of
/// trade_off.hpp for that metric.
///
/// Source: this project. That the efficient sites of a linear cell lie on its edges is as in Melachrinoudis
/// (1999), whose method cells.cpp runs.
class FrontierSieve {
public:
    static constexpr double usual_euclidean_gap = 1e-3;

    /// The instance should be near the origin; see `Region::local_origin`.
    FrontierSieve(Instance instance, const RunControl& control);

    /// `tolerance` is the gap to prove for `l2`.
    [[nodiscard]] Frontier frontier_of(const Patch& patch, const RunControl& control,
                                       double tolerance = usual_euclidean_gap) const;

    /// The maximin site of a patch, and a bound that differs from its value only after an early stop. If no site
    /// exceeds `floor`, that is the value, and the site means nothing.
    [[nodiscard]] std::pair<Incumbent, double> farthest_in(const Patch& patch, const RunControl& control,
                                                           double floor = -infinity) const;

    [[nodiscard]] const Instance& instance() const { return instance_; }
    [[nodiscard]] const sieve::PointIndex& index() const { return index_; }
    [[nodiscard]] const ServiceCost& cost() const { return cost_; }
    [[nodiscard]] RatedSite rate(Point site) const { return {{index_.least_distance(site), cost_(site)}, site}; }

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
