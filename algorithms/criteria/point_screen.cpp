#include "nimby/algorithms/criteria/point_screen.hpp"

#include <numbers>

#include "nimby/algorithms/sieve/grid_search.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby::general {
namespace {

constexpr std::size_t most_known = 256;
constexpr std::size_t most_gathered = 4000;
/// A box suits the sieve if it is this many times as wide as the balls and as the index's cells.
constexpr double least_width = 4;
/// The index reaches this share of the region's size beyond it, for the boxes that the wind moves.
constexpr double spare_share = 0.05;

}  // namespace

PointScreen::PointScreen(const Instance& instance, const Gauge& gauge, const RunControl& control)
    : points_(instance.protected_columns()),
      control_(control.quiet()),
      metric_(gauge.is_classic() ? gauge.metric() : Metric::l2),
      least_weight_(instance.least_weight()),
      origin_(instance.region().local_origin()) {
    kernels::Columns points = points_;
    const double drift = distance(Metric::l2, gauge.drift(), Point{});
    const double flatness = gauge.exponent() > 2 ? std::numbers::sqrt2 : 1;
    reach_ = drift == 0 ? 1 : flatness / std::max(1 - flatness * drift, epsilon);
    if (!gauge.is_classic()) stretch_ = instance.has_equal_weights() ? gauge.norm_stretch() : gauge.stretch();
    if (drift > 0 && instance.has_equal_weights()) {
        skew_ = drift / stretch_;
        axis_ = (1 / drift) * gauge.drift();
        scale_ = {1 - skew_ * skew_, std::sqrt(1 - skew_ * skew_)};
        x_.resize(points.size);
        y_.resize(points.size);
        for (std::size_t k = 0; k < points.size; ++k) {
            const Point place = to_frame(points.point(k));
            x_[k] = place.x;
            y_[k] = place.y;
        }
        points = {x_.data(), y_.data(), points.weight, points.size};
    }
    for (const Point corner : instance.region().bounds().corners()) window_.include(to_frame(corner));
    window_.high.x += skew_ * spare_share * window_.longer_side();
    index_.emplace(metric_, points, skew_ > 0 ? Point{} : origin_, window_,
                   std::pair(least_weight_, instance.greatest_weight()), 1);
}

Point PointScreen::to_frame(Point site) const {
    return {scale_.x * dot(axis_, site - origin_), scale_.y * cross(axis_, site - origin_)};
}

Point PointScreen::from_frame(Point place) const {
    return origin_ + (place.x / scale_.x) * axis_ + (place.y / scale_.y) * Point{-axis_.y, axis_.x};
}

bool PointScreen::suits(const Box& box, double enough) const {
    return box.area() > 0 &&
           box.longer_side() > least_width * std::max(enough / least_weight_, index_->grid().cell_side());
}

Field::Screening PointScreen::screen(const Box& box, double enough) {
    const auto is_in_the_way = [&](const Candidate& site) {
        return site.value > enough && box.contains(site.location);
    };
    if (std::ranges::any_of(known_, is_in_the_way)) return {};
    const auto shift_at = [&](double level) { return Point{skew_ * std::max(level, 0.0) / least_weight_, 0}; };
    const double floor = enough / stretch_;
    ConvexCell moved;
    for (const Point corner : box.corners()) moved.push_back(to_frame(corner) + shift_at(floor));
    if (!window_.contains(bounding_box(moved))) return {};
    sieve::SearchState state{.control = &control_, .rounding = least_weight_ * window_.resolution()};
    state.best.value = floor;
    const double bound = sieve::search_grid(metric_, *index_, Patch({moved}), state);
    if (control_.stopped()) return {};
    if (state.best.value <= floor) return {.is_at_most = true};
    const Point site = box.clamp(from_frame(state.best.location - shift_at(state.best.value)));
    if (known_.size() == most_known) known_.erase(known_.begin(), known_.begin() + most_known / 2);
    known_.push_back({site, stretch_ * state.best.value});
    // In a wind the box was moved by a step that holds at the floor only.
    return {.site = site, .bound = skew_ > 0 ? infinity : stretch_ * std::max(bound, state.best.value)};
}

std::optional<std::vector<Box>> PointScreen::squares_above(double level) {
    if (skew_ > 0) return std::nullopt;
    const sieve::SearchState state{.control = &control_, .rounding = least_weight_ * window_.resolution()};
    const auto leaves = sieve::leaves_above(level / stretch_, metric_, *index_, Patch({cell_of(window_)}), state);
    if (control_.stopped()) return std::nullopt;
    std::vector<Box> squares;
    for (const sieve::NearTie& leaf : leaves) {
        const Box square = leaf.square.moved(origin_);
        if (squares.empty() || !squares.back().contains(square))
            squares.push_back(square.grown(tolerances::moved_site * square.resolution()));
    }
    return squares;
}

double PointScreen::bound_at(Point site) const {
    return stretch_ * index_->least_distance(to_frame(site)) / (1 - skew_);
}

std::optional<std::vector<Obstacle>> PointScreen::points_near(const Box& box, double level) {
    // The margin covers the rounding of the level and of the frame.
    constexpr double margin = 1.001;
    Box around;
    for (const Point corner : box.corners()) around.include(to_frame(corner));
    gathered_.resize(0);
    if (!index_->gather_within(around.grown(margin * reach_ * level / least_weight_ +
                                            tolerances::computed_site * around.resolution()),
                               most_gathered, gathered_))
        return std::nullopt;
    std::vector<Obstacle> near;
    near.reserve(gathered_.id.size());
    for (const std::uint32_t k : gathered_.id)
        near.push_back({{points_.point(k), points_.point(k)}, points_.weight_at(k)});
    return near;
}

}  // namespace nimby::general
