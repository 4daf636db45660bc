#pragma once

#include "nimby/solvers/lp/phase.hpp"

namespace nimby::lp {

/// Takes a basis that doubles cannot improve to one whose certificate holds (see certificate.hpp).
///
/// This is iterative refinement for linear programs, in the manner of Gleixner, Steffy and Wolter. Each round
/// computes the basic solution x and the reduced costs d in double-doubles. The program
///
///     min (β·d)·t   with   A·t = 0   and   α·(l − x) ≤ t ≤ α·(u − x)
///
/// has the same optimal bases as the model, for any α, β > 0. Its large numbers have cancelled, and α and β
/// magnify the greatest defect to 1, so the simplex method in doubles now sees it and pivots it away.
///
/// `optimal` leaves the solution in the tableau. A model that is infeasible by less than `feasibility_tolerance`
/// counts as feasible. The other outcomes are `infeasible`, `unbounded`, `trouble` and `limit`.
Phase::End refine(const Phase& phase, const Model& model);

}  // namespace nimby::lp
