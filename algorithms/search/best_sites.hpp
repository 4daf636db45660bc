#pragma once

#include "nimby/lib/model/problem.hpp"
#include "nimby/lib/model/result.hpp"
#include "nimby/lib/model/run_control.hpp"

/// The maximin site among layers and under rules, and the best few that keep apart.
///
/// Formulation: maximise L over the sites of the region that obey every rule. Site k of a shortlist
/// must also be at least `apart` from sites 1 to k - 1, in a straight line.
///
/// Steps: the cell with the best bound is taken first. It is dropped if the rules exclude it, finished or shrunk
/// by `search_locally` once it is small, and otherwise halved. For the next site of a shortlist the same queue
/// goes on.
///
/// Guarantee: no feasible site is better than a reported one by more than the relative `gap`, plus what moving a
/// site by the problem's `rounding` can change. Of equally good sites, the first that is found stays.
///
/// Source: this project. It is a geometric branch and bound in the manner of Big Square Small Square.
namespace nimby::search {

/// A gap of this size, some thousands of units in the last place, counts as rounding error: the status is
/// `optimal`.
inline constexpr double rounding_gap = 1e-12;

/// A box to search, with a value that no site in it beats, if one is known.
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
Result best_sites(const Problem& problem, const Request& request, const RunControl& control);

/// The numbers of some rules that together leave no site, and none of which can be spared from that. The problem
/// must be infeasible. After an early stop some could be spared.
std::vector<std::size_t> clashing_rules(const Problem& problem, const RunControl& control);

}  // namespace nimby::search
