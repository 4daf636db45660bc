// Σ v·t(d) over the served points: minsum, maxisum and nuisance.
//
// With few points every term is bounded on its own. With many, the far ones are bounded a node of the tree at a
// time, and a node is opened only as far as its error would outweigh the one that the polygon's size causes
// anyway. So a large polygon costs O(log N), and a tiny one O(N). In Euclidean distance, and for powers of it, a
// tiny one takes a series instead.
#include "nimby/algorithms/criteria/field.hpp"
#include "nimby/algorithms/criteria/power_series.hpp"
#include "nimby/algorithms/criteria/terms.hpp"

namespace nimby::general {
namespace {

constexpr std::size_t few_points = 300;
/// A node is opened if its radius is above this share of its distance: for a glance at a box, for the first bound,
/// and for a rough value.
constexpr double screening_opening = 0.45;
constexpr double first_opening = 0.35;
constexpr double rough_opening = 0.18;
/// Where the nodes would have to be smaller than this, a series is quicker.
constexpr double opening_for_series = 0.06;
/// A walk takes about 1/opening² times a fixed number of terms, and a series a pass over the N points, but for
/// several polygons. So it is quicker too where the opening is below the root of this over N.
constexpr double points_for_series = 1200;
/// The estimate of the nodes' error may be this many times that of the polygon's. It is much the more cautious.
constexpr double error_ratio = 32;
/// A walk is not repeated for an opening that is still this share of its own.
constexpr double close_enough = 0.8;

class SumField final : public Field {
public:
    SumField(const Problem& problem, const Criterion& criterion, double accuracy)
        : terms_(problem, criterion),
          tree_(served_points(problem.instance())),
          sense_(criterion.sign()),
          rounding_(problem.rounding()) {
        for (const WeightedPoint& point : tree_.points())
            absolute_noise_ += criterion.decays ? 0 : rounding_ * terms_.gauge().stretch() * point.weight;
        const auto decay = terms_.decay() ? terms_.decay()->standard() : std::nullopt;
        const double exponent = decay && decay->kind == Decay::Kind::power ? -decay->rate
                                : terms_.decay()                           ? -infinity
                                                                           : 1;
        if (!is_large() || terms_.gauge() != Gauge(Metric::l2) || exponent < PowerSeries::least_exponent) return;
        // A far term at the site is at least (3/4)^6 of its value at the series' centre.
        constexpr double least_share = 0.17;
        series_.emplace(tree_.points(), exponent, problem.region().bounds(),
                        accuracy * (exponent < 0 ? least_share : 0.5));
        relative_noise_ += 2 * accuracy;
    }

    double at(Point site) override {
        const PowerSeries::Square* square = series_ ? series_->square_for(Extent({site}), true) : nullptr;
        CompensatedSum sum;
        if (square != nullptr) sum.add(square->far_part(site).value);
        for (const WeightedPoint& point : square == nullptr ? tree_.points() : square->near)
            sum.add(terms_.at(point, site));
        return sum.value();
    }

    std::optional<double> rough_at(Point site, Care care) override {
        const ConvexCell alone{site};
        if (!is_large() || !terms_.takes_nodes(sense_) ||
            (series_ && series_->square_for(Extent(alone), false) != nullptr))
            return std::nullopt;
        return sense_ * terms_
                            .by_nodes(tree_, alone, Extent(alone), sense_,
                                      care == Care::glance ? first_opening : rough_opening)
                            .values[0];
    }

    Ceiling ceiling(const ConvexCell& polygon, double sign) override {
        Ceiling ceiling{polygon[0]};
        ceiling.cover(polygon, bounds_at(polygon, sign));
        return ceiling;
    }

    Screening screen(const Box& box, double enough) override {
        if (!is_large() || !terms_.takes_nodes(sense_) || enough == -infinity) return {};
        const ConvexCell corners = cell_of(box);
        return {.is_at_most =
                    std::ranges::max(
                        terms_.by_nodes(tree_, corners, Extent(corners), sense_, screening_opening).values) <=
                    enough};
    }

    std::optional<Crease> crease_in(const ConvexCell& polygon) override {
        return one_of_few_creases(terms_.gauge(), tree_.points(), polygon, rounding_);
    }

private:
    [[nodiscard]] bool is_large() const { return tree_.points().size() > few_points; }
    [[nodiscard]] bool is_fine(double opening) const {
        return opening < opening_for_series ||
               opening * opening * static_cast<double>(tree_.points().size()) < points_for_series;
    }

    VertexValues bounds_at(const ConvexCell& polygon, double sign) {
        const Extent extent(polygon);
        const bool takes_nodes = is_large() && terms_.takes_nodes(sign);
        const PowerSeries::Square* square = series_ ? series_->square_for(extent, !takes_nodes) : nullptr;
        if (takes_nodes && (square == nullptr || square->near.size() > few_points)) {
            // The opening that is needed grows with the polygon's size, at much the same rate as for the last one.
            const double guess = opening_per_radius_ * extent.radius;
            const double tried = guess < first_opening && !is_fine(guess) ? guess : first_opening;
            const Terms::Estimate first = terms_.by_nodes(tree_, polygon, extent, sign, tried);
            const double opening = tried * std::sqrt(error_ratio * first.polygon_error / first.node_error);
            opening_per_radius_ = opening / extent.radius;
            if (!(opening < close_enough * tried)) return first.values;
            square = series_ && is_fine(opening) ? series_->square_for(extent, true) : nullptr;
            if (square == nullptr) return terms_.by_nodes(tree_, polygon, extent, sign, opening).values;
        }
        VertexValues values(polygon.size(), 0.0);
        terms_.add(square == nullptr ? tree_.points() : square->near, polygon, extent, sign, values);
        if (square == nullptr) return values;
        const Tangent far = square->far_part(extent.centre);
        for (std::size_t k = 0; k < polygon.size(); ++k) {
            const Point step = polygon[k] - extent.centre;
            values[k] += sign * (far.value + dot(far.gradient, step)) + square->curvature * dot(step, step) / 2 +
                         square->error;
        }
        return values;
    }

    Terms terms_;
    PointTree tree_;
    double sense_;
    double rounding_;
    double opening_per_radius_ = 0;
    std::optional<PowerSeries> series_;
};

}  // namespace

std::unique_ptr<Field> sum_field(const Problem& problem, const Criterion& criterion, double accuracy) {
    return std::make_unique<SumField>(problem, criterion, accuracy);
}

}  // namespace nimby::general
