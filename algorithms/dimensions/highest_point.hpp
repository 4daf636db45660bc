#pragma once

#include "nimby/algorithms/dimensions/box_space.hpp"

namespace nimby::dimensions {

struct HighestPoint {
    /// No feasible site of the block is higher. It is minus infinity if there is none.
    double bound = infinity;
    /// A feasible site at which the least of the planes is as high, but for rounding, if one was reached.
    std::optional<Vector> site;
};

/// Maximises t over the feasible sites x of a block, subject to t ≤ each plane at x. There must be at least one.
///
/// The program has only m + 1 variables, and a search solves it many thousands of times. So it has a dense dual
/// simplex method of its own, which keeps m + 1 tight constraints and exchanges one for the most violated. The
/// bound is worked out from the last multipliers by weak duality, so it holds whatever rounding has done to the
/// pivots.
HighestPoint highest_point(const BoxSpace& space, const Block& block, std::span<const Hyperplane> planes);

}  // namespace nimby::dimensions
