#include "nimby/algorithms/criteria/terms.hpp"

namespace nimby::general {
namespace {

constexpr std::size_t few_creases = 3;
/// Where the distances to a point differ by more than this factor, the decay is so curved that its tangent at the
/// greatest distance does better than that at the middle one.
constexpr double wide_ratio = 1.5;
/// The same for a squared distance, against the square of the polygon's radius.
constexpr double near_ratio = 16;
/// The step of a difference quotient, as a share of the distance, where nothing else gives one.
constexpr double least_step = 1e-6;

}  // namespace

std::vector<WeightedPoint> served_points(const Instance& instance) {
    std::vector<WeightedPoint> points;
    points.reserve(instance.size());
    for (std::size_t i = 0; i < instance.size(); ++i) {
        if (instance.service_weight(i) > 0) points.push_back({instance.location(i), instance.service_weight(i)});
    }
    return points;
}

std::optional<Crease> one_of_few_creases(const Gauge& gauge, std::span<const WeightedPoint> points,
                                         const ConvexCell& polygon, double margin) {
    boost::container::small_vector<Crease, few_creases + 1> found;
    for (const Point normal : gauge.crease_normals()) {
        const Crease first{normal, polygon[0]};
        const auto [low, high] =
            std::ranges::minmax(polygon, {}, [&](Point vertex) { return first.side_of(vertex); });
        const Interval sides{first.side_of(low) + margin, first.side_of(high) - margin};
        for (const WeightedPoint& point : points) {
            if (const double side = first.side_of(point.location); side <= sides.low || side >= sides.high)
                continue;
            const auto is_same = [&](const Crease& other) {
                return other.normal == normal && std::abs(other.side_of(point.location)) <= margin;
            };
            if (std::ranges::none_of(found, is_same)) found.push_back({normal, point.location});
            if (found.size() > few_creases) return std::nullopt;
        }
    }
    return found.empty() ? std::nullopt : std::optional(found.front());
}

Terms::Terms(const Problem& problem, const Criterion& criterion) : gauge_(problem.gauge_of(criterion)) {
    if (criterion.decays) decay_ = problem.decay();
    if (decay_) standard_ = decay_->standard();
    is_plain_ = gauge_.is_round() && gauge_.is_classic() && (!decay_ || standard_);
}

[[gnu::always_inline]] inline void Terms::Paraboloid::subtract_at(const ConvexCell& polygon, Point centre,
                                                                  VertexValues& values) const {
    for (std::size_t k = 0; k < values.size(); ++k) {
        const Point offset = polygon[k] - centre;
        values[k] -= value + dot(gradient, offset) + curvature * dot(offset, offset);
    }
}

/// Each kind of term gets a loop of its own, in which the sums stay in registers.
template <class Use>
void Terms::with_plain_terms(const Extent& extent, const Use& use) const {
    const Point centre = extent.centre;
    const double radius = extent.radius;
    // `curve` gives the decay and its slope at a squared distance.
    const auto below = [=](auto curve) {
        return [=](const WeightedPoint& point, double variance, Paraboloid& sum) {
            const Point away = centre - point.location;
            const double square = dot(away, away);
            const double touch =
                variance +
                (square > near_ratio * radius * radius ? square : std::pow(std::sqrt(square) + radius, 2));
            const auto [height, steep] = point.weight * curve(touch);
            const double slope = steep > -infinity ? steep : 0;
            sum.value += height + slope * (square + variance - touch);
            sum.gradient = sum.gradient + (2 * slope) * away;
            sum.curvature += slope;
            return -2 * slope;
        };
    };
    if (!standard_) {
        use([=](const WeightedPoint& point, double /*variance*/, Paraboloid& sum) {
            const Point away = centre - point.location;
            const double size = std::sqrt(dot(away, away));
            const double effect = size > 0 ? point.weight / size : 0;
            sum.value += point.weight * size;
            sum.gradient = sum.gradient + effect * away;
            return size >= radius ? effect : point.weight / radius;
        });
    } else if (standard_->kind == Decay::Kind::power && standard_->rate == 2) {
        use(below([](double square) { return Point{1 / square, -(1 / square) * (1 / square)}; }));
    } else {
        use(below([decay = *standard_](double square) {
            const double height = decay(std::sqrt(square));
            return Point{height, -decay.rate / 2 * height /
                                     (decay.kind == Decay::Kind::power ? square : std::sqrt(square))};
        }));
    }
}

double Terms::steepness(double distance) const {
    if (!decay_) return 1;
    if (standard_)
        return standard_->rate * (*standard_)(distance) / (standard_->kind == Decay::Kind::power ? distance : 1);
    return (of_distance(distance) - of_distance(distance * (1 + least_step))) / (distance * least_step);
}

void Terms::subtract_tangent(double weight, const VertexValues& distances, VertexValues& values) const {
    const auto [near, far] = std::ranges::minmax(distances);
    const double touch = standard_ && far < wide_ratio * near ? (near + far) / 2 : far;
    const double height = of_distance(touch);
    if (std::isnan(height)) refuse("the decay {0} returned NaN; nimby audit {0} may show why", decay_->law().name);
    double slope = 0;
    if (standard_ && touch > 0) {
        slope = -standard_->rate * height / (standard_->kind == Decay::Kind::power ? touch : 1);
    } else if (decay_->law().is_convex && far > near) {
        // Left of two of its points, a convex function lies above the line through them.
        const double step = std::max(far - near, least_step * far);
        slope = (of_distance(far + step) - height) / step;
    }
    if (!std::isfinite(slope)) slope = 0;
    for (std::size_t k = 0; k < values.size(); ++k)
        values[k] -= weight * (height + slope * (distances[k] - touch));
}

void Terms::add_chord(const WeightedPoint& point, const ConvexCell& polygon, Point centre,
                      VertexValues& values) const {
    const Point gradient = gauge_.gradient(centre - point.location);
    double near = infinity;
    double far = 0;
    for (const Point vertex : polygon) {
        near = std::min(near, dot(gradient, vertex - point.location));
        far = std::max(far, gauge_(vertex - point.location));
    }
    const double height = of_distance(near);
    const bool has_chord = decay_->law().is_convex && near > 0 && far > near && height < infinity;
    const double slope = has_chord ? (of_distance(far) - height) / (far - near) : 0;
    for (std::size_t k = 0; k < values.size(); ++k)
        values[k] += point.weight * (height + slope * (dot(gradient, polygon[k] - point.location) - near));
}

void Terms::add(std::span<const WeightedPoint> points, const ConvexCell& polygon, const Extent& extent,
                double sign, VertexValues& values) const {
    const Point centre = extent.centre;
    if (sign < 0 && is_plain_) {
        with_plain_terms(extent, [&](const auto& add_below) {
            Paraboloid sum;
            for (const WeightedPoint& point : points) add_below(point, 0, sum);
            sum.subtract_at(polygon, centre, values);
        });
        return;
    }
    if (sign < 0 && !decay_) {
        Paraboloid sum;
        for (const WeightedPoint& point : points) {
            // A gauge's tangent plane passes through its own point.
            const Point gradient = point.weight * gauge_.gradient(centre - point.location);
            sum.value += dot(gradient, centre - point.location);
            sum.gradient = sum.gradient + gradient;
        }
        sum.subtract_at(polygon, centre, values);
        return;
    }
    VertexValues distances(polygon.size());
    for (const WeightedPoint& point : points) {
        if (decay_ && sign > 0) {
            add_chord(point, polygon, centre, values);
            continue;
        }
        for (std::size_t k = 0; k < values.size(); ++k) distances[k] = gauge_(polygon[k] - point.location);
        if (decay_) subtract_tangent(point.weight, distances, values);
        for (std::size_t k = 0; k < values.size() && !decay_; ++k) values[k] += point.weight * distances[k];
    }
}

void Terms::add(const PointTree::Node& node, const ConvexCell& polygon, const Extent& extent, double sign,
                VertexValues& values) const {
    if (!decay_ && sign < 0) {
        add(std::array{WeightedPoint{node.centroid, node.weight}}, polygon, extent, sign, values);
        return;
    }
    VertexValues distances(polygon.size());
    for (std::size_t k = 0; k < values.size(); ++k) distances[k] = node.mean_distance_above(gauge_, polygon[k]);
    if (decay_) subtract_tangent(node.weight, distances, values);
    for (std::size_t k = 0; k < values.size() && !decay_; ++k) values[k] += node.weight * distances[k];
}

Terms::Estimate Terms::by_nodes(const PointTree& tree, const ConvexCell& polygon, const Extent& extent,
                                double sign, double opening) {
    tree.view_from(extent.centre, opening, extent.radius / 2, view_);
    Estimate estimate{VertexValues(polygon.size(), 0.0)};
    const double squared_size = extent.radius * extent.radius;
    if (is_plain_ && sign < 0) {
        with_plain_terms(extent, [&](const auto& add_below) {
            Paraboloid sum;
            double effects = 0;
            double node_error = 0;
            for (const PointTree::Node* node : view_.far) {
                const double effect = add_below({node->centroid, node->weight}, node->variance, sum);
                effects += effect;
                node_error += effect * node->squared_radius;
            }
            for (const std::size_t leaf : view_.near_leaves) {
                for (const WeightedPoint& point : tree.points_of(leaf)) effects += add_below(point, 0, sum);
            }
            sum.subtract_at(polygon, extent.centre, estimate.values);
            estimate.node_error = node_error;
            estimate.polygon_error = effects * squared_size;
        });
        return estimate;
    }
    const auto note = [&](Point place, double weight, double squared_radius) {
        const Point away = place - extent.centre;
        const double reach = std::sqrt(dot(away, away) + squared_size + squared_radius);
        const double effect = reach > 0 ? weight * steepness(reach) / reach : 0;
        estimate.node_error += effect * squared_radius;
        estimate.polygon_error += effect * squared_size;
    };
    for (const PointTree::Node* node : view_.far) {
        add(*node, polygon, extent, sign, estimate.values);
        note(node->centroid, node->weight, node->squared_radius);
    }
    for (const std::size_t leaf : view_.near_leaves) {
        add(tree.points_of(leaf), polygon, extent, sign, estimate.values);
        for (const WeightedPoint& point : tree.points_of(leaf)) note(point.location, point.weight, 0);
    }
    return estimate;
}

}  // namespace nimby::general
