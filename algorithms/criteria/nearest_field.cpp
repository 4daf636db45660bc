// L = min w·d over all that is avoided.
//
// It is at most each of its terms, and those are convex. So the segments that are nearest to a polygon's centre
// and to its vertices bound it from above. From below it takes the tangent plane of every segment that can be
// nearest anywhere in the polygon, and the least of those is concave.
#include "nimby/algorithms/criteria/field.hpp"
#include "nimby/algorithms/criteria/neighbours.hpp"
#include "nimby/algorithms/criteria/terms.hpp"

namespace nimby::general {
namespace {

constexpr std::size_t most_nearest = 6;
/// A point that is heavier than the lightest by more than this factor hardly ever decides L.
constexpr double deciding_weight_ratio = 1000;
/// Among so many features, a polygon that reaches this share of the way to the nearest has very many in reach.
/// Their tangents would take long, and say little.
constexpr std::size_t many_features = 2000;
constexpr double widest_for_tangents = 0.125;

class NearestField final : public Field {
public:
    NearestField(const Problem& problem, const RunControl& control)
        : neighbours_(problem, control),
          gauge_(problem.gauge()),
          rounding_(problem.rounding()),
          has_shapes_(problem.has(Trait::layers)),
          has_many_(problem.instance().size() > many_features) {
        double lightest = problem.avoided().empty() ? problem.instance().least_weight() : infinity;
        double heaviest = problem.avoided().empty() ? problem.instance().greatest_weight() : 0;
        for (const Clearance& layer : problem.avoided()) {
            has_many_ = has_many_ || layer.layer().features().vertices.size() > many_features;
            lightest = std::min(lightest, layer.least_weight());
            heaviest = std::max(heaviest,
                                layer.layer().weights().empty() ? 1 : std::ranges::max(layer.layer().weights()));
        }
        absolute_noise_ = lightest < infinity
                              ? rounding_ * gauge_.stretch() * std::min(heaviest, deciding_weight_ratio * lightest)
                              : 0;
    }

    double at(Point site) override { return is_inside(site) ? 0 : neighbours_.nearest_to(site).value; }

    Ceiling ceiling(const ConvexCell& polygon, double sign) override {
        Ceiling ceiling{polygon[0]};
        neighbours_.dwell_on(bounding_box(polygon));
        if (sign < 0) {
            ceiling.cap(0);
            ceiling.cover(polygon, negated_tangents(polygon));
        } else if (lies_inside(polygon)) {
            ceiling.cap(0);
        } else {
            for (const Obstacle& obstacle : nearest_in(polygon))
                ceiling.cover(polygon, values_of(obstacle, polygon));
        }
        return ceiling;
    }

    std::optional<Crease> crease_in(const ConvexCell& polygon) override {
        if (gauge_.crease_normals().empty() && !has_shapes_) return std::nullopt;
        std::vector<WeightedPoint> ends;
        for (const auto& [segment, weight, radius, feature, bounds_area] : nearest_in(polygon)) {
            ends.insert(ends.end(), {{segment.from}, {segment.to}});
            if (segment.from == segment.to || !touches(segment, bounding_box(polygon))) continue;
            const Point along = (1 / distance(Metric::l2, segment.from, segment.to)) * (segment.to - segment.from);
            if (const Crease line{{-along.y, along.x}, segment.from}; line.crosses(polygon, rounding_))
                return line;
        }
        return one_of_few_creases(gauge_, ends, polygon, rounding_);
    }

    Screening screen(const Box& box, double enough) override {
        if (PointScreen* sieve = neighbours_.sieve(); sieve != nullptr && sieve->suits(box, enough))
            return sieve->screen(box, enough);
        if (!(enough > 0)) return {};
        const double reach = gauge_.greatest_in(box.moved(-1.0 * box.centre()));
        const auto [value, obstacle] = neighbours_.nearest_to(box.centre(), enough, reach);
        return {.is_at_most = value + obstacle.weight * reach <= enough};
    }

    Neighbours* neighbours() override { return &neighbours_; }

private:
    using Obstacles = boost::container::small_vector<Obstacle, most_nearest>;

    Obstacles nearest_in(const ConvexCell& polygon) {
        Obstacles found;
        for (std::size_t k = 0; k <= polygon.size() && found.size() < most_nearest; ++k) {
            const auto [value, obstacle] =
                neighbours_.nearest_to(k == 0 ? Extent(polygon).centre : polygon[k - 1]);
            if (value < infinity && std::ranges::count(found, obstacle) == 0) found.push_back(obstacle);
        }
        return found;
    }

    [[nodiscard]] VertexValues values_of(const Obstacle& obstacle, const ConvexCell& polygon) const {
        VertexValues values;
        for (const Point vertex : polygon) values.push_back(obstacle.clearance(gauge_, vertex));
        return values;
    }

    [[nodiscard]] bool is_inside(Point site) const {
        return std::ranges::any_of(neighbours_.layers(), [&](const Clearance& layer) {
            return layer.tree().has_areas() && layer.area_at(site);
        });
    }

    /// Whether the polygon lies in an avoided area, but for rounding.
    [[nodiscard]] bool lies_inside(const ConvexCell& polygon) const {
        const auto misses = [&](const LineSegment& edge, std::uint32_t /*feature*/) {
            const Point along = edge.to - edge.from;
            return !Crease{{-along.y, along.x}, edge.from}.crosses(
                polygon, rounding_ * distance(Metric::l2, along, Point{}));
        };
        return std::ranges::any_of(neighbours_.layers(), [&](const Clearance& layer) {
            return layer.tree().has_areas() && layer.tree().for_each_area_edge(bounding_box(polygon), misses) &&
                   layer.area_at(Extent(polygon).centre) &&
                   // The middle of a segment that runs along an edge says nothing of its ends.
                   (polygon.size() > 2 ||
                    std::ranges::all_of(polygon, [&](Point end) { return layer.area_at(end).has_value(); }));
        });
    }

    /// From a centre outside the areas, a site inside one lies beyond an edge, whose tangent plane is negative
    /// there.
    VertexValues negated_tangents(const ConvexCell& polygon) {
        const Point centre = Extent(polygon).centre;
        const Clearance::Least nearest = neighbours_.nearest_to(centre);
        if (is_inside(centre) || !(nearest.value > 0 && nearest.value < infinity)) return {infinity};
        if (has_many_ && nearest.obstacle.weight * Extent(polygon).radius > widest_for_tangents * nearest.value)
            return {infinity};
        const double level = std::ranges::max(values_of(nearest.obstacle, polygon)) + noise(nearest.value);
        VertexValues values(polygon.size(), -infinity);
        neighbours_.for_each_near(bounding_box(polygon), level, [&](const Obstacle& obstacle) {
            const auto& [from, to] = obstacle.segment;
            const Point slope = obstacle.weight * gauge_.gradient(obstacle.segment, centre);
            for (std::size_t k = 0; k < polygon.size(); ++k)
                values[k] =
                    std::max(values[k], -std::min(dot(slope, polygon[k] - from), dot(slope, polygon[k] - to)));
        });
        return values;
    }

    Neighbours neighbours_;
    Gauge gauge_;
    double rounding_;
    bool has_shapes_;
    bool has_many_;
};

}  // namespace

std::unique_ptr<Field> nearest_field(const Problem& problem, const RunControl& control) {
    return std::make_unique<NearestField>(problem, control);
}

}  // namespace nimby::general
