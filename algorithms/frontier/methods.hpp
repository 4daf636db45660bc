#pragma once

#include "nimby/algorithms/framework/method.hpp"

/// The methods of `nimby frontier`. The published ones but `ibsss` are known here from the survey in
/// section 2.2 of the thesis, and not from the papers themselves.
namespace nimby {

FrontierMethod frontier_sieve_method();
FrontierMethod frontier_cells_method();
FrontierMethod epsilon_constraint_method();
FrontierMethod frontier_bsss_method();
FrontierMethod ibsss_method();
FrontierMethod brimberg_juel_trajectory_method();
FrontierMethod brimberg_juel_parametric_method();
FrontierMethod voronoi_trajectory_method();

/// Sets the gap and the bound that a frontier's squares prove for its sites.
void certify_by_squares(Frontier& frontier);

}  // namespace nimby
