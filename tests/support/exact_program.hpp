#pragma once

#include "nimby/solvers/lp/model.hpp"

namespace nimby::testing {

/// The optimum of a small linear or mixed-integer program as a minimisation, rounded once from exact rationals:
/// infinity if it is infeasible, and minus infinity if it is unbounded. The integer columns must be bounded.
/// It is a dense textbook simplex under plain branch and bound, and shares no code with the product's.
double exact_minimum(const lp::Model& model);

}  // namespace nimby::testing
