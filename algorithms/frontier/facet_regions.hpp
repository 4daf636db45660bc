#pragma once

#include "nimby/algorithms/planar/facets.hpp"

namespace nimby {

/// Calls `visit(facet, part)` for each part of a cell in which one facet is the least, so that L is linear there.
template <class Visit>
void for_each_facet_region(const std::vector<Facet<double>>& facets, const ConvexCell& cell, const Visit& visit) {
    ConvexCell part;
    for (const Facet<double>& facet : facets) {
        const ConvexCell* rest = &cell;
        for (const Facet<double>& other : facets) {
            const auto excess = [&](Point site) { return facet.at(site) - other.at(site); };
            if (&other == &facet || std::ranges::none_of(*rest, [&](Point vertex) { return excess(vertex) > 0; }))
                continue;
            const bool is_lost = std::ranges::all_of(*rest, [&](Point vertex) { return excess(vertex) > 0; });
            if (is_lost) {
                part.clear();
            } else {
                part = clip_by(*rest, excess, [](Point vertex) { return vertex; });
            }
            rest = &part;
            if (part.empty()) break;
        }
        if (!rest->empty()) visit(facet, *rest);
    }
}

}  // namespace nimby
