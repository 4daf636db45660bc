#include "nimby/algorithms/criteria/power_series.hpp"

namespace nimby::general {
namespace {

constexpr std::size_t greatest_degree = 28;
constexpr std::size_t row_length = greatest_degree / 2 + 1;
/// No point is expanded at a greater |t/ζ|. At this ratio, what lies beyond `summed_terms` is below any accuracy.
constexpr double greatest_ratio = 1.0 / 3;
constexpr std::size_t summed_terms = 80;
/// The largest squares are this many to a side of all the points.
constexpr double top_squares = 32;
/// From this many points on they are twice as many, since their near points would cost more than the proxies.
constexpr std::size_t least_points_for_fine_grid = 400'000;
/// A square's disc holds every smaller one that is centred in the square and has at most this share of its radius.
constexpr double room_share = 0.29;
/// A square with no more near points than this is not divided.
constexpr std::size_t few_points = 48;
constexpr int deepest_level = 10;
/// All squares are forgotten when their lists hold this many points.
constexpr std::size_t most_stored_points = 20'000'000;

/// Proxies are made for this many points or more, once so many of the largest squares have done without.
constexpr std::size_t least_points_for_proxies = 60'000;
constexpr std::size_t squares_before_proxies = 4;
/// Among so many points, this share of the accuracy goes to cutting the series short, and the rest to the proxies.
constexpr double truncation_share = 0.25;

Point times(Point a, Point b) {
    return {a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x};
}

/// Points are summed side by side in a fixed number of lanes, so that every processor gives the same bits.
constexpr std::size_t lane_count = 4;
using Lanes =
    double __attribute__((vector_size(lane_count * sizeof(double)), aligned(lane_count * sizeof(double))));

struct Disc {
    Point centre;
    double radius;
    double exponent;
    const std::vector<double>& reaches;
    std::vector<WeightedPoint>& near;
};

/// For each j and n, the sum over the far points of v·|ζ|^s · u^j·|u|^(2n), with u = radius / ζ.
struct Sums : Disc {
    std::size_t greatest = 0;
    // As an argument of std::array, the type would lose its attribute.
    Lanes real[(greatest_degree + 1) * row_length]{};
    Lanes imaginary[(greatest_degree + 1) * row_length]{};

    void add(std::span<const WeightedPoint> points) {
#if defined(__x86_64__)
        if (__builtin_cpu_supports("avx2")) return add_with_avx2(points);
#endif
        add_each(points);
    }

#if defined(__x86_64__)
    [[gnu::target("avx2")]] void add_with_avx2(std::span<const WeightedPoint> points) { add_each(points); }
#endif

