#pragma once

#include "nimby/algorithms/framework/method.hpp"

/// The published maximin methods. All but the first are known here from the survey in section 2.1 of the thesis,
/// and not from the papers themselves; each file says what it fills in.
namespace nimby {

Method cut_and_prune_method();
Method bsss_method();
Method gbsss_method();
Method dw_bisectors_method();
Method pairs_method();
Method dw_cells_method();
Method dual_cells_method();
Method closest_point_method();
Method appa_giannikos_method();
Method voronoi_method();
Method triples_method();
Method dw_bisection_method();
Method black_white_method();
Method white_local_method();
Method mehrez_method();
Method morales_method();

/// The best of a few of the region's vertices: a site to report however early a run is stopped.
Incumbent first_incumbent(const Instance& instance);

/// Drezner and Wesolowsky's bound for the whole region: all that an unfinished enumeration proves.
double crude_bound(const Instance& instance);

/// Calls `visit(from, to)` for each edge of the region's boundary.
template <class Visit>
void for_each_boundary_edge(const Region& region, const Visit& visit) {
    for (const auto& ring : region.rings()) for_each_edge(ring, visit);
}

}  // namespace nimby
