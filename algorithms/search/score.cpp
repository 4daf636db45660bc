#include "nimby/algorithms/search/score.hpp"

#include <bit>

namespace nimby::search {
namespace {

/// A site within R of a feature that is also avoided has L ≤ w·R. Without this bound, the search would follow the
/// whole curve on which that is attained.
double ceiling_of(const Problem& problem) {
    double ceiling = infinity;
    for (const Rule& rule : problem.rules()) {
        const Layer& layer = problem.layers()[rule.layer];
        if (rule.keeps_away() || !layer.counts_in_distance()) continue;
        double greatest = 0;
        for (std::size_t k = 0; k < layer.size(); ++k) {
            const double reach = stretch_of(problem.metric()) * rule.distance(k) - problem.rounding();
            greatest = std::max(greatest, std::isinf(layer.weight(k)) ? infinity : layer.weight(k) * reach);
        }
        ceiling = std::min(ceiling, greatest);
    }
    return ceiling;
}

class DistanceScore final : public Score {
public:
    DistanceScore(const Problem& problem, std::function<DemandPoint(Point)> nearest_point)
        : layers_(problem.avoided()),
          nearest_point_(std::move(nearest_point)),
          metric_(problem.metric()),
          rounding_(problem.rounding()),
          ceiling_(ceiling_of(problem)),
          least_weight_(nearest_point_ ? problem.instance().least_weight() : infinity) {
        std::size_t vertices = nearest_point_ ? problem.instance().size() : 0;
        for (const Clearance& layer : layers_) {
            least_weight_ = std::min(least_weight_, layer.least_weight());
            vertices += layer.layer().features().vertices.size();
        }
        depth_of_small_cells_ = static_cast<int>(std::bit_width(4 * vertices));
    }

    /// The distance to the segment that is nearest to the centre is greatest at a corner.
    Estimate estimate(const Box& box, double enough) override {
        if (ceiling_ <= enough) return {ceiling_};
        const double reach = farthest_distance(metric_, box, box.centre());
        // Boxes come in the order of a walk, so the last one's segment often settles this one too.
        if (last_) {
            const double rough = last_->clearance(metric_, box.centre()) + last_->weight * reach;
            if (rough <= enough) return {rough};
        }
        const auto [value, obstacle] = least_at(box.centre(), enough, reach);
        last_ = obstacle;
        if (const double rough = value + obstacle.weight * reach; rough <= enough) return {rough};
        const double farthest = farthest_distance(metric_, obstacle.segment, box.corners());
        return {std::min(obstacle.weight * (farthest - rounding_), ceiling_), value};
    }

    /// It is nearly linear in a cell that is far from every segment, and has few creases in one that is small.
    [[nodiscard]] bool is_simple_in(const Plane::Cell& cell, double bound) const override {
        return least_weight_ * cell.box.longer_side() < bound || cell.depth > depth_of_small_cells_;
    }

    double enter(const Face& face) override {
        nearest_.clear();
        double bound = infinity;
        for (const Clearance& layer : layers_)
            bound = std::min(bound, clearance_within_reach(face, layer, rounding_));
        return bound;
    }

    double probe(Point site) override {
        const Clearance::Least least = least_at(site, -infinity, 0);
        if (least.value < infinity && std::ranges::find(nearest_, least.obstacle) == nearest_.end())
            nearest_.push_back(least.obstacle);
        return least.value;
    }

    void cut(ConvexCell& polygon, double threshold) const override {
        for (const Obstacle& obstacle : nearest_)
            cut_near(polygon, metric_, obstacle.segment, threshold / obstacle.weight + rounding_);
    }

    [[nodiscard]] std::vector<Tangent> planes(Point anchor) const override {
        std::vector<Tangent> tangents;
        for (const Obstacle& obstacle : nearest_)
            tangents.push_back({obstacle.clearance(metric_, anchor),
                                obstacle.weight * distance_gradient(metric_, obstacle.segment, anchor)});
        return tangents;
    }

private:
    /// As `Clearance::least_at`, over all that counts in L.
    [[nodiscard]] Clearance::Least least_at(Point site, double enough, double reach) const {
        Clearance::Least least;
        if (nearest_point_) {
            const DemandPoint point = nearest_point_(site);
            least.obstacle = {{point.location, point.location}, point.weight};
            least.value = least.obstacle.clearance(metric_, site);
        }
        for (const Clearance& layer : layers_) {
            if (least.value + least.obstacle.weight * reach <= enough) break;
            if (const auto found = layer.least_at(site, least.value, enough, reach); found.value < infinity)
                least = found;
        }
        return least;
    }

    std::span<const Clearance> layers_;
    std::function<DemandPoint(Point)> nearest_point_;
    Metric metric_;
    double rounding_;
    double ceiling_;
    double least_weight_;
    int depth_of_small_cells_ = 0;  ///< There the region has four cells for each vertex.
    std::optional<Obstacle> last_;
    std::vector<Obstacle> nearest_;  ///< The nearest segment at each probe.
};

/// With the score s concave in the distances, and its slopes σ_j at a probe p,
///
///     s(x) ≤ s(p) + Σ σ_j·(d_j(x) - d_j(p)).
///
/// Where σ_j is negative, d_j may be replaced by its tangent plane. The right side is then a convex function of x,
/// so its vertices bound it on any convex cell.
class ServiceScore final : public Score {
public:
    ServiceScore(const Problem& problem, const Criterion& criterion, const Options& options)
        : criterion_(&criterion),
          options_(&options),
          sign_(criterion.sense == Criterion::Sense::maximise ? 1 : -1),
          metric_(problem.metric()),
          rounding_(problem.rounding()) {
        const Instance& instance = problem.instance();
        for (std::size_t i = 0; i < instance.size(); ++i) {
            if (instance.service_weight(i) == 0) continue;
            points_.push_back(instance.location(i));
            weights_.push_back(instance.service_weight(i));
        }
        for (auto* list : {&distances_, &farthest_, &slopes_}) list->resize(points_.size());
    }

