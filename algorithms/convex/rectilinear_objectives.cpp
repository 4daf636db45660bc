#include "nimby/algorithms/convex/rectilinear_objectives.hpp"

#include "nimby/algorithms/convex/separable_cost.hpp"
#include "nimby/algorithms/planar/facets.hpp"
#include "nimby/lib/geometry/rational.hpp"

namespace nimby {
namespace {

/// The greatest distance is the greatest of all facets, so its negative is the least of their negatives. Points
/// join only as they turn out to be the farthest.
template <class Number>
BasicCandidate<Number> minimax(std::span<const BasicCell<Number>> pieces,
                               std::span<const BasicWeightedPoint<Number>> points, const RunControl& control) {
    std::vector<Facet<Number>> facets;
    std::vector<const BasicWeightedPoint<Number>*> joined;
    for (BasicPoint<Number> site = pieces.front().front();;) {
        const auto* farthest = &*std::ranges::max_element(
            points, {}, [&](const auto& point) { return rectilinear_distance(point, site); });
        Number value = rectilinear_distance(*farthest, site);
        const bool is_known = std::ranges::any_of(
            joined, [&](const auto* point) { return rectilinear_distance(*point, site) >= value; });
        if (is_known || control.should_stop()) return {site, value};
        joined.push_back(farthest);
        for (const bool east : {false, true}) {
            for (const bool north : {false, true})
                facets.push_back({{farthest->location, -farthest->weight}, east, north});
        }
        BasicCandidate<Number> best{site, -value};
        for (const auto& piece : pieces) {
            if (auto found = best_in_cell(facets, piece); found.value > best.value) best = std::move(found);
        }
        site = best.location;
    }
}

}  // namespace

template <class Number>
BasicCandidate<Number> rectilinear_convex_optimum(Objective objective, std::span<const BasicCell<Number>> pieces,
                                                  std::span<const BasicWeightedPoint<Number>> points,
                                                  const RunControl& control) {
    if (points.empty()) return {pieces.front().front(), 0};
    if (objective == Objective::minimax) return minimax(pieces, points, control);
    const SeparableCost<Number> cost(points);
    BasicCandidate<Number> best{pieces.front().front(), cost(pieces.front().front())};
    for (const auto& piece : pieces) {
        if (pieces.size() > 1 && control.should_stop()) break;
        if (objective == Objective::minsum) {
            if (auto found = cost.least_in(piece); found.value < best.value) best = std::move(found);
            continue;
        }
        for (const auto& vertex : piece) {  // A convex function is greatest at a vertex.
            if (Number value = cost(vertex); value > best.value) best = {vertex, std::move(value)};
        }
    }
    return best;
}

template Candidate rectilinear_convex_optimum(Objective, std::span<const ConvexCell>,
                                              std::span<const WeightedPoint>, const RunControl&);
template BasicCandidate<Rational> rectilinear_convex_optimum(Objective, std::span<const ExactCell>,
                                                             std::span<const BasicWeightedPoint<Rational>>,
                                                             const RunControl&);

}  // namespace nimby
