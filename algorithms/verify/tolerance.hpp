#pragma once

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby::verification {

/// Throws an InputError unless a claim can be checked to this relative tolerance.
inline void require_tolerance(double tolerance) {
    if (!(tolerance >= tolerances::least_verified && tolerance < 1))
        refuse("the tolerance must be at least {} and below 1", tolerances::least_verified);
}

}  // namespace nimby::verification
