#pragma once

#include "nimby/algorithms/framework/method.hpp"

namespace nimby {

/// The default method, which hands each problem to the fastest search that understands it: the sieve itself for L
/// among points, closed forms and cuts for the convex objectives, `search::best_sites` for L among layers, and
/// `general::best_sites` for all else.
Method sieve_method();

}  // namespace nimby
