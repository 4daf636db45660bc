// max v·t(d) over the served points: minimax and worst-nuisance.
//
// It is at least each of its terms, so the terms that lead at a polygon's centre and at its vertices bound it from
// below. From above it takes every term that can lead anywhere in the polygon.
#include "nimby/algorithms/criteria/field.hpp"
#include "nimby/algorithms/criteria/terms.hpp"

namespace nimby::general {
namespace {

constexpr std::size_t most_leaders = 6;

class GreatestField final : public Field {
public:
    GreatestField(const Problem& problem, const Criterion& criterion)
        : terms_(problem, criterion), tree_(served_points(problem.instance())), rounding_(problem.rounding()) {
        for (const WeightedPoint& point : tree_.points())
            absolute_noise_ = std::max(absolute_noise_,
                                       criterion.decays ? 0 : rounding_ * terms_.gauge().stretch() * point.weight);
        if (!tree_.points().empty()) leader_ = &tree_.points().front();
    }

    /// It leaves the leading point in `leader_`, from which the next search starts.
    double at(Point site) override {
        if (leader_ == nullptr) return 0;
        double greatest = terms_.at(*leader_, site);
        for_each_above({site, site}, greatest, [&](const WeightedPoint& point) {
            if (const double term = terms_.at(point, site); term > greatest)
                std::tie(leader_, greatest) = std::pair(&point, term);
        });
        return greatest;
    }

    Ceiling ceiling(const ConvexCell& polygon, double sign) override {
        Ceiling ceiling{polygon[0]};
        if (leader_ == nullptr) return {polygon[0], {Tangent()}};
        const Extent extent(polygon);
        if (sign < 0) {
            for (const WeightedPoint* leader : leaders_in(polygon))
                ceiling.cover(polygon, bound_of(*leader, polygon, extent, -1));
            return ceiling;
        }
        VertexValues values;
        for (const Point vertex : polygon) values.push_back(at(vertex));
        if (terms_.decay()) {
            const double floor = -std::ranges::max(bound_of(*leader_, polygon, extent, -1));
            for_each_above(bounding_box(polygon), floor, [&](const WeightedPoint& point) {
                const VertexValues own = bound_of(point, polygon, extent, 1);
                for (std::size_t k = 0; k < values.size(); ++k) values[k] = std::max(values[k], own[k]);
            });
        }
        ceiling.cover(polygon, values);
        return ceiling;
    }

    std::optional<Crease> crease_in(const ConvexCell& polygon) override {
        if (leader_ == nullptr || terms_.gauge().crease_normals().empty()) return std::nullopt;
        std::vector<WeightedPoint> leaders;
        for (const WeightedPoint* leader : leaders_in(polygon)) leaders.push_back(*leader);
        return one_of_few_creases(terms_.gauge(), leaders, polygon, rounding_);
    }

private:
    /// Calls `visit(point)` for each one whose term may reach `level` in the box. The visit may raise that.
    template <class Visit>
    void for_each_above(const Box& box, const double& level, const Visit& visit) const {
        const auto opens = [&](const PointTree::Node& node) {
            const Box offsets{box.low - node.box.high, box.high - node.box.low};
            const Gauge& gauge = terms_.gauge();
            return node.greatest_weight *
                       terms_.of_distance(terms_.decay() ? gauge.least_in(offsets) : gauge.greatest_in(offsets)) >
                   level;
        };
        tree_.walk(opens, [&](std::span<const WeightedPoint> points) { std::ranges::for_each(points, visit); });
    }

    [[nodiscard]] VertexValues bound_of(const WeightedPoint& point, const ConvexCell& polygon,
                                        const Extent& extent, double sign) const {
        VertexValues values(polygon.size(), 0.0);
        terms_.add({&point, 1}, polygon, extent, sign, values);
        return values;
    }

    boost::container::small_vector<const WeightedPoint*, most_leaders> leaders_in(const ConvexCell& polygon) {
        at(Extent(polygon).centre);
        boost::container::small_vector<const WeightedPoint*, most_leaders> leaders{leader_};
        for (std::size_t k = 0; k < polygon.size() && leaders.size() < most_leaders; ++k) {
            at(polygon[k]);
            if (std::ranges::count(leaders, leader_) == 0) leaders.push_back(leader_);
        }
        return leaders;
    }

    Terms terms_;
    PointTree tree_;
    double rounding_;
    const WeightedPoint* leader_ = nullptr;
};

}  // namespace

std::unique_ptr<Field> greatest_field(const Problem& problem, const Criterion& criterion) {
    return std::make_unique<GreatestField>(problem, criterion);
}

}  // namespace nimby::general
