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

std::unique_ptr<Score> flat_score() {
    return std::make_unique<FlatScore>();
}

}  // namespace nimby::search
