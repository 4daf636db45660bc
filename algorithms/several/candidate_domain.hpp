#pragma once

#include "nimby/algorithms/several/site_domain.hpp"
#include "nimby/algorithms/several/site_rules.hpp"

namespace nimby::several {

/// The problem's distinct candidates that obey its rules and its floor, in order of x. Throws Stopped if the run
/// is stopped meanwhile.
Sites feasible_candidates(const Problem& problem, const SiteRules& site_rules, const Requirements& requirements,
                          const RunControl& control);

/// Its cells are clusters of these sites, which must be distinct and in order of x.
std::unique_ptr<SiteDomain> candidate_domain(Sites sites, const Requirements& requirements);

}  // namespace nimby::several
