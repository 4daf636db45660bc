#pragma once

#include "nimby/algorithms/several/site_domain.hpp"
#include "nimby/algorithms/several/site_rules.hpp"

namespace nimby::several {

/// Its cells are convex polygons. One is contracted by cutting off the vertices that lie too near to a feature, as
/// `search::cut_near` does, and by the outer Approximation of the rules.
std::unique_ptr<SiteDomain> region_domain(SiteRules& site_rules, const Requirements& requirements,
                                          const RunControl& control);

}  // namespace nimby::several
