#pragma once

#include "nimby/algorithms/several/site_domain.hpp"
#include "nimby/lib/support/random.hpp"

namespace nimby::several {

/// A heuristic for where a proof is out of reach. It bisects between the incumbent and the bound. At each level it
/// looks by swaps for P sites among a sample that keep apart, and pushes those that it finds.
///
/// The sample grows with the `budget`, which is that of the effort.
void search_samples(SiteDomain& domain, const Requirements& requirements, double bound, double budget,
                    IncumbentSites& incumbent, Random& random, WorkCounter& effort);

}  // namespace nimby::several
