#include "nimby/algorithms/sieve/dominance.hpp"

namespace nimby::sieve {
namespace {

constexpr std::size_t sample_size = 64;

/// The smallest upright box around a turned one.
Box around_turned(const Box& box) {
    Box around;
    for (const Point corner : box.corners()) around.include(turned(corner));
    return around;
}

/// On one axis, the greatest excess of the pivot's term over that of a point between `first` and `last`.
template <bool is_squared>
double greatest_excess(const Box& box, int axis, const WeightedPoint& pivot, double first, double last,
                       double weight) {
    const double low = box.low[axis];
    const double high = box.high[axis];
    const auto excess_at = [&](double site) {
        const double own = pivot.weight * std::abs(site - pivot.location[axis]);
        const double other = weight * std::max(std::max(first - site, site - last), 0.0);
        return is_squared ? (own - other) * (own + other) : own - other;
    };
    double greatest = std::max(excess_at(low), excess_at(high));
    if (first == last && weight == pivot.weight) return greatest;  // Then the excess is monotone.
    for (const double end : {first, last}) {
        greatest = std::max(greatest, excess_at(std::clamp(end, low, high)));
        if (!is_squared || weight <= pivot.weight) continue;
        const double ratio = (pivot.weight / weight) * (pivot.weight / weight);
        const double summit = end + (end - pivot.location[axis]) * ratio / (1 - ratio);
        greatest = std::max(greatest, excess_at(std::clamp(summit, low, high)));
    }
    return greatest;
}

template <bool is_squared>
double greatest_excess(const Box& box, const WeightedPoint& pivot, const Box& area, double weight) {
    return greatest_excess<is_squared>(box, 0, pivot, area.low.x, area.high.x, weight) +
           greatest_excess<is_squared>(box, 1, pivot, area.low.y, area.high.y, weight);
}

/// Whether, on one side of an area, the whole box is as far from it along one axis as from the rival in `linf`.
/// The turned frame misses this for a flat area, whose turned box is square.
bool dominates_along_an_axis(const Box& box, const WeightedPoint& rival, const Box& area, double weight,
                             double slack) {
    for (const int axis : {0, 1}) {
        const bool is_beyond = box.low[axis] >= area.high[axis];
        if (!is_beyond && box.high[axis] > area.low[axis]) continue;
        const double edge = is_beyond ? area.high[axis] : area.low[axis];
        if (std::ranges::all_of(box.corners(), [&](Point corner) {
                return rival.weight * distance(Metric::linf, corner, rival.location) -
                           weight * std::abs(corner[axis] - edge) <=
                       slack;
            }))
            return true;
    }
    return false;
}

}  // namespace

Dominance::Dominance(Metric metric, const Box& box, double slack)
    : metric_(metric), box_(box), seen_(metric == Metric::linf ? around_turned(box) : box), slack_(slack) {}

void Dominance::keep(const WeightedPoint& point) {
    const auto corners = box_.corners();
    for (std::size_t k = 0; k < corners.size(); ++k) {
        const double away = point.weight * distance(metric_, point.location, corners[k]);
        if (away < pivots_[k].distance) pivots_[k] = {point, away};
    }
}

bool Dominance::is_repeated(std::size_t corner) const {
    return pivots_[corner].distance == infinity ||
           std::ranges::any_of(std::span(pivots_).first(corner), [&](const Pivot& earlier) {
               return earlier.point.location == pivots_[corner].point.location;
           });
}

double Dominance::limit_for(const WeightedPoint& rival, double slack) const {
    if (metric_ != Metric::l2) return slack;
    return slack >= 0 ? 0 : slack * (2 * rival.weight * farthest_distance(metric_, box_, rival.location) - slack);
}

bool Dominance::dominates(const WeightedPoint& rival, const Box& area, double weight, double slack) const {
    if (metric_ == Metric::l2) return greatest_excess<true>(box_, rival, area, weight) <= limit_for(rival, slack);
    if (metric_ == Metric::l1) return greatest_excess<false>(box_, rival, area, weight) <= slack;
    return dominates_along_an_axis(box_, rival, area, weight, slack) ||
           greatest_excess<false>(seen_, {turned(rival.location), rival.weight}, around_turned(area), weight) <=
               slack;
}

bool Dominance::dominates(const Box& area, double weight) const {
    for (std::size_t k = 0; k < pivots_.size(); ++k) {
        if (!is_repeated(k) && dominates(pivots_[k].point, area, weight, slack_)) return true;
    }
    return false;
}

bool Dominance::is_dominated_from_within(const Box& area, double weight, const WeightedPoint& rival,
                                         double error) const {
    return dominates(rival, area, weight, std::min(slack_, 0.0) - rival.weight * error);
}

void Dominance::remove_dominated(const WeightedPoint& rival, PointList& points, std::size_t first) {
    const std::size_t size = points.size() - first;
    if (scratch_.size() < size) scratch_.resize(size);
    const std::size_t count =
        kernels::select_exposed(metric_, points.columns().slice(first, size), seen_,
                                metric_ == Metric::linf ? turned(rival.location) : rival.location, rival.weight,
                                limit_for(rival, slack_), scratch_.data());
    if (count == size) return;
    for (std::size_t k = 0; k < count; ++k)
        points.set(first + k, points[first + scratch_[k]], points.id[first + scratch_[k]]);
    points.resize(first + count);
}

void Dominance::sift(PointList& points) {
    for (std::size_t k = 0; k < pivots_.size(); ++k) {
        if (!is_repeated(k)) remove_dominated(pivots_[k].point, points, 0);
    }
    const auto corners = box_.corners();
    for (std::size_t k = 0; k < corners.size() && points.size() > 0; ++k) {
        const std::size_t nearest =
            kernels::corner_bound(metric_, points.columns(), {corners[k], corners[k]}).index;
        const WeightedPoint rival = points[nearest];
        if (rival.weight * distance(metric_, rival.location, corners[k]) >= pivots_[k].distance) continue;
        keep(rival);
        // A point dominates itself, so it goes to the front, which is spared.
        const std::uint32_t id = points.id[nearest];
        points.set(nearest, points[0], points.id[0]);
        points.set(0, rival, id);
        remove_dominated(rival, points, 1);
    }
}

void Dominance::thin(PointList& points) {
    pivots_ = {};
    // Around a box at the centre of a ring, no point dominates another. A sample of a long list shows that.
    if (points.size() > sample_size * sample_size) {
        PointList sample;
        for (std::size_t k = 0; k < sample_size; ++k) sample.add(points[k * points.size() / sample_size], 0);
        sift(sample);
        pivots_ = {};
        if (8 * sample.size() > 7 * sample_size) return;
    }
    sift(points);
}

}  // namespace nimby::sieve
