#pragma once

#include <optional>
#include <span>
#include <string>

#include "nimby/lib/geometry/line_segment.hpp"

namespace nimby {

/// A prevailing wind, which carries a nuisance farther in one direction than in the opposite one.
struct Wind {
    double from = 0;      ///< Where it comes from, in degrees clockwise from north, which is +y.
    double strength = 0;  ///< From 0 to below 1.

    friend bool operator==(const Wind&, const Wind&) = default;
};

/// The distance from a site to a town: an l_p norm, skewed by any wind.
///
/// With z = town - site, u the unit vector downwind and S the wind's strength, it is ‖z‖_p - S·(u·z). A town
/// downwind of the site is so nearer than one upwind. The functions here take the offset site - town.
///
/// Like a norm, a gauge is convex and grows in proportion to the offset. So on a convex cell it is greatest at a
/// vertex, and it lies above each of its tangent planes. Unlike a norm it need not be symmetric.
class Gauge {
public:
    explicit Gauge(Metric metric = Metric::l2);

    /// `l1`, `l2`, `linf`, or any other such as `l1.5`. Throws an InputError, also for p < 1.
    static Gauge named(std::string_view name);

    /// The same norm in this wind, or in none. Throws an InputError if the distance could be zero or negative.
    [[nodiscard]] Gauge in(std::optional<Wind> wind) const;

    friend bool operator==(const Gauge&, const Gauge&) = default;

    /// That of the norm alone.
    [[nodiscard]] std::string name() const;
    [[nodiscard]] double exponent() const { return exponent_; }
    [[nodiscard]] const std::optional<Wind>& wind() const { return wind_; }
    /// S·u.
    [[nodiscard]] Point drift() const { return drift_; }
    /// The norm if it is one of the three metrics, and otherwise `l2`.
    [[nodiscard]] Metric metric() const { return metric_; }
    /// Whether it is just that metric.
    [[nodiscard]] bool is_classic() const { return !is_general_ && drift_ == Point{}; }
    /// Whether it is `l2`, with or without wind.
    [[nodiscard]] bool is_round() const { return exponent_ == 2; }

    [[nodiscard]] double operator()(Point offset) const {
        return norm(std::abs(offset.x), std::abs(offset.y)) + dot(drift_, offset);
    }
    /// A subgradient.
    [[nodiscard]] Point gradient(Point offset) const;

    /// A lower and an upper bound for all offsets in a box. They are quick, and only the upper one is exact.
    [[nodiscard]] double least_in(const Box& offsets) const;
    [[nodiscard]] double greatest_in(const Box& offsets) const;

    /// No offset of Euclidean length 1 has a greater norm, the wind aside.
    [[nodiscard]] double norm_stretch() const { return std::max(diagonal_, 1.0); }
    /// The same with the wind: moving a site by h changes the distance by at most h times this.
    [[nodiscard]] double stretch() const { return norm_stretch() + std::sqrt(dot(drift_, drift_)); }

    /// For `l1` and `linf`: the normals of the two lines through a town along which the distance is creased.
    [[nodiscard]] std::span<const Point> crease_normals() const;

    /// How far along the segment, from 0 to 1, a town nearest to the site lies, and the distance to it.
    [[nodiscard]] double nearest_share(const LineSegment& segment, Point site) const;
    [[nodiscard]] double to(const LineSegment& segment, Point site) const;
    /// A vector g such that the distance from any x to the segment is at least the lesser of g·(x - from) and
    /// g·(x - to). At `site` that is an equality, unless the site lies on a crease.
    [[nodiscard]] Point gradient(const LineSegment& segment, Point site) const;

private:
    [[nodiscard]] double norm(double across, double up) const {
        if (!is_general_) return length(metric_, across, up);
        const auto [less, more] = std::minmax(across, up);
        return more == 0 ? 0 : more * std::pow(1 + std::pow(less / more, exponent_), 1 / exponent_);
    }
    /// The t for which `away` - t·`along` is shortest.
    [[nodiscard]] double share_on_line(Point along, Point away) const;

    Metric metric_;
    bool is_general_ = false;
    double exponent_;
    double diagonal_;  ///< The norm of a diagonal offset of Euclidean length 1.
    std::optional<Wind> wind_;
    Point drift_;
    double calm_ = 1;  ///< The distance is at least this share of the norm.
};

}  // namespace nimby
