#include "nimby/algorithms/criteria/power_series.hpp"

namespace nimby::general {
namespace {

constexpr std::size_t greatest_degree = 28;
constexpr std::size_t row_length = greatest_degree / 2 + 1;
/// No point is expanded at a greater |t/ζ|. At this ratio, what lies beyond `summed_terms` is below any accuracy.
constexpr double greatest_ratio = 1.0 / 3;
constexpr std::size_t summed_terms = 80;
/// The largest squares are this many to a side of all the points.
constexpr double top_squares = 24;
/// A square's disc holds every smaller one that is centred in the square and has at most this share of its radius.
constexpr double room_share = 0.29;
/// A square with no more near points than this is not divided.
constexpr std::size_t few_points = 48;
constexpr int deepest_level = 10;
/// All squares are forgotten when their lists hold this many points.
constexpr std::size_t most_stored_points = 20'000'000;

Point times(Point a, Point b) {
    return {a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x};
}

}  // namespace

PowerSeries::PowerSeries(std::span<const WeightedPoint> points, double exponent, const Box& window, double accuracy)
    : points_(points), exponent_(exponent), accuracy_(accuracy), origin_(window.low), binomials_{1} {
    Box all = window;
    for (const WeightedPoint& point : points) all.include(point.location);
    top_side_ = all.longer_side() / top_squares;
    for (std::size_t m = 0; m < summed_terms; ++m)
        binomials_.push_back(binomials_.back() * (static_cast<double>(m) - exponent / 2) / static_cast<double>(m + 1));
    // The terms of degree k are together at most this times |t/ζ|^k.
    std::vector<double> sizes(summed_terms);
    for (std::size_t k = 0; k < summed_terms; ++k) {
        for (std::size_t m = 0; m <= k; ++m) sizes[k] += std::abs(binomials_[m] * binomials_[k - m]);
    }
    for (std::size_t degree = 0; degree <= greatest_degree; ++degree) {
        // The remainder is ratio^(degree + 1) times a factor that grows with the ratio. So a factor taken at too
        // large a ratio gives a safe ratio, and one taken at a safe ratio gives one that is too large.
        const auto ratio_by = [&](double guess) {
            double factor = 0;
            for (std::size_t k = summed_terms; k-- > degree + 1;) factor = factor * guess + sizes[k];
            return std::min(std::pow(accuracy / factor, 1 / static_cast<double>(degree + 1)), greatest_ratio);
        };
        const double ratio = ratio_by(ratio_by(0));
        reaches_.push_back(ratio * ratio);
    }
}

std::unique_ptr<PowerSeries::Square> PowerSeries::expand(const Square* parent, Point centre, double side) {
    auto square = std::make_unique<Square>(Square{parent, centre, side});
    std::vector<Point>& sums = square->coefficients;
    sums.resize((greatest_degree + 1) * row_length);
    std::size_t degree = 0;
    for (const WeightedPoint& point : parent == nullptr ? points_ : parent->near) {
        const Point away = point.location - centre;
        const double squared = dot(away, away);
        const double inverse = 1 / squared;
        const double ratio = side * side * inverse;
        if (!(ratio <= reaches_.back())) {
            square->near.push_back(point);
            continue;
        }
        // Neighbours in the list mostly need the same degree.
        while (ratio > reaches_[degree]) ++degree;
        while (degree > 0 && ratio <= reaches_[degree - 1]) --degree;
        square->degree = std::max(square->degree, degree);
        const Point turn{side * inverse * away.x, -side * inverse * away.y};
        const double value = exponent_ == 1 ? std::sqrt(squared) : exponent_ == -2 ? inverse : std::pow(squared, exponent_ / 2);
        Point power{point.weight * value, 0};
        for (std::size_t j = 0; j <= degree; ++j, power = times(power, turn)) {
            Point term = power;
            for (std::size_t n = 0; j + 2 * n <= degree; ++n, term = ratio * term)
                sums[j * row_length + n] = sums[j * row_length + n] + term;
        }
    }
    square->error = accuracy_ * sums[0].x + (parent == nullptr ? 0 : parent->error);
    for (std::size_t j = 0; j <= square->degree; ++j) {
        for (std::size_t n = 0; j + 2 * n <= square->degree; ++n) {
            Point& coefficient = sums[j * row_length + n];
            coefficient = ((j == 0 ? 1 : 2) * binomials_[j + n] * binomials_[n]) * coefficient;
            const auto order = static_cast<double>(j + 2 * n);
            square->curvature += std::hypot(coefficient.x, coefficient.y) * order * (order - 1) / (side * side);
        }
    }
    square->curvature += parent == nullptr ? 0 : parent->curvature;
    stored_points_ += square->near.size() + sums.size();
    return square;
}

Tangent PowerSeries::Square::far_part(Point site) const {
    Tangent sum = parent == nullptr ? Tangent() : parent->far_part(site);
    const Point place = (1 / side) * (site - centre);
    const double squared = dot(place, place);
    Point power{1, 0};
    Point derivative;
    Point gradient;
    for (std::size_t j = 0; j <= degree; ++j) {
        Point radial;
        Point radial_slope;
        for (std::size_t n = (degree - j) / 2 + 1; n-- > 0;) {
            radial_slope = squared * radial_slope + radial;
            radial = squared * radial + coefficients[j * row_length + n];
        }
        sum.value += times(power, radial).x;
        const Point turning = times(derivative, radial);
        gradient = gradient + Point{turning.x, -turning.y} + (2 * times(power, radial_slope).x) * place;
        derivative = static_cast<double>(j + 1) * power;
        power = times(power, place);
    }
    return {sum.value, sum.gradient + (1 / side) * gradient};
}

const PowerSeries::Square* PowerSeries::square_for(const Extent& extent, bool may_start) {
    if (!(extent.radius < room_share * top_side_)) return nullptr;
    const Point steps = (1 / top_side_) * (extent.centre - origin_);
    const Point key{std::floor(steps.x), std::floor(steps.y)};
    if (stored_points_ > most_stored_points) {
        squares_.clear();
        stored_points_ = 0;
    }
    auto found = squares_.find(key);
    if (found == squares_.end() && !may_start) return nullptr;
    if (found == squares_.end())
        found = squares_.emplace(key, expand(nullptr, origin_ + top_side_ * (key + Point{0.5, 0.5}), top_side_)).first;
    Square* square = found->second.get();
    for (int level = 0; level < deepest_level && square->near.size() > few_points && extent.radius < room_share * square->side / 4; ++level) {
        const Point place = (4 / square->side) * (extent.centre - square->centre);
        const Point part = Box{{-2, -2}, {1, 1}}.clamp({std::floor(place.x), std::floor(place.y)});
        auto& child = square->children[static_cast<std::size_t>(4 * part.y + part.x + 10)];
        if (!child) child = expand(square, square->centre + (square->side / 4) * (part + Point{0.5, 0.5}), square->side / 4);
        square = child.get();
    }
    return square;
}

}  // namespace nimby::general
