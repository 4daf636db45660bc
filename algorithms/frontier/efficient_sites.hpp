#pragma once

#include "nimby/lib/model/frontier.hpp"
#include "nimby/lib/model/problem.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby {

/// A planner's map needs no more, and single sites are then quicker to find than chords.
inline constexpr double usual_gap_of_sites = 1e-3;

/// The trade-off between L and W among layers and under rules, as single sites to a proven gap; see
/// `Frontier::gap`.
///
/// The two ends are found first. Then cells are taken in order of their least W. A cell
/// is dropped when a known site is within the gap of the best that it can hold, and otherwise searched locally for
/// the greatest L and halved.
///
/// Only the sites in `boxes` count, if there are any. The frontier has no segments if no site is feasible, or if
/// the run is stopped before it has one. Throws an InputError if nothing is served.
///
/// Guarantee: every site is feasible, and for every feasible site there is one here that is within the gap in both
/// criteria.
///
/// Source: this project. It is a geometric branch and bound in the manner of Big Square Small Square.
Frontier efficient_sites(const Problem& problem, double gap, const RunControl& control,
                         const std::vector<Box>& boxes = {});

}  // namespace nimby
