#pragma once

#include "nimby/lib/model/problem.hpp"

namespace nimby {

/// Without a `range`, the bounds take a criterion to rise with every distance or to fall with every one. If it
/// does both, a wrong site would pass for proven. This lengthens a few distances at a few sites, and throws an
/// InputError if it sees both. That catches the usual cases, such as a variance, and proves nothing; `audit` tries
/// far more.
void require_monotone(const Problem& problem, const Criterion& criterion);

}  // namespace nimby
