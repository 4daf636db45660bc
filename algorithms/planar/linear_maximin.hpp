#pragma once

#include <optional>
#include <span>

#include "nimby/algorithms/planar/tangent.hpp"
#include "nimby/lib/geometry/convex_cell.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby {

enum class Form : bool { primal, dual };

/// The site of `cell` where the least of some planes is greatest, by the simplex method. Each plane is a tangent
/// at `anchor`. The primal form has a row for each plane; the dual form has three rows. Nothing if the solver
/// fails or is stopped. Adds to the counters `lps` and `iterations`.
std::optional<Point> linear_maximin(std::span<const Tangent> planes, Point anchor, const ConvexCell& cell,
                                    Form form, const RunControl& control, Counters& counters);

}  // namespace nimby
