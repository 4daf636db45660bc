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

/// Refuses a nuisance that is too small for doubles. All such sites would tie at zero, the best among them. The
/// usual cause is a `rate` that was meant for other units than the coordinates have.
void require_measurable_nuisance(double nuisance, const Instance& instance, Point site, const Decay& decay);

}  // namespace nimby
