#pragma once

#include "nimby/algorithms/framework/bound.hpp"
#include "nimby/algorithms/planar/box_distances.hpp"
#include "nimby/lib/model/result.hpp"

namespace nimby {

/// Drezner and Wesolowsky's (1983) upper bound: each distance is convex, so it is greatest at a vertex, and L is
/// at most the least of those greatest distances.
Bound drezner_wesolowsky_bound();
/// That bound in any space, with the feature that gives it.
BindingPoint vertex_bound_in(const VertexQuery& query);

/// White's (1996) upper bound. L is at most any convex mix of the distances, and that mix is greatest at a vertex.
/// The best mix is a small linear program. Never weaker than Drezner and Wesolowsky's.
Bound white_bound();

/// Sayin's (2000) form of White's bound, which is the dual program: inside the cell each distance is at most the
/// same mix of its values at the vertices.
Bound sayin_bound();

/// The Lagrangian bound of Morales et al. (1997). Relaxing the rows L ≤ w_j·d_j gives White's mix, and its
/// multipliers come from a fixed number of projected subgradient steps instead of a linear program.
Bound lagrangian_bound();

/// The thesis's upper bound: the optimum for the points strictly inside the box alone.
///
/// Its MIP takes the solver's options of the method that asks, or only `preset` if the method has no others. It
/// counts `inside_mips`, `inside_nodes` and `inside_iterations`, and also adds them to `mips`, `nodes` and
/// `iterations`.
Bound inside_points_bound();
/// Its option `inside-limit`, for a method that wants another default than no limit.
OptionSpec inside_limit_option(std::string fallback);

/// The thesis's lower bound: the best of T sample sites.
Bound sample_bound();

}  // namespace nimby