    Estimate estimate(const Box& box, double enough) override {
        for (std::size_t j = 0; j < points_.size(); ++j) {
            distances_[j] = nearest_distance(metric_, box, points_[j]);
            farthest_[j] = farthest_distance(metric_, box, points_[j]);
        }
        const Interval range = criterion_->range(distances_, farthest_, query());
        Estimate estimate{sign_ > 0 ? range.high : -range.low};
        if (estimate.bound <= enough) return estimate;
        tangents_.clear();
        estimate.at_centre = probe(box.centre());
        if (!has_model_) return estimate;
        double highest = -infinity;
        for (const Point corner : box.corners()) highest = std::max(highest, model_at(corner));
        estimate.bound = std::min(estimate.bound, highest);
        return estimate;
    }

    [[nodiscard]] bool is_simple_in(const Plane::Cell& /*cell*/, double /*bound*/) const override { return true; }

    double enter(const Face& /*face*/) override {
        tangents_.clear();
        return infinity;
    }

    double probe(Point site) override {
        for (std::size_t j = 0; j < points_.size(); ++j) distances_[j] = distance(metric_, points_[j], site);
        const double score = sign_ * criterion_->value(distances_, query());
        has_model_ = criterion_->slopes && std::isfinite(score);
        if (!has_model_) return score;
        criterion_->slopes(distances_, query(), slopes_);
        anchor_ = site;
        linear_part_ = {score, {}};
        rising_.clear();
        Point gradient;
        for (std::size_t j = 0; j < points_.size(); ++j) {
            const double slope = sign_ * slopes_[j];
            const Point change = tangent_of(metric_, {points_[j], slope}, site).gradient;
            gradient = gradient + change;
            linear_part_.value -= std::abs(slope) * rounding_;
            if (slope < 0) linear_part_.gradient = linear_part_.gradient + change;
            if (slope > 0) rising_.push_back({points_[j], slope, distances_[j]});
        }
        has_model_ = std::isfinite(linear_part_.value);
        // The tangents of a concave score all lie above it, so the earlier ones still help.
        if (!rising_.empty()) tangents_.clear();
        if (has_model_) tangents_.emplace_back(site, Tangent{score, gradient});
        return score;
    }

    void cut(ConvexCell& polygon, double threshold) const override {
        if (has_model_)
            polygon =
                clip_by(polygon, [&](Point vertex) { return threshold - model_at(vertex); }, std::identity());
    }

    [[nodiscard]] std::vector<Tangent> planes(Point anchor) const override {
        std::vector<Tangent> moved;
        for (const auto& [site, tangent] : tangents_)
            moved.push_back({tangent.value + dot(tangent.gradient, anchor - site), tangent.gradient});
        return moved;
    }

private:
    struct RisingTerm {
        Point point;
        double slope;
        double distance;
    };

    [[nodiscard]] Criterion::Query query() const { return {weights_, *options_}; }

    [[nodiscard]] double model_at(Point site) const {
        double change = dot(linear_part_.gradient, site - anchor_);
        for (const RisingTerm& term : rising_)
            change += term.slope * (distance(metric_, term.point, site) - term.distance);
        return linear_part_.value + change;
    }

    const Criterion* criterion_;
    const Options* options_;
    double sign_;
    Metric metric_;
    double rounding_;
    std::vector<Point> points_;
    std::vector<double> weights_;
    std::vector<double> distances_;
    std::vector<double> farthest_;
    std::vector<double> slopes_;

    bool has_model_ = false;
    Point anchor_;
    Tangent linear_part_;
    std::vector<RisingTerm> rising_;
    std::vector<std::pair<Point, Tangent>> tangents_;
};

class FlatScore final : public Score {
public:
    Estimate estimate(const Box& /*box*/, double /*enough*/) override { return {0, 0}; }
    [[nodiscard]] bool is_simple_in(const Plane::Cell& /*cell*/, double /*bound*/) const override { return true; }
    double enter(const Face& /*face*/) override { return 0; }
    double probe(Point /*site*/) override { return 0; }
    void cut(ConvexCell& polygon, double threshold) const override {
        if (threshold >= 0) polygon.clear();
    }
    [[nodiscard]] std::vector<Tangent> planes(Point /*anchor*/) const override { return {}; }
};

}  // namespace

std::unique_ptr<Score> distance_score(const Problem& problem) {
    return distance_score(problem, nullptr);
}

std::unique_ptr<Score> distance_score(const Problem& problem, std::function<DemandPoint(Point)> nearest_point) {
    return std::make_unique<DistanceScore>(problem, std::move(nearest_point));
}

std::unique_ptr<Score> service_score(const Problem& problem, const Criterion& criterion, const Options& options) {
    return std::make_unique<ServiceScore>(problem, criterion, options);
}

std::unique_ptr<Score> flat_score() {
    return std::make_unique<FlatScore>();
}

}  // namespace nimby::search
