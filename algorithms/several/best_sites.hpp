#pragma once

#include "nimby/algorithms/several/requirements.hpp"
#include "nimby/lib/model/run_control.hpp"

/// The answers to a problem with several facilities or with candidates.
namespace nimby::several {

/// The relative gap that is proven in the region, unless another is asked for.
inline constexpr double usual_gap = 1e-6;

/// Several sites for maximin, dispersion or minsum. Without a gap, those among candidates are exact.
Result best_sites(const Problem& problem, const Goal& goal, std::optional<double> gap, const RunControl& control);

/// One site among candidates, for any goal and with any shortlist. Each candidate is evaluated.
Result best_candidate(const Problem& problem, const Goal& goal, const Shortlist& shortlist,
                      const RunControl& control);

/// A Result for these sites, or for none. The site that decides the value comes first, and for minsum the one that
/// serves at the greatest cost.
Result result_for(const Problem& problem, const Goal& goal, std::span<const Point> sites, Status status,
                  double bound, Counters counters);

/// The efficient outcomes, each as a segment of one site with its entry in `Frontier::site_sets`.
///
/// One site among candidates takes any pair of criteria. Several take L against W, by the ε-constraint method:
/// the cheapest sites whose L is at least some level. Among candidates each level lies just above the last
/// answer's L, so the frontier is exact. In the region there are at most `levels` of them, evenly spread, and the
/// gap counts both their spacing and the gaps of their bounds.
Frontier efficient_sets(const Problem& problem, std::optional<double> gap, int levels, const RunControl& control);

}  // namespace nimby::several
