#pragma once

#include "nimby/algorithms/framework/criterion.hpp"
#include "nimby/lib/model/problem.hpp"
#include "nimby/lib/model/result.hpp"
#include "nimby/lib/model/run_control.hpp"

/// The best site of any problem, and the best few that keep apart.
///
/// Formulation: optimise the criterion over the sites of the region that obey every rule. Site k of a shortlist
/// must also be at least `apart` from sites 1 to k - 1, in a straight line.
///
/// Steps: the cell with the best bound is taken first. It is dropped if the rules exclude it, finished or shrunk
/// by `search_locally` once it is small, and otherwise halved. For the next site of a shortlist the same queue
/// goes on.
///
/// Guarantee: no feasible site is better than a reported one by more than the relative `gap`, plus what moving a
/// site by the problem's `rounding` can change. Of equally good sites, the first that is found stays.
namespace nimby::search {

/// A gap of this size, some thousands of units in the last place, counts as rounding error: the status is
/// `optimal`.
inline constexpr double rounding_gap = 1e-12;

/// Where the criterion of the served points is level along a setback's circle, a gap g costs about 1/√g cells.
inline constexpr double usual_service_gap = 1e-9;

/// A box to search, with a value that no site in it beats, if one is known for a maximised criterion.
struct Start {
    Box box;
    double bound = infinity;
};

struct Request {
    double gap = rounding_gap;
    Shortlist shortlist;
    /// Only the sites in these boxes count, if there are any.
    std::vector<Start> starts;
    /// For the maximin of a classic instance that has an index already: the point of least weighted distance to a
    /// site.
    std::function<DemandPoint(Point)> nearest_point;
};

/// The status is `infeasible` if the rules leave no site. A shortlist is shorter than asked if no more sites fit.
Result best_sites(const Problem& problem, const Criterion& criterion, const Options& options,
                  const Request& request, const RunControl& control);

/// The numbers of some rules that together leave no site, and none of which can be spared from that. The problem
/// must be infeasible. After an early stop some could be spared.
std::vector<std::size_t> clashing_rules(const Problem& problem, const RunControl& control);

}  // namespace nimby::search
