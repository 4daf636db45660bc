#pragma once

#include <span>
#include <vector>

#include "nimby/algorithms/planar/weighted_point.hpp"
#include "nimby/lib/geometry/gauge.hpp"

namespace nimby::general {

/// Weighted points in the order of a Hilbert curve, under a tree in which each node knows its points' total
/// weight, their centroid and their second moments. Seen from afar, a node stands for all its points.
class PointTree {
public:
    struct Node {
        Box box;
        Point centroid;
        double weight = 0;
        double greatest_weight = 0;
        double variance = 0;        ///< The mean squared distance from the centroid.
        double covariance = 0;      ///< The mean product of the two coordinates' deviations.
        double squared_radius = 0;  ///< Of the circle around the box.

        /// A convex function of the site that is at least the mean distance to the points. It is too high by the
        /// square of the node's size over its distance. The distance to the centroid is likewise too low.
        [[nodiscard]] double mean_distance_above(const Gauge& gauge, Point site) const;
    };

    /// All weights must be above zero.
    explicit PointTree(std::vector<WeightedPoint> points);

    [[nodiscard]] std::span<const WeightedPoint> points() const { return points_; }

    /// Goes down into each node for which `opens(node)` holds, and calls `visit(points)` for each such leaf.
    template <class Opens, class Visit>
    void walk(const Opens& opens, const Visit& visit) const {
        if (!points_.empty()) descend(levels_.size() - 1, 0, opens, visit);
    }

    /// The nodes and the leaves that together hold all points, as seen from one place.
    struct View {
        std::vector<const Node*> far;
        std::vector<std::uint32_t> near_leaves;
        std::vector<std::uint32_t> scratch;
    };

    /// A node is far if its radius is at most `opening` times its distance from the place, or at most
    /// `least_radius`.
    void view_from(Point place, double opening, double least_radius, View& view) const;
    [[nodiscard]] std::span<const WeightedPoint> points_of(std::size_t leaf) const {
        return points().subspan(leaf * leaf_size, std::min(leaf_size, points_.size() - leaf * leaf_size));
    }

private:
    static constexpr std::size_t leaf_size = 8;
    static constexpr std::size_t fan_out = 4;

    template <class Opens, class Visit>
    void descend(std::size_t level, std::size_t node, const Opens& opens, const Visit& visit) const {
        if (!opens(levels_[level][node])) return;
        if (level == 0) {
            visit(points_of(node));
            return;
        }
        const std::size_t end = std::min((node + 1) * fan_out, levels_[level - 1].size());
        for (std::size_t child = node * fan_out; child < end; ++child) descend(level - 1, child, opens, visit);
    }

    std::vector<WeightedPoint> points_;
    std::vector<std::vector<Node>> levels_;
};

}  // namespace nimby::general
