#pragma once

#include "nimby/lib/model/result.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby {

/// The sieve is Cut-and-Prune taken to its end, with no stopping tolerance. A box is finished when one point's
/// ball at the incumbent's level covers it. A box that survives keeps only the points that can be nearest in it,
/// and is solved in closed form once they are few.
///
/// It gives the maximin site, optimal to rounding error. With `exact` (for `l1` and `linf`) it is also given as
/// fractions.
Result sieve_maximin(const Instance& instance, const RunControl& control, bool exact = false);

}  // namespace nimby
