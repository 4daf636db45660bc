#include "nimby/algorithms/criteria/point_tree.hpp"

#include "nimby/lib/geometry/hilbert_order.hpp"

namespace nimby::general {
namespace {

using Node = PointTree::Node;

/// One node for each run of `count` items.
template <class Item, class AsNode>
std::vector<Node> joined(std::span<const Item> items, std::size_t count, const AsNode& as_node) {
    std::vector<Node> nodes;
    nodes.reserve(items.size() / count + 1);
    for (std::size_t first = 0; first < items.size(); first += count) {
        const auto run = items.subspan(first, std::min(count, items.size() - first));
        const Point origin = as_node(run[0]).centroid;
        Node node;
        for (const Item& item : run) {
            const Node& part = as_node(item);
            node.box.include(part.box);
            node.weight += part.weight;
            node.greatest_weight = std::max(node.greatest_weight, part.greatest_weight);
            node.centroid = node.centroid + part.weight * (part.centroid - origin);
        }
        node.centroid = node.box.clamp(origin + (1 / node.weight) * node.centroid);
        for (const Item& item : run) {
            const Node& part = as_node(item);
            const Point deviation = part.centroid - node.centroid;
            node.variance += part.weight * (part.variance + dot(deviation, deviation));
            node.covariance += part.weight * (part.covariance + deviation.x * deviation.y);
        }
        node.variance /= node.weight;
        node.covariance /= node.weight;
        node.squared_radius = (node.box.width() * node.box.width() + node.box.height() * node.box.height()) / 4;
        nodes.push_back(node);
    }
    return nodes;
}

}  // namespace

/// In `l2` the mean distance is at most the root of the mean squared distance. In any other gauge each point's
/// weight is shared among the corners of the box so that its centroid stays, which by convexity can only raise the
/// mean (Edmundson and Madansky).
double PointTree::Node::mean_distance_above(const Gauge& gauge, Point site) const {
    const Point offset = site - centroid;
    if (gauge.is_round()) return std::sqrt(dot(offset, offset) + variance) + dot(gauge.drift(), offset);
    const double east = box.width() > 0 ? (centroid.x - box.low.x) / box.width() : 0;
    const double north = box.height() > 0 ? (centroid.y - box.low.y) / box.height() : 0;
    const double both = box.area() > 0 ? east * north + covariance / box.area() : 0;
    const std::array shares{1 - east - north + both, east - both, both, north - both};
    const auto corners = box.corners();
    double mean = 0;
    for (std::size_t k = 0; k < corners.size(); ++k) mean += std::max(shares[k], 0.0) * gauge(site - corners[k]);
    return mean;
}

PointTree::PointTree(std::vector<WeightedPoint> points) {
    std::vector<Point> places;
    places.reserve(points.size());
    for (const WeightedPoint& point : points) places.push_back(point.location);
    points_.reserve(points.size());
    for (const std::uint32_t k : places.empty() ? std::vector<std::uint32_t>() : hilbert_order(places))
        points_.push_back(points[k]);
    levels_.push_back(joined(this->points(), leaf_size, [](const WeightedPoint& point) {
        return Node{{point.location, point.location}, point.location, point.weight, point.weight};
    }));
    while (levels_.back().size() > 1)
        levels_.push_back(joined(std::span<const Node>(levels_.back()), fan_out, std::identity()));
}

/// It goes level by level, and sorts each node into its list without a branch, which the processor could not
/// predict.
void PointTree::view_from(Point place, double opening, double least_radius, View& view) const {
    auto& [far, opened, parents] = view;
    far.clear();
    opened.assign(1, 0);
    for (std::size_t level = levels_.size(); level-- > 0;) {
        const std::span<const Node> nodes = levels_[level];
        parents.swap(opened);
        std::size_t far_count = far.size();
        std::size_t opened_count = 0;
        far.resize(far_count + fan_out * parents.size());
        opened.resize(fan_out * parents.size());
        for (const std::size_t parent : parents) {
            for (std::size_t k = parent * fan_out; k < std::min((parent + 1) * fan_out, nodes.size()); ++k) {
                const Point away = nodes[k].centroid - place;
                const auto is_near = static_cast<std::size_t>(
                    nodes[k].squared_radius >
                    std::max(opening * opening * dot(away, away), least_radius * least_radius));
                far[far_count] = &nodes[k];
                opened[opened_count] = static_cast<std::uint32_t>(k);
                far_count += 1 - is_near;
                opened_count += is_near;
            }
        }
        far.resize(far_count);
        opened.resize(opened_count);
    }
}

}  // namespace nimby::general
