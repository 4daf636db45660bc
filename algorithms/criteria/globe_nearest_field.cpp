// c = min w·d - r over the features of some layers on the globe: L, or the clearance of a rule.
//
// From above it is bounded by the distances to the places that are nearest to a polygon's centre and vertices.
// From below, each distance is at least the weighted mean of its values at the vertices, less `allowance_above`,
// and so is their least.
#include "nimby/algorithms/criteria/globe_cell.hpp"
#include "nimby/algorithms/criteria/globe_fields.hpp"
#include "nimby/lib/model/geodesic_clearance.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby::general {
namespace {

/// A box is screened if its radius is at most so many times that of the largest ball around a feature. A failure
/// in a larger one would waste more work. The screening gives up at parts that are smaller than this share of that
/// ball.
constexpr double widest_screened = 32;
constexpr double finest_screened = 1.0 / 24;
/// A part whose radius is above this share of that ball's is split without a look.
constexpr double widest_covered = 0.9;
/// In kilometres: a clearance that is far above any rounding, and a length above that of any geodesic.
constexpr double settled_margin = 1e-3;
constexpr double beyond_any_distance = 20'100;

class GlobeNearestField final : public Field {
public:
    GlobeNearestField(const Problem& problem, std::vector<GeodesicClearance> layers, bool is_rule)
        : geography_(problem.instance()),
          globe_(problem.globe()),
          layers_(std::move(layers)),
          is_rule_(is_rule),
          rounding_(problem.rounding()) {
        for (const GeodesicClearance& layer : layers_) {
            lightest_ = std::min(lightest_, layer.least_weight());
            widest_ = std::max(widest_, layer.greatest_radius());
            if (is_rule || layer.layer().weights().empty()) heaviest_ = std::max(heaviest_, 1.0);
            for (const double weight : is_rule ? std::span<const double>() : layer.layer().weights())
                heaviest_ = std::max(heaviest_, weight < infinity ? weight : 0);
        }
        absolute_noise_ =
            globe_noise(problem) * std::min(heaviest_, tolerances::deciding_weight_ratio * lightest_);
    }

    double at(Point site) override {
        const auto settled = settled_clearance(site, 0);
        return settled ? *settled : std::min(inside_value(site), nearest_to(site).value);
    }

    Ceiling ceiling(const ConvexCell& polygon, double sign) override {
        const GlobeCell cell(polygon);
        Ceiling ceiling{polygon[0]};
        if (const auto settled = settled_clearance(cell.centre, cell.reach)) {
            ceiling.planes.push_back({sign * *settled > 0 ? beyond_any_distance + widest_ : sign * *settled, {}});
            return ceiling;
        }
        const GeodesicClearance::Least nearest = nearest_to(cell.centre);
        const double inside = inside_value(cell.centre);
        const double value = std::min(inside, nearest.value);
        if (value == infinity || (is_rule_ && std::abs(value) > cell.reach + 2 * absolute_noise_)) {
            ceiling.planes.push_back({sign * value + (is_rule_ ? cell.reach : 0), {}});
        } else if (sign < 0) {
            bound_from_below(ceiling, polygon, cell, nearest, inside < infinity);
        } else if (inside < infinity && is_uncrossed(polygon)) {
            ceiling.cap(inside);
        } else {
            bound_from_above(ceiling, polygon, cell, nearest);
        }
        return ceiling;
    }

    /// The balls around the features are to cover the box. Its parts are taken depth first.
    Screening screen(const Box& box, double enough) override {
        const double ball = (enough + widest_) / lightest_;
        if (!(radius_on_globe(box) < widest_screened * ball)) return {};
        for (parts_.assign(1, box); !parts_.empty();) {
            const Box part = parts_.back();
            parts_.pop_back();
            const double across = greatest_length(part, {part.width() / 2, 0});
            const double up = wgs84::longest_degree * part.height() / 2;
            if (const double radius = std::sqrt(across * across + up * up); radius < widest_covered * ball) {
                const auto [at_centre, throughout] = glance(part.centre(), radius, enough);
                if (throughout <= enough) continue;
                if (at_centre > enough) return {.site = part.centre()};
                if (radius < finest_screened * ball) return {};
            }
            const int axis = across > up ? 0 : 1;
            std::ranges::copy(part.split(axis, part.centre()[axis]), std::back_inserter(parts_));
        }
        return {.is_at_most = true};
    }

private:
    /// Of a rule only the sign matters. If the sphere settles that within some reach of a site, this has that
    /// sign, and the clearance is no nearer to 0 there.
    [[nodiscard]] std::optional<double> settled_clearance(Point site, double reach) const {
        if (!is_rule_) return std::nullopt;
        const double margin = reach / 2 + settled_margin;
        const GeodesicClearance& layer = layers_.front();
        bool is_near = false;
        layer.for_each_near(site, reach, margin, [&](double /*weight*/, double /*away*/) {
            is_near = true;
            return false;
        });
        if (!is_near) return inside_value(site) < infinity ? std::nullopt : std::optional(margin);
        return glance(site, reach, -margin).within_reach <= -margin ? std::optional(-margin) : std::nullopt;
    }

