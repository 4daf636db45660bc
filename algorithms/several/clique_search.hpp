#pragma once

#include "nimby/algorithms/several/site_domain.hpp"

/// P sites that keep apart, with the greatest least L or the greatest dispersion.
///
/// Formulation: maximise t, where each site is feasible, any two are D apart, and either each has L ≥ t (maximin)
/// or any two are t apart (dispersion).
///
/// Steps: with t just above the best value so far,
///
/// 1. Cover the sites that can reach t with cells, each too small to hold two.
/// 2. Look for P cells of which no two conflict: first by swaps, and then by `independent_set`. If there are none,
///    the best sites so far are optimal.
/// 3. Try to put a site into each of those cells. If that works, t rises. If not, split the cells that are to
///    blame, and go back to 2.
///
/// Among candidates the cells are clusters, as in Contardo's (2020) decremental clustering for dispersion.
///
/// So far there is no bound before the very end. Each time the work has doubled, a share of it therefore goes into
/// the same search at higher levels, where it is quicker, and another into swaps among a sample of sites. For a
/// few sites in a region, a third goes into `refute_by_tuples`.
///
/// Guarantee: no feasible sites are better by more than the incumbent's gap or its noise. See Requirements for
/// rounding.
///
/// Source: the clusters of candidates are Contardo's (2020), and the rest is this project's.
namespace nimby::several {

struct Proof {
    /// `within_tolerance`, `infeasible`, or the reason for an early stop.
    Status status = Status::within_tolerance;
    double bound = infinity;
    Counters counters;
};

/// For maximin, a finished search leaves no site that could go farther out while the others stay.
Proof search_cliques(SiteDomain& domain, const Requirements& requirements, IncumbentSites& incumbent,
                     const RunControl& control);

/// Only until there are any feasible sites.
Proof find_any_sites(SiteDomain& domain, const Requirements& requirements, IncumbentSites& incumbent,
                     const RunControl& control);

}  // namespace nimby::several
