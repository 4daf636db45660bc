#pragma once

#include <array>

#include "nimby/algorithms/sieve/point_list.hpp"

namespace nimby::sieve {

/// Finds points that cannot be the nearest anywhere in a box, because one other point is always at least as near.
///
/// Seen from a box that is far from the points, all of a cluster or a road is about equally far, so no test of
/// distance alone thins it out. But the point p dominates q throughout the box B if
///
///     max { w_p·d(x, p) − w_q·d(x, q) : x ∈ B } ≤ 0.
///
/// In `l1` that difference is a sum of one term for each axis, and in `l2` the difference of the squares is, so
/// the maximum has a closed form. `linf` is `l1` in the turned frame. The same holds for a whole rectangle of
/// points q.
///
/// As p it tries the point that is nearest to each of the box's corners.
class Dominance {
public:
    /// In `l1` and `linf`, p may be farther than q by `slack`, so that rounding does not break a tie. If `slack`
    /// is negative, p must be nearer by that much.
    Dominance(Metric metric, const Box& box, double slack);

    /// Takes note of a point that is kept.
    void keep(const WeightedPoint& point);
    /// Whether kept points dominate every point of `area` that has at least this weight.
    [[nodiscard]] bool dominates(const Box& area, double weight) const;
    /// Whether any point within `error` of `rival` is strictly nearer than those, throughout the box.
    [[nodiscard]] bool is_dominated_from_within(const Box& area, double weight, const WeightedPoint& rival,
                                                double error) const;

    /// Removes from a list the points that are dominated by kept points or by others of the list, and keeps the
    /// rest.
    void sift(PointList& points);
    /// The same with no point kept before. L in the box stays what it was, but for the slack.
    void thin(PointList& points);

private:
    struct Pivot {
        WeightedPoint point;
        double distance = infinity;  ///< From its corner.
    };

    [[nodiscard]] bool is_repeated(std::size_t corner) const;
    /// The slack in the terms that are compared, which for `l2` are squares.
    [[nodiscard]] double limit_for(const WeightedPoint& rival, double slack) const;
    [[nodiscard]] bool dominates(const WeightedPoint& rival, const Box& area, double weight, double slack) const;
    void remove_dominated(const WeightedPoint& rival, PointList& points, std::size_t first);

    Metric metric_;
    Box box_;
    Box seen_;  ///< Holds the box, and is in the turned frame for `linf`.
    double slack_;
    std::array<Pivot, 4> pivots_;
    std::vector<std::uint32_t> scratch_;
};

}  // namespace nimby::sieve
