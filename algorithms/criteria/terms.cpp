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

void Terms::Paraboloid::subtract_at(const ConvexCell& polygon, Point centre, VertexValues& values) const {
    for (std::size_t k = 0; k < values.size(); ++k) {
        const Point offset = polygon[k] - centre;
        values[k] -= value + dot(gradient, offset) + curvature * dot(offset, offset);
    }
}

inline void Terms::add_below(const WeightedPoint& point, double variance, const Extent& extent,
                             Paraboloid& sum) const {
    const Point away = extent.centre - point.location;
    double square = dot(away, away);
    if (!decay_) {
        const double size = std::sqrt(square);
        sum.value += point.weight * size;
        if (size > 0) sum.gradient = sum.gradient + (point.weight / size) * away;
        return;
    }
    const double size = extent.radius * extent.radius;
    const double touch =
        variance + (square > near_ratio * size ? square : std::pow(std::sqrt(square) + extent.radius, 2));
    square += variance;
    const bool is_power = standard_->kind == Decay::Kind::power;
    const double height =
        point.weight * (is_power && standard_->rate == 2 ? 1 / touch : (*standard_)(std::sqrt(touch)));
    const double slope = -standard_->rate / 2 * height / (is_power ? touch : std::sqrt(touch));
    sum.value += height;
    if (!std::isfinite(slope)) return;
    sum.value += slope * (square - touch);
    sum.gradient = sum.gradient + (2 * slope) * away;
    sum.curvature += slope;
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
    if (sign < 0 && (is_plain_ || !decay_)) {
        Paraboloid sum;
        for (const WeightedPoint& point : points) {
            if (is_plain_) {
                add_below(point, 0, extent, sum);
                continue;
            }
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
    if (is_plain_ && sign < 0) {
        Paraboloid sum;
        add_below({node.centroid, node.weight}, node.variance, extent, sum);
        sum.subtract_at(polygon, extent.centre, values);
        return;
    }
    if (!decay_ && sign < 0) {
        add(std::array{WeightedPoint{node.centroid, node.weight}}, polygon, extent, sign, values);
        return;
    }
    VertexValues distances(polygon.size());
    for (std::size_t k = 0; k < values.size(); ++k) distances[k] = node.mean_distance_above(gauge_, polygon[k]);
    if (decay_) subtract_tangent(node.weight, distances, values);
    for (std::size_t k = 0; k < values.size() && !decay_; ++k) values[k] += node.weight * distances[k];
}

}  // namespace nimby::general