    [[gnu::always_inline]] void add_each(std::span<const WeightedPoint> points) {
        std::size_t degree = 0;
        for (std::size_t first = 0; first < points.size(); first += lane_count) {
            // A lane that is left over repeats the last point, with no weight.
            const auto at = [&](std::size_t lane) -> const WeightedPoint& {
                return points[std::min(first + lane, points.size() - 1)];
            };
            const Lanes x =
                Lanes{at(0).location.x, at(1).location.x, at(2).location.x, at(3).location.x} - centre.x;
            const Lanes y =
                Lanes{at(0).location.y, at(1).location.y, at(2).location.y, at(3).location.y} - centre.y;
            Lanes weight{at(0).weight, at(1).weight, at(2).weight, at(3).weight};
            Lanes square = x * x + y * y;
            double nearest = std::min(std::min(square[0], square[1]), std::min(square[2], square[3]));
            if (first + lane_count > points.size() || !(radius * radius <= reaches.back() * nearest)) {
                nearest = infinity;
                for (std::size_t lane = 0; lane < lane_count; ++lane) {
                    const bool is_point = first + lane < points.size();
                    const bool is_far = is_point && radius * radius <= reaches.back() * square[lane];
                    if (is_point && !is_far) near.push_back(at(lane));
                    nearest = is_far ? std::min(nearest, square[lane]) : nearest;
                    weight[lane] = is_far ? weight[lane] : 0;
                    square[lane] = is_far ? square[lane] : square[lane] + radius * radius;
                }
                if (nearest == infinity) continue;
            }
            // Neighbours in the list mostly need the same degree.
            while (radius * radius > reaches[degree] * nearest) ++degree;
            while (degree > 0 && radius * radius <= reaches[degree - 1] * nearest) --degree;
            greatest = std::max(greatest, degree);
            const Lanes inverse = radius / square;
            Lanes value = inverse * (1 / radius);
            if (exponent == 1)
                value =
                    Lanes{std::sqrt(square[0]), std::sqrt(square[1]), std::sqrt(square[2]), std::sqrt(square[3])};
            for (std::size_t lane = 0; lane < lane_count && exponent != 1 && exponent != -2; ++lane)
                value[lane] = std::pow(square[lane], exponent / 2);
            const Lanes ratio = radius * inverse;
            Lanes across = weight * value;
            Lanes up{};
            for (std::size_t j = 0; j <= degree; ++j) {
                Lanes term_across = across;
                Lanes term_up = up;
                for (std::size_t k = j * row_length; k <= j * row_length + (degree - j) / 2; ++k) {
                    real[k] += term_across;
                    imaginary[k] += term_up;
                    term_across *= ratio;
                    term_up *= ratio;
                }
                const Lanes turned_across = across * (inverse * x) + up * (inverse * y);
                up = up * (inverse * x) - across * (inverse * y);
                across = turned_across;
            }
        }
    }
};

}  // namespace

PowerSeries::PowerSeries(std::span<const WeightedPoint> points, double exponent, const Box& window,
                         double accuracy)
    : points_(points), exponent_(exponent), accuracy_(accuracy), origin_(window.low), binomials_{1} {
    Box all = window;
    for (const WeightedPoint& point : points) all.include(point.location);
    top_side_ = all.longer_side() / (points.size() < least_points_for_fine_grid ? top_squares : 2 * top_squares);
    for (std::size_t m = 0; m < summed_terms; ++m)
        binomials_.push_back(binomials_.back() * (static_cast<double>(m) - exponent / 2) /
                             static_cast<double>(m + 1));
    // The terms of degree k are together at most this times |t/ζ|^k.
    std::vector<double> sizes(summed_terms);
    for (std::size_t k = 0; k < summed_terms; ++k) {
        for (std::size_t m = 0; m <= k; ++m) sizes[k] += std::abs(binomials_[m] * binomials_[k - m]);
    }
    for (std::size_t k = summed_terms; k-- > ProxyPoints::order;)
        proxy_remainder_ = proxy_remainder_ * greatest_ratio + sizes[k];
    const double truncation = accuracy * (points.size() < least_points_for_proxies ? 1 : truncation_share);
    for (std::size_t degree = 0; degree <= greatest_degree; ++degree) {
        // The remainder is ratio^(degree + 1) times a factor that grows with the ratio. So a factor taken at too
        // large a ratio gives a safe ratio, and one taken at a safe ratio gives one that is too large.
        const auto ratio_by = [&](double guess) {
            double factor = 0;
            for (std::size_t k = summed_terms; k-- > degree + 1;) factor = factor * guess + sizes[k];
            return std::min(std::pow(truncation / factor, 1 / static_cast<double>(degree + 1)), greatest_ratio);
        };
        const double ratio = ratio_by(ratio_by(0));
        reaches_.push_back(ratio * ratio);
    }
}

/// The same series, with the roles of the site and the point exchanged, bounds the distance from a polynomial. The
/// last term is for the rounding of the proxies' coordinates.
bool PowerSeries::takes_proxies(const ProxyPoints::Run& run, Point centre, double side) const {
    const double radius = farthest_distance(Metric::l2, run.box, run.box.centre());
    const double away = distance(Metric::l2, run.box.centre(), centre);
    if (!(radius < greatest_ratio * (away - side) && side < std::sqrt(reaches_.back()) * (away - radius)))
        return false;
    const auto greatest_within = [&](double reach) {
        return std::pow(away + std::copysign(reach, exponent_), exponent_);
    };
    const double interpolation = (run.weight + run.absolute_weight) * proxy_remainder_ *
                                 std::pow(radius / (away - side), ProxyPoints::order) * greatest_within(side);
    const double truncation = run.absolute_weight * truncation_share * accuracy_ * greatest_within(radius);
    const double rounding = run.absolute_weight * greatest_within(side + radius) * std::abs(exponent_) *
                            run.box.resolution() / (away - side - radius);
    return interpolation + truncation + rounding <=
           run.weight * accuracy_ * std::pow(away - std::copysign(radius, exponent_), exponent_);
}

std::unique_ptr<PowerSeries::Square> PowerSeries::expand(const Square* parent, Point centre, double side) {
    auto square = std::make_unique<Square>(Square{parent, centre, side});
    std::vector<Point>& sums = square->coefficients;
    Sums lanes{{centre, side, exponent_, reaches_, square->near}};
    if (!proxies_ && points_.size() >= least_points_for_proxies && squares_.size() >= squares_before_proxies)
        proxies_.emplace(points_);
    if (parent == nullptr && proxies_) {
        proxies_->walk([&](const ProxyPoints::Run& run) { return takes_proxies(run, centre, side); },
                       [&](std::span<const WeightedPoint> points) { lanes.add(points); });
    } else {
        lanes.add(parent == nullptr ? points_ : parent->near);
    }
    square->degree = lanes.greatest;
    sums.resize((square->degree + 1) * row_length);
    for (std::size_t k = 0; k < sums.size(); ++k) {
        for (std::size_t lane = 0; lane < lane_count; ++lane)
            sums[k] = sums[k] + Point{lanes.real[k][lane], lanes.imaginary[k][lane]};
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
        found =
            squares_.emplace(key, expand(nullptr, origin_ + top_side_ * (key + Point{0.5, 0.5}), top_side_)).first;
    Square* square = found->second.get();
    for (int level = 0; level < deepest_level && square->near.size() > few_points &&
                        extent.radius < room_share * square->side / 4;
         ++level) {
        const Point place = (4 / square->side) * (extent.centre - square->centre);
        const Point part = Box{{-2, -2}, {1, 1}}.clamp({std::floor(place.x), std::floor(place.y)});
        auto& child = square->children[static_cast<std::size_t>(4 * part.y + part.x + 10)];
        if (!child)
            child =
                expand(square, square->centre + (square->side / 4) * (part + Point{0.5, 0.5}), square->side / 4);
        square = child.get();
    }
    return square;
}

}  // namespace nimby::general
