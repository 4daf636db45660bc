#pragma once

#include "nimby/algorithms/framework/criterion.hpp"
#include "nimby/lib/model/objective.hpp"

namespace nimby {

/// The criterion of one of the five objectives, under the same name.
Criterion criterion_of(Objective objective);

/// `decay` and `rate`, which shape the objective `nuisance`.
OptionSpecs decay_options();

/// Other settings are ignored.
Decay decay_from(Settings settings);

}  // namespace nimby
