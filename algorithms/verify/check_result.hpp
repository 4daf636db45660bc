#pragma once

#include "nimby/lib/model/problem.hpp"
#include "nimby/lib/model/result.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby {

/// What is wrong with a method's result, or nothing. The site must be feasible and have the stated value. For
/// maximin, the stated bound must also hold, whatever the status; that is checked as `verify` does, to 1e-7. So it
/// is for a mix, a limit or a general distance, to 1e-6, with up to 1000 points, and for several facilities as far
/// as a short search shows. `usual` holds if neither the
/// result nor the problem has a decay.
std::string fault_in(const Problem& given, const Result& result, const Decay& usual = {},
                     const RunControl& control = RunControl());

/// Whether one result's value is better than another's bound allows, by more than a relative 1e-7.
bool contradicts(Objective objective, double value, double bound);

}  // namespace nimby
