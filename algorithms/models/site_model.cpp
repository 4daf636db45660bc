#include "nimby/algorithms/models/site_model.hpp"

#include "nimby/algorithms/models/tolerances.hpp"
#include "nimby/lib/geometry/metric.hpp"
#include "nimby/lib/support/error.hpp"

namespace nimby {
namespace {

using lp::Range;

/// A power of two that brings `size` near `usual`, or 1 if it is within a factor of 16 already.
double unit_for(double size, double usual) {
    if (size == 0 || !std::isfinite(size) || (size >= usual / 16 && size <= usual * 16)) return 1;
    return std::exp2(std::round(std::log2(size / usual)));
}

}  // namespace

double checked_big_m(std::optional<double> given, double least) {
    /// The least may have been typed with twelve digits.
    constexpr double typing_share = 1e-12;
    if (given && *given < least * (1 - typing_share))
        refuse("big-m is {}, which cuts off feasible sites; it must be at least {}", *given, least);
    return given.value_or(least);
}

int add_exact_distance(lp::Model& model, std::span<const double> point, double big_m, std::size_t number) {
    const int d = model.add_column({}, fmt::format("d{}", number + 1));
    std::vector<lp::Entry> sum{{d, 1}};
    for (int i = 0; i < std::ssize(point); ++i) {
        const auto name = [&](const char* stem) { return fmt::format("{}{}_{}", stem, i + 1, number + 1); };
        const int a = model.add_column({}, name("a"));
        const int u = model.add_column({}, name("u"));
        const int o = model.add_column({}, name("o"));
        // The thesis's PRIORITY favours one of the two integer variables, and does not say which. They are
        // symmetric.
        const int t = model.add_column({{0, 1}, 0, true, 1}, name("t"));
        const int z = model.add_column({{0, 1}, 0, true}, name("z"));
        model.add_row({{a, 1}, {u, -1}, {i, -1}}, Range::exactly(-point[i]), name("U"));
        model.add_row({{a, 1}, {o, -1}, {i, 1}}, Range::exactly(point[i]), name("O"));
        model.add_row({{u, 1}, {t, -big_m}}, Range::at_most(0), name("T"));
        model.add_row({{o, 1}, {z, -big_m}}, Range::at_most(0), name("Z"));
        model.add_row({{t, 1}, {z, 1}}, Range::at_most(1), name("P"));
        sum.push_back({a, -1});
    }
    model.add_row(sum, Range::exactly(0), fmt::format("D{}", number + 1));
    return d;
}

void add_convex_distance(lp::Model& model, std::span<const double> point, double cost, std::size_t number) {
    std::vector<lp::Entry> sum{{model.add_column({.cost = cost}, fmt::format("d{}", number + 1)), 1}};
    for (int i = 0; i < std::ssize(point); ++i) {
        const int a = model.add_column({}, fmt::format("a{}_{}", i + 1, number + 1));
        model.add_row({{a, 1}, {i, -1}}, Range::at_least(-point[i]), fmt::format("U{}_{}", i + 1, number + 1));
        model.add_row({{a, 1}, {i, 1}}, Range::at_least(point[i]), fmt::format("O{}_{}", i + 1, number + 1));
        sum.push_back({a, -1});
    }
    model.add_row(sum, Range::exactly(0), fmt::format("D{}", number + 1));
}

SiteModel::SiteModel(std::span<const DemandPoint> points, const ConvexCell& cell, std::string name)
    : model{.name = std::move(name)}, cell_(cell) {
    const Box box = bounding_box(cell);
    double nearest = infinity;
    double least_weight = infinity;
    double greatest_service = 0;
    for (const DemandPoint& point : points) {
        nearest = std::min(nearest, nearest_distance(Metric::l1, box, point.location));
        least_weight = std::min(least_weight, point.weight);
        greatest_service = std::max(greatest_service, point.service_weight);
    }
    const double extent = std::max(box.longer_side(), nearest / 64);
    unit_ = unit_for(extent, 100);
    if (distance(Metric::linf, box.low, {}) > 4 * extent) origin_ = box.low;
    least_unit = unit_ * unit_for(least_weight, 1);
    total_unit = unit_ * unit_for(greatest_service, 1);
    for (const int axis : {0, 1})
        model.add_column({{scaled(box.low)[axis], scaled(box.high)[axis]}}, fmt::format("x{}", axis + 1));
}

void SiteModel::add_region() {
    ConvexCell local = cell_;
    for (Point& vertex : local) vertex = scaled(vertex);
    int count = 0;
    for (const auto& [normal, offset] : half_planes_of(local)) {
        const auto cleaned = [](double part) {
            return std::abs(part) < model_tolerances::normal_noise ? 0 : part;
        };
        model.add_row({{0, cleaned(normal.x)}, {1, cleaned(normal.y)}}, Range::at_most(offset),
                      fmt::format("S{}", ++count));
    }
}

std::vector<int> SiteModel::add_exact_distances(std::span<const DemandPoint> points, std::optional<double> big_m) {
    if (points.size() > most_model_points)
        refuse("the model takes at most {} points, and there are {}", most_model_points, points.size());
    // A surplus is twice the distance along its axis.
    const Box box = bounding_box(cell_);
    double least_m = 0;
    for (const DemandPoint& point : points)
        least_m = std::max(least_m, 2 * farthest_distance(Metric::linf, box, point.location));
    const double m = checked_big_m(big_m, least_m) / unit_;

    least_column = model.add_column({}, "L");
    std::vector<int> distances;
    for (std::size_t j = 0; j < points.size(); ++j) {
        const Point place = scaled(points[j].location);
        const int d = distances.emplace_back(add_exact_distance(model, std::array{place.x, place.y}, m, j));
        if (points[j].weight == infinity) continue;
        model.add_row({{least_column, 1}, {d, -points[j].weight * unit_ / least_unit}}, Range::at_most(0),
                      fmt::format("L{}", j + 1));
    }
    return distances;
}

SiteModel SiteModel::maximin(std::span<const DemandPoint> points, const ConvexCell& cell,
                             std::optional<double> big_m) {
    SiteModel built(points, cell, "MAXIMIN");
    built.add_exact_distances(points, big_m);
    built.add_region();
    built.model.maximise = true;
    built.model.columns[built.least_column].cost = 1;
    return built;
}

SiteModel SiteModel::biobjective(std::span<const DemandPoint> points, const ConvexCell& cell,
                                 std::optional<double> big_m) {
    SiteModel built(points, cell, "BIOBJ");
    const std::vector<int> distances = built.add_exact_distances(points, big_m);
    built.total_column = built.model.add_column({}, "W");
    std::vector<lp::Entry> total{{built.total_column, -1}};
    for (std::size_t j = 0; j < points.size(); ++j)
        total.push_back({distances[j], points[j].service_weight * built.unit_ / built.total_unit});
    built.model.add_row(total, Range::exactly(0), "TOTAL");
    built.add_region();
    return built;
}

SiteModel SiteModel::minsum(std::span<const DemandPoint> points, const ConvexCell& cell) {
    SiteModel built(points, cell, "MINSUM");
    for (std::size_t j = 0; j < points.size(); ++j) {
        const Point place = built.scaled(points[j].location);
        add_convex_distance(built.model, std::array{place.x, place.y},
                            points[j].service_weight * built.unit_ / built.total_unit, j);
    }
    built.add_region();
    return built;
}

Point SiteModel::site(std::span<const double> values) const {
    return closest_point(cell_, origin_ + unit_ * Point{values[0], values[1]});
}

void SiteModel::restore_units() {
    for (int j = 0; j < model.column_count(); ++j)
        model.columns[j].cost *= j == least_column ? least_unit : total_unit;
}

}  // namespace nimby
