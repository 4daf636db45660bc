#include "nimby/algorithms/sieve/near_ties.hpp"

#include "nimby/algorithms/planar/rectilinear_cell.hpp"
#include "nimby/lib/geometry/exact_region.hpp"
#include "nimby/lib/model/exact_demand.hpp"

namespace nimby::sieve {
namespace {

using ExactWeightedPoint = BasicWeightedPoint<Rational>;
using ExactCandidate = BasicCandidate<Rational>;

/// Raises `best` to the optimum of `cell`, taking in points only as they turn out to be nearest.
void improve(std::optional<ExactCandidate>& best, const ExactCell& cell,
             const std::vector<ExactWeightedPoint>& points, const RunControl& control) {
    std::vector<ExactWeightedPoint> subset(points.begin(),
                                           points.size() <= 32 ? points.end() : points.begin() + 1);
    while (!control.should_stop()) {
        auto found = rectilinear_optimum<Rational>(cell, subset, best ? best->value : Rational(-1));
        if (!found) return;
        const ExactWeightedPoint* nearest = nullptr;
        for (const ExactWeightedPoint& point : points) {
            if (Rational away = rectilinear_distance(point, found->location); away < found->value) {
                found->value = std::move(away);
                nearest = &point;
            }
        }
        if (!best || found->value > best->value) best = std::move(found);
        if (nearest == nullptr) return;
        subset.push_back(*nearest);
    }
}

}  // namespace

std::optional<ExactCandidate> decide_near_ties(const Instance& instance, Point origin, double margin,
                                               const SearchState& state) {
    const ExactPoint shift{origin.x, origin.y};
    const bool is_turned = instance.metric() == Metric::linf;
    std::vector<ExactCell> pieces = exact_pieces(instance.region().description());
    std::vector<Box> bounds;
    for (ExactCell& piece : pieces) {
        for (ExactPoint& vertex : piece) vertex = vertex - shift;
        bounds.push_back(bounding_box(rounded(piece)).grown(margin));
    }

    const ExactDemand demand(instance);
    std::optional<ExactCandidate> best;
    for (const NearTie& tie : state.near_ties) {
        if (tie.value < state.threshold()) continue;
        std::vector<ExactWeightedPoint> points;
        for (const std::uint32_t id : tie.points) {
            const std::size_t i = instance.index_of_protected(id);
            const ExactPoint location = demand.location(i) - shift;
            points.push_back({is_turned ? turned(location) : location, demand.weight(i)});
        }
        for (std::size_t k = 0; k < pieces.size(); ++k) {
            if (!bounds[k].touches(tie.square.grown(margin))) continue;
            const ExactCell in_square = clip(pieces[k], tie.square.grown(margin));
            const ExactCell cell = clip(is_turned ? turned(in_square) : in_square, tie.box.grown(margin));
            if (!cell.empty()) improve(best, cell, points, *state.control);
        }
        if (state.control->should_stop()) return std::nullopt;
    }
    if (!best) throw std::logic_error("no near tie lies in the exact region");
    best->location = (is_turned ? turned_back(best->location) : best->location) + shift;
    return best;
}

}  // namespace nimby::sieve
