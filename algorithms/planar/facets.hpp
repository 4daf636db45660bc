#pragma once

#include <span>
#include <vector>

#include "nimby/algorithms/planar/weighted_point.hpp"
#include "nimby/lib/geometry/convex_cell.hpp"
#include "nimby/lib/model/result.hpp"

namespace nimby {

/// A linear function on [0, 1], by its value at 0 and its rise.
template <class Number>
struct Ramp {
    Number start;
    Number rise;

    [[nodiscard]] Number at(const Number& share) const { return start + share * rise; }
};

/// Where on [0, 1] the least of the ramps is greatest. This is the dual simplex method in one dimension: it
/// crosses a rising ramp with a falling one, and swaps in the ramp that is lowest at the crossing.
template <class Number>
Number summit_of(const std::vector<Ramp<Number>>& ramps) {
    if (ramps.empty()) return 0;
    const auto lowest_at = [&](const Number& share) {
        return &*std::ranges::min_element(ramps, {}, [&](const auto& ramp) { return ramp.at(share); });
    };
    const Ramp<Number>* rising = lowest_at(0);
    if (rising->rise <= 0) return 0;
    const Ramp<Number>* falling = lowest_at(1);
    if (falling->rise >= 0) return 1;
    // Each swap discards a ramp for good. The count only keeps rounding from bringing one back for ever.
    for (std::size_t swaps = 0;; ++swaps) {
        Number share = std::clamp<Number>((falling->start - rising->start) / (rising->rise - falling->rise), 0, 1);
        const Ramp<Number>* lowest = lowest_at(share);
        const bool is_below = lowest->at(share) < std::min(rising->at(share), falling->at(share));
        if (!is_below || lowest->rise == 0 || swaps == ramps.size()) return share;
        (lowest->rise > 0 ? rising : falling) = lowest;
    }
}

/// The weighted rectilinear distance from a point, on one of its four quadrants, where it is linear.
template <class Number>
struct Facet {
    BasicWeightedPoint<Number> point;
    bool east = true;  ///< Whether the quadrant lies east of the point.
    bool north = true;

    /// The change along `step`.
    [[nodiscard]] Number rise(const BasicPoint<Number>& step) const {
        const Number along = east == north ? Number(step.x + step.y) : Number(step.x - step.y);
        return east ? Number(point.weight * along) : Number(-point.weight * along);
    }
    [[nodiscard]] Number at(const BasicPoint<Number>& site) const { return rise(site - point.location); }
};

template <class Number>
Number least_facet(const std::vector<Facet<Number>>& facets, const BasicPoint<Number>& site) {
    Number least = facets.front().at(site);
    for (const auto& facet : facets) least = std::min(least, facet.at(site));
    return least;
}

/// The site on a segment where the least of the facets is greatest.
template <class Number>
BasicPoint<Number> best_on_segment(const std::vector<Facet<Number>>& facets, const BasicPoint<Number>& from,
                                   const BasicPoint<Number>& to) {
    std::vector<Ramp<Number>> ramps;
    ramps.reserve(facets.size());
    for (const auto& facet : facets) ramps.push_back({facet.at(from), facet.rise(to - from)});
    return between(from, to, summit_of(ramps));
}

/// The site of `cell` where the least of the facets is greatest, in closed form.
///
/// The least facet is min(f(x + y), g(y - x)) with f and g concave. Maximising each alone gives a best site of
/// the plane; if that is not inside the cell, concavity puts a best site of the cell on its boundary.
template <class Number>
BasicCandidate<Number> best_in_cell(const std::vector<Facet<Number>>& facets, const BasicCell<Number>& cell) {
    const BasicCell<Number> diamond = turned(cell);
    BasicPoint<Number> summit;
    for (const int axis : {0, 1}) {
        const auto [from, to] = std::ranges::minmax(diamond, {}, [&](const auto& vertex) { return vertex[axis]; });
        std::vector<Ramp<Number>> ramps;
        for (const auto& facet : facets) {
            if ((facet.east == facet.north) != (axis == 0)) continue;
            ramps.push_back({facet.at(turned_back(from)), facet.rise(turned_back(to - from))});
        }
        summit[axis] = between(from, to, summit_of(ramps))[axis];
    }
    if (const auto site = turned_back(summit); surrounds(cell, site)) return {site, least_facet(facets, site)};

    BasicCandidate<Number> best{cell.front(), least_facet(facets, cell.front())};
    for_each_edge(cell, [&](const auto& from, const auto& to) {
        auto site = best_on_segment(facets, from, to);
        if (Number value = least_facet(facets, site); value > best.value)
            best = {std::move(site), std::move(value)};
    });
    return best;
}

}  // namespace nimby
