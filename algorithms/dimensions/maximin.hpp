#pragma once

#include "nimby/algorithms/dimensions/box_space.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby::dimensions {

/// The weighted maximin site in m dimensions.
///
/// Formulation: maximise L(x) = min w_j·‖x - p_j‖ over a polytope, in `l1`, `l2` or `linf`.
///
/// Steps:
/// 1. Climb from the region's corners to local optima, by White's (1996) linear programs of tangents. Every
///    later site that beats the incumbent is climbed from too.
/// 2. Drop a block if one point is within the incumbent's distance of its farthest corner, and otherwise halve
///    it.
/// 3. Once a block is small or has few points near it, bound it by a linear program. On each axis, the term |x
///    - p| of `l1` and the term (x - p)² of `l2` lie below their chords. Cut it where that chord is farthest
///    off at the program's solution. In `l1` that is at a point's coordinate, and a block with none inside is
///    solved exactly. In `l2` the error is of second order, and there is none at a corner, so a block is cut at
///    an optimum that it holds.
/// 4. In `linf` the sites that cannot beat the incumbent form a box around each point. Those boxes are carved
///    out of the block until nothing is left, or a part meets none of them and so holds a better site.
///
/// Guarantee: no site is better by more than the relative `gap`, plus what the space's rounding can change. With a
/// gap of at most 1e-12 the status is `optimal`.
///
/// Source: the first step is White's (1996), and the rest is this project's.
Result maximin(const Cloud& cloud, Metric metric, double gap, const RunControl& control);

}  // namespace nimby::dimensions
