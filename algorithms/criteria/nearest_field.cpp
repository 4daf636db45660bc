// L = min w·d over all that is avoided.
//
// It is at most each of its terms, and those are convex. So the segments that are nearest to a polygon's centre and
// to its vertices bound it from above. From below it takes the tangent plane of every segment that can be nearest
// anywhere in the polygon, and the least of those is concave.
#include "nimby/algorithms/criteria/field.hpp"
#include "nimby/algorithms/criteria/point_screen.hpp"
#include "nimby/algorithms/criteria/terms.hpp"

namespace nimby::general {
namespace {

constexpr std::size_t most_nearest = 6;
constexpr std::size_t least_points_for_sieve = 2000;
/// A point that is heavier than the lightest by more than this factor hardly ever decides L.
constexpr double deciding_weight_ratio = 1000;

class NearestField final : public Field {
public:
    NearestField(const Problem& problem, const RunControl& control)
        : problem_(problem.with_points_as_layer()), gauge_(problem.gauge()), rounding_(problem_.rounding()) {
        double lightest = infinity;
        double heaviest = 0;
        for (const Clearance& layer : problem_.avoided()) {
            lightest = std::min(lightest, layer.least_weight());
            heaviest = std::max(heaviest, layer.layer().weights().empty() ? 1 : std::ranges::max(layer.layer().weights()));
        }
        absolute_noise_ = lightest < infinity ? rounding_ * gauge_.stretch() * std::min(heaviest, deciding_weight_ratio * lightest) : 0;
        if (!problem.has(Trait::layers) && problem.instance().size() >= least_points_for_sieve)
            sieve_.emplace(problem_.instance(), gauge_, control);
    }

    double at(Point site) override { return is_inside(site) ? 0 : nearest_to(site).value; }

    Ceiling ceiling(const ConvexCell& polygon, double sign) override {
        Ceiling ceiling{polygon[0]};
        if (sign < 0) {
            ceiling.cap(0);
            ceiling.cover(polygon, negated_tangents(polygon));
        } else if (lies_inside(polygon)) {
            ceiling.cap(0);
        } else {
            for (const Obstacle& obstacle : nearest_in(polygon)) ceiling.cover(polygon, values_of(obstacle, polygon));
        }
        return ceiling;
    }

    std::optional<Crease> crease_in(const ConvexCell& polygon) override {
        if (gauge_.crease_normals().empty() && !problem_.has(Trait::layers)) return std::nullopt;
        std::vector<WeightedPoint> ends;
        for (const auto& [segment, weight, radius, feature, bounds_area] : nearest_in(polygon)) {
            ends.insert(ends.end(), {{segment.from}, {segment.to}});
            if (segment.from == segment.to || !touches(segment, bounding_box(polygon))) continue;
            const Point along = (1 / distance(Metric::l2, segment.from, segment.to)) * (segment.to - segment.from);
            if (const Crease line{{-along.y, along.x}, segment.from}; line.crosses(polygon, rounding_)) return line;
        }
        return one_of_few_creases(gauge_, ends, polygon, rounding_);
    }

    Screening screen(const Box& box, double enough) override {
        if (sieve_ && sieve_->suits(box, enough)) return sieve_->screen(box, enough);
        if (!(enough > 0)) return {};
        const Point centre = box.centre();
        const double reach = gauge_.greatest_in(box.moved(-1.0 * centre));
        const auto settles = [&](const Clearance::Least& least) { return least.value + least.obstacle.weight * reach <= enough; };
        // Boxes come in the order of a walk, so the last one's segment often settles this one too.
        if (last_ && settles({last_->clearance(gauge_, centre), *last_})) return {.is_at_most = true};
        return {.is_at_most = std::ranges::any_of(problem_.avoided(), [&](const Clearance& layer) {
                    const Clearance::Least least = layer.least_at(centre, enough, enough, reach);
                    if (least.value < infinity) last_ = least.obstacle;
                    return settles(least);
                })};
    }

private:
    using Obstacles = boost::container::small_vector<Obstacle, most_nearest>;

    /// The last answer limits the search, which then opens few nodes.
    Clearance::Least nearest_to(Point site) {
        Clearance::Least least;
        if (last_) least = {last_->clearance(gauge_, site), *last_};
        for (const Clearance& layer : problem_.avoided()) {
            if (const auto found = layer.least_at(site, least.value); found.value < infinity) least = found;
        }
        if (least.value < infinity) last_ = least.obstacle;
        return least;
    }

    Obstacles nearest_in(const ConvexCell& polygon) {
        Obstacles found;
        for (std::size_t k = 0; k <= polygon.size() && found.size() < most_nearest; ++k) {
            const auto [value, obstacle] = nearest_to(k == 0 ? Extent(polygon).centre : polygon[k - 1]);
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
        return std::ranges::any_of(problem_.avoided(), [&](const Clearance& layer) { return layer.tree().has_areas() && layer.area_at(site); });
    }

    /// Whether the polygon lies in an avoided area, but for rounding.
    [[nodiscard]] bool lies_inside(const ConvexCell& polygon) const {
        const auto misses = [&](const LineSegment& edge, std::uint32_t /*feature*/) {
            const Point along = edge.to - edge.from;
            return !Crease{{-along.y, along.x}, edge.from}.crosses(polygon, rounding_ * distance(Metric::l2, along, Point{}));
        };
        return std::ranges::any_of(problem_.avoided(), [&](const Clearance& layer) {
            return layer.tree().has_areas() && layer.tree().for_each_area_edge(bounding_box(polygon), misses) &&
                   layer.area_at(Extent(polygon).centre) &&
                   // The middle of a segment that runs along an edge says nothing of its ends.
                   (polygon.size() > 2 || std::ranges::all_of(polygon, [&](Point end) { return layer.area_at(end).has_value(); }));
        });
    }

    /// From a centre outside the areas, a site inside one lies beyond an edge, whose tangent plane is negative there.
    VertexValues negated_tangents(const ConvexCell& polygon) {
        const Point centre = Extent(polygon).centre;
        const Clearance::Least nearest = nearest_to(centre);
        if (is_inside(centre) || !(nearest.value > 0 && nearest.value < infinity)) return {infinity};
        const double level = std::ranges::max(values_of(nearest.obstacle, polygon)) + noise(nearest.value);
        VertexValues values(polygon.size(), -infinity);
        for (const Clearance& layer : problem_.avoided()) {
            layer.for_each_near(bounding_box(polygon), level, [&](const Obstacle& obstacle) {
                const auto& [from, to] = obstacle.segment;
                const Point slope = obstacle.weight * gauge_.gradient(obstacle.segment, centre);
                for (std::size_t k = 0; k < polygon.size(); ++k)
                    values[k] = std::max(values[k], -std::min(dot(slope, polygon[k] - from), dot(slope, polygon[k] - to)));
                return true;
            });
        }
        return values;
    }

    Problem problem_;
    Gauge gauge_;
    double rounding_;
    std::optional<PointScreen> sieve_;
    std::optional<Obstacle> last_;
};

}  // namespace

std::unique_ptr<Field> nearest_field(const Problem& problem, const RunControl& control) {
    return std::make_unique<NearestField>(problem, control);
}

}  // namespace nimby::general
