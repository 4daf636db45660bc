#pragma once

#include "nimby/algorithms/verify/verify.hpp"

/// What `verify` and `fault_in` do for a problem that is not classic.
namespace nimby::verification {

Verdict verify_among_layers(const Problem& problem, const Candidate& claim, double tolerance,
                            const RunControl& control);

/// Whether a feasible site lies within `tolerance` times the region's size of this one. If not, the verdict says
/// whether the region or a rule is to blame.
Verdict check_site(const Problem& problem, Point site, double tolerance, const RunControl& control);

/// How far rounding can have moved a site that was stored and read back. On a map it goes through degrees, whose
/// last place is worth up to 3e-12 km, and twice through the projection.
double stored_rounding(const Problem& problem);

}  // namespace nimby::verification
