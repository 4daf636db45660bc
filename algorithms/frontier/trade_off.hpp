#pragma once

#include "nimby/algorithms/frontier/envelope.hpp"
#include "nimby/lib/model/problem.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby {

/// The efficient set of any pair of criteria, as chords to a proven gap; see `Frontier::gap`.
///
/// Steps:
/// 1. Find the best site for each criterion.
/// 2. Take the cells in order of their bound on the second criterion. In each face, the two ceilings make a
///    biobjective linear program, whose efficient set is a chain of segments. If the known chords come within the
///    gap of that chain, the face is finished.
/// 3. Otherwise the chain of the face's inner part is offered. A segment of it becomes a chord if the criteria are
///    proven to be nearly linear along it, and else only its ends count. Then the cell is halved.
/// 4. Follow the curves that those chords lie near; see `follow_curves`.
///
/// Guarantee: every site of a chord is feasible, and its true values are within the gap of the stated ones. Steps
/// 2 and 3 are of second order, so a curve takes about 1/√gap cells. If one site is within the gap of the best in
/// both criteria, it is the whole answer.
///
/// It is quickest with L as the first criterion. Only the sites in `boxes` count, if there are any. The frontier
/// has no segments if no site is feasible, or if the run is stopped before it has one.
///
/// Source: this project. It is a geometric branch and bound in the manner of Big Square Small Square.
Frontier trade_off(const Problem& problem, double gap, const RunControl& control,
                   const std::vector<Box>& boxes = {});

/// An empty envelope that knows the rounding of the problem's two criteria.
Envelope envelope_for(const Problem& problem);

/// The same frontier with its two criteria exchanged.
Frontier exchanged(Frontier frontier);

/// The problem with its pair in the order that the methods expect: L first, and otherwise the nuisance.
Problem in_usual_order(const Problem& problem);

}  // namespace nimby