    [[nodiscard]] GeodesicClearance::Least nearest_to(Point site) const {
        GeodesicClearance::Least nearest;
        for (const GeodesicClearance& layer : layers_) {
            if (const auto own = layer.least_at(site, nearest.value); own.value < nearest.value) nearest = own;
        }
        return nearest;
    }

    [[nodiscard]] GeodesicClearance::Glance glance(Point site, double reach, double enough) const {
        const Vertical up(site);
        GeodesicClearance::Glance least;
        for (const GeodesicClearance& layer : layers_) {
            const auto [at_site, within_reach] = layer.glance(up, reach, enough);
            least = {std::min(least.at_site, at_site), std::min(least.within_reach, within_reach)};
            if (within_reach <= enough) break;
        }
        return least;
    }

    /// Inside an area the distance is 0. Outside all, this is infinite.
    [[nodiscard]] double inside_value(Point site) const {
        double least = infinity;
        for (const GeodesicClearance& layer : layers_) {
            std::vector<std::uint32_t> found;
            while (const auto area = layer.area_at(site, found))
                least = std::min(least, 0 - layer.radius_of(found.emplace_back(*area)));
        }
        return least;
    }

    /// Whether no edge of an area runs through the polygon by more than rounding.
    [[nodiscard]] bool is_uncrossed(const ConvexCell& polygon) const {
        const Box box = bounding_box(polygon);
        for (const double turn : {0, -360, 360}) {
            const Point shift{turn, 0};
            const auto misses = [&](const LineSegment& edge, std::uint32_t /*feature*/) {
                const Point along = edge.to - edge.from;
                return !Crease{{-along.y, along.x}, edge.from - shift}.crosses(
                    polygon, rounding_ * distance(Metric::l2, along, Point{}));
            };
            for (const GeodesicClearance& layer : layers_) {
                if (!layer.layer().tree().for_each_area_edge(box.moved(shift), misses)) return false;
            }
        }
        // The middle of a segment that runs along an edge says nothing of its ends.
        return polygon.size() > 2 ||
               std::ranges::all_of(polygon, [&](Point end) { return inside_value(end) < infinity; });
    }

    void bound_from_above(Ceiling& ceiling, const ConvexCell& polygon, const GlobeCell& cell,
                          GeodesicClearance::Least nearest) const {
        constexpr std::size_t most_places = 5;
        boost::container::small_vector<Point, most_places> places;
        for (std::size_t k = 0; k <= polygon.size() && places.size() < most_places; ++k) {
            if (k > 0) nearest = nearest_to(polygon[k - 1]);
            if (std::ranges::count(places, nearest.place) > 0) continue;
            places.push_back(nearest.place);
            const Course course = k == 0 ? nearest.course : globe_->course(cell.centre, nearest.place);
            const auto [value, gradient] = cell.distance_to(nearest.place, course).above;
            ceiling.planes.push_back(
                {nearest.weight * (value + dot(gradient, polygon[0] - cell.centre)) - nearest.radius,
                 nearest.weight * gradient});
        }
    }

    void bound_from_below(Ceiling& ceiling, const ConvexCell& polygon, const GlobeCell& cell,
                          const GeodesicClearance::Least& nearest, bool is_inside) const {
        ceiling.cap(widest_);
        if (is_inside) return;
        ceiling.cap(heaviest_ * cell.reach - nearest.value);
        double allowance = 0;
        for (const GeodesicClearance& layer : layers_) {
            layer.for_each_near(
                cell.centre, cell.reach, nearest.value + nearest.weight * cell.reach + absolute_noise_,
                [&](double weight, double away) {
                    allowance = std::max(allowance, weight * cell.allowance_above(away - cell.reach));
                    return allowance < heaviest_ * cell.reach;
                });
        }
        if (!(allowance < heaviest_ * cell.reach)) return;
        VertexValues values;
        for (const Point vertex : polygon) values.push_back(allowance - nearest_to(vertex).value);
        ceiling.cover(polygon, values);
    }

    Instance geography_;  ///< It keeps the globe alive.
    const Globe* globe_;
    std::vector<GeodesicClearance> layers_;
    bool is_rule_;
    double rounding_;
    double lightest_ = infinity;
    double heaviest_ = 0;
    double widest_ = 0;
    std::vector<Box> parts_;
};

}  // namespace

double globe_noise(const Problem& problem) {
    return wgs84::distance_error + wgs84::longest_degree * problem.rounding();
}

std::unique_ptr<Field> globe_nearest_field(const Problem& problem) {
    const Problem layered = problem.with_points_as_layer();
    std::vector<GeodesicClearance> layers;
    for (std::size_t k = 0; k < layered.layers().size(); ++k) {
        if (layered.layers()[k].counts_in_distance()) layers.push_back(layered.geodesic_to(k).weighted());
    }
    return std::make_unique<GlobeNearestField>(problem, std::move(layers), false);
}

std::unique_ptr<Field> globe_rule_field(const Problem& problem, const Rule& rule) {
    return std::make_unique<GlobeNearestField>(
        problem, std::vector{problem.geodesic_to(rule.layer).with_radii(rule.distances)}, true);
}

}  // namespace nimby::general
