#pragma once

#include "nimby/lib/model/run_control.hpp"
#include "nimby/solvers/mip/propagator.hpp"

namespace nimby::mip {

/// Tries both values of each binary column, following the consequences only locally. A value that fails fixes the
/// column, and a bound that both values imply holds anyway. False if the bounds leave no solution.
///
/// This is what shrinks a big M to the node's own box: neither value of its binary needs more. Its work is
/// limited to a multiple of the number of coefficients, which grows as long as it finds something.
bool probe(const Model& model, Propagator& domain, const RunControl& control);

}  // namespace nimby::mip
