#pragma once

#include "nimby/lib/model/problem.hpp"
#include "nimby/lib/model/result.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby {

/// What is wrong with a method's result, or nothing. The site must be feasible and have the stated value. For
/// maximin, the stated bound must also hold, whatever the status; that is checked as `verify` does, to 1e-7.
std::string fault_in(const Problem& problem, const Result& result, const Decay& decay = {},
                     const RunControl& control = RunControl());

/// Whether one result's value is better than another's bound allows, by more than a relative 1e-7.
bool contradicts(Objective objective, double value, double bound);

}  // namespace nimby
