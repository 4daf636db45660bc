#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <span>
#include <type_traits>
#include <vector>

#include "nimby/algorithms/planar/weighted_point.hpp"
#include "nimby/lib/geometry/convex_cell.hpp"
#include "nimby/lib/model/result.hpp"

namespace nimby {

/// The knots from `first` up to `end`, to which a search can be confined.
struct KnotRange {
    std::size_t first = 0;
    std::size_t end = std::numeric_limits<std::size_t>::max();
};

/// Σ v·|t - t_j| on one axis: convex and piecewise linear, with its value and slope in O(log N).
template <class Number>
class AxisCost {
public:
    /// A corner of the function: its position, its value and the slope after it.
    struct Knot {
        Number position;
        Number value;
        Number slope;
    };

    AxisCost() = default;

    /// `knots` hold each point's coordinate as `position` and its weight as `slope`, sorted by position.
    explicit AxisCost(std::vector<Knot> knots) : knots_(std::move(knots)) {
        using Sum = std::conditional_t<std::is_floating_point_v<Number>, long double, Number>;
        if (knots_.empty()) knots_.push_back({});
        Sum total = 0;
        for (const Knot& knot : knots_) total += knot.slope;
        first_slope_ = static_cast<Number>(-total);
        Sum slope = -total;
        std::size_t size = 0;
        for (std::size_t k = 0; k < knots_.size(); ++k) {
            slope += 2 * knots_[k].slope;
            if (size == 0 || knots_[size - 1].position != knots_[k].position)
                knots_[size++].position = knots_[k].position;
            knots_[size - 1].slope = static_cast<Number>(slope);
        }
        knots_.resize(size);
        median_ = static_cast<std::size_t>(
            std::ranges::partition_point(knots_, [](const Knot& knot) { return knot.slope < 0; }) -
            knots_.begin());
        median_ = std::min(median_, size - 1);
        // All sums run outward from the median over terms of one sign, so that nothing cancels.
        Sum value = 0;
        for (std::size_t k = 0; k < size; ++k) {
            value += Sum(knots_[k].slope - slope_before(k)) / 2 * magnitude<Number>(knots_[k].position - median());
        }
        const Sum least = value;
        knots_[median_].value = static_cast<Number>(least);
        for (std::size_t k = median_ + 1; k < size; ++k) {
            value += knots_[k - 1].slope * (knots_[k].position - knots_[k - 1].position);
            knots_[k].value = static_cast<Number>(value);
        }
        value = least;
        for (std::size_t k = median_; k-- > 0;) {
            value += knots_[k].slope * (knots_[k].position - knots_[k + 1].position);
            knots_[k].value = static_cast<Number>(value);
        }
    }

    /// The lowest position of least cost: the weighted median.
    [[nodiscard]] const Number& median() const { return knots_[median_].position; }
    [[nodiscard]] const std::vector<Knot>& knots() const { return knots_; }

    /// How many knots lie at or before `position`.
    [[nodiscard]] std::size_t rank(const Number& position, KnotRange among = {}) const {
        const auto some = std::span(knots_).subspan(among.first, std::min(among.end, knots_.size()) - among.first);
        return among.first + static_cast<std::size_t>(
                                 std::ranges::upper_bound(some, position, {}, &Knot::position) - some.begin());
    }
    /// The slope just before knot `k`, or after the last one if `k` is their number.
    [[nodiscard]] const Number& slope_before(std::size_t k) const {
        return k == 0 ? first_slope_ : knots_[k - 1].slope;
    }

    [[nodiscard]] Number operator()(const Number& position, KnotRange among = {}) const {
        const std::size_t k = rank(position, among);
        const Knot& from = knots_[k <= median_ ? k : k - 1];
        return from.value + slope_before(k) * (position - from.position);
    }

private:
    std::vector<Knot> knots_;
    Number first_slope_{};
    std::size_t median_ = 0;
};

/// The rectilinear W(x) = Σ v·d, which is the sum of one AxisCost for each axis.
template <class Number>
class SeparableCost {
public:
    using Site = BasicPoint<Number>;

    explicit SeparableCost(std::span<const BasicWeightedPoint<Number>> points) {
        for (const int axis : {0, 1}) {
            std::vector<typename AxisCost<Number>::Knot> knots;
            knots.reserve(points.size());
            for (const auto& point : points) knots.push_back({point.location[axis], 0, point.weight});
            std::ranges::sort(knots, {}, &AxisCost<Number>::Knot::position);
            axes_[static_cast<std::size_t>(axis)] = AxisCost<Number>(std::move(knots));
        }
    }

    [[nodiscard]] const AxisCost<Number>& on(int axis) const { return axes_[static_cast<std::size_t>(axis)]; }
    [[nodiscard]] Number operator()(const Site& site) const { return on(0)(site.x) + on(1)(site.y); }
    /// A best site of the whole plane.
    [[nodiscard]] Site median() const { return {on(0).median(), on(1).median()}; }

    /// The cheapest site of a convex cell.
    [[nodiscard]] BasicCandidate<Number> least_in(const BasicCell<Number>& cell) const {
        if (surrounds(cell, median())) return {median(), (*this)(median())};
        BasicCandidate<Number> best{cell.front(), (*this)(cell.front())};
        for_each_edge(cell, [&](const Site& from, const Site& to) {
            lower(best, from);
            lower(best, to);
            for (const int axis : {0, 1})
                try_knots(best, axis, from[axis] < to[axis] ? from : to, from[axis] < to[axis] ? to : from);
        });
        return best;
    }

private:
    void lower(BasicCandidate<Number>& best, const Site& site) const {
        if (Number value = (*this)(site); value < best.value) best = {site, std::move(value)};
    }

    /// Along a segment the cost is convex, so bisection finds the two knots of `axis` around its minimum.
    void try_knots(BasicCandidate<Number>& best, int axis, const Site& from, const Site& to) const {
        if (from[axis] == to[axis]) return;
        const Site step = to - from;
        const auto site_at = [&](const Number& position) {
            Site site = between(from, to, Number((position - from[axis]) / step[axis]));
            site[axis] = position;
            return site;
        };
        const auto& other = on(1 - axis);
        const auto first = on(axis).knots().begin() + static_cast<std::ptrdiff_t>(on(axis).rank(from[axis]));
        const auto last = on(axis).knots().begin() + static_cast<std::ptrdiff_t>(on(axis).rank(to[axis]));
        const auto turn = std::partition_point(first, last, [&](const auto& knot) {
            return knot.slope * step[axis] +
                       other.slope_before(other.rank(site_at(knot.position)[1 - axis])) * step[1 - axis] <
                   0;
        });
        if (turn != last) lower(best, site_at(turn->position));
        if (turn != first) lower(best, site_at(std::prev(turn)->position));
    }

    std::array<AxisCost<Number>, 2> axes_;
};

}  // namespace nimby
