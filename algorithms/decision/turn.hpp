#pragma once

#include "nimby/algorithms/decision/dialogue.hpp"

namespace nimby {

/// Applies one answer of phase 3 to a state. Throws an InputError if it does not fit, and may then have changed
/// the state.
void take_turn(const PreparedRegions& regions, DialogueState& state, std::string_view answer);

}  // namespace nimby
