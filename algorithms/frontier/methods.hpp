#pragma once

#include "nimby/algorithms/framework/method.hpp"

/// The methods of `nimby frontier`. Melachrinoudis's and Skriver and Andersen's are known here from the survey in
/// section 2.2 of the thesis, and not from the papers themselves.
namespace nimby {

FrontierMethod frontier_sieve_method();
FrontierMethod frontier_cells_method();
FrontierMethod epsilon_constraint_method();
FrontierMethod frontier_bsss_method();
FrontierMethod ibsss_method();

/// Sets the gap and the bound that a frontier's squares prove for its sites.
void certify_by_squares(Frontier& frontier);

}  // namespace nimby
