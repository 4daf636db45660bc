#pragma once

#include "nimby/lib/geometry/gauge.hpp"
#include "nimby/lib/model/layer.hpp"

namespace nimby {

/// One segment of a feature, with the feature's weight w and radius r. Its clearance at a site is w·d - r.
struct Obstacle {
    LineSegment segment;
    double weight = 1;
    double radius = 0;
    std::uint32_t feature = 0;
    bool bounds_area = false;

    friend bool operator==(const Obstacle&, const Obstacle&) = default;

    [[nodiscard]] double clearance(Metric metric, Point site) const {
        return weight * distance(metric, segment, site) - radius;
    }
    [[nodiscard]] double clearance(const Gauge& gauge, Point site) const {
        return weight * gauge.to(segment, site) - radius;
    }
};

/// The function c(x) = min over the features j of a layer of w_j·d(x, j) - r_j.
///
/// With the layer's weights and no radii it is the layer's share of L. With radii and no weights it states a rule:
/// a setback holds where c ≥ 0, and a site is within reach of some feature where c ≤ 0.
///
/// Distances here are to segments, so to an area's edge even from inside it. That is never less than the true
/// distance, which is 0 inside; `area_at` tells the rest. Features of infinite weight are passed over throughout.
/// Copies share their data, and any thread may ask.
class Clearance {
public:
    /// An obstacle and its clearance at a site. The value is infinite if there is none.
    struct Least {
        double value = infinity;
        Obstacle obstacle;
    };

    static Clearance weighted(Layer layer, const Gauge& gauge);
    /// `radii` has one entry for all features, or one for each.
    static Clearance with_radii(Layer layer, std::vector<double> radii, const Gauge& gauge = Gauge());

    [[nodiscard]] const Layer& layer() const { return layer_; }
    [[nodiscard]] const SegmentTree& tree() const { return layer_.tree(); }
    [[nodiscard]] const Gauge& gauge() const { return gauge_; }
    [[nodiscard]] double least_weight() const { return weights_.at(tree().levels().size() - 1, 0); }
    [[nodiscard]] double greatest_radius() const { return radii_.at(tree().levels().size() - 1, 0); }

    /// The obstacle of least clearance at a site, among those whose clearance is below `limit`.
    ///
    /// It returns the first that it meets whose clearance is at most `enough` even at `reach` from the site.
    /// The features in `except` are passed over.
    [[nodiscard]] Least least_at(Point site, double limit = infinity, double enough = -infinity, double reach = 0,
                                 std::span<const std::uint32_t> except = {}) const;

    /// A feature with an area that holds the site, if there is one.
    [[nodiscard]] std::optional<std::uint32_t> area_at(Point site,
                                                       std::span<const std::uint32_t> except = {}) const;

    /// Calls `visit(obstacle)` for each one whose clearance may be at most `level` somewhere in the box, until it
    /// returns false. Returns whether it never did.
    template <class Visit>
    bool for_each_near(const Box& box, double level, const Visit& visit) const {
        const auto may_reach = [&](double weight, const Box& other, double radius) {
            return weight * gauge_.least_in({box.low - other.high, box.high - other.low}) - radius <= level;
        };
        const auto enters = [&](std::size_t height, std::size_t node) {
            return may_reach(weights_.at(height, node), tree().levels()[height][node], radii_.at(height, node));
        };
        return tree().for_each_run(enters, [&](const SegmentTree::Run& run) {
            return tree().for_each_segment(run, [&](const LineSegment& segment) {
                const Obstacle obstacle = obstacle_on(run, segment);
                return !may_reach(obstacle.weight, segment.box(), obstacle.radius) || visit(obstacle);
            });
        });
    }

private:
    /// The least weight or the greatest radius under each node of the tree, or one figure for all.
    struct NodeFigures {
        double common = 0;
        std::shared_ptr<const std::vector<std::vector<double>>> levels;

        [[nodiscard]] double at(std::size_t level, std::size_t node) const {
            return levels ? (*levels)[level][node] : common;
        }
    };
    template <Metric, bool>
    class Descent;

    Clearance(Layer layer, const Gauge& gauge) : layer_(std::move(layer)), gauge_(gauge) {}

    [[nodiscard]] Obstacle obstacle_on(const SegmentTree::Run& run, const LineSegment& segment) const {
        const auto node = static_cast<std::size_t>(&run - tree().runs().data());
        return {segment, weights_.at(0, node), radii_.at(0, node), run.feature, run.area != SegmentTree::no_area};
    }

    Layer layer_;
    Gauge gauge_;
    bool is_weighted_ = false;
    NodeFigures weights_{1, {}};
    NodeFigures radii_;
};

}  // namespace nimby
