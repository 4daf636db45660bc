#include "nimby/algorithms/models/site_model.hpp"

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
        const auto cleaned = [](double part) { return std::abs(part) < 1e-13 ? 0 : part; };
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
    if (big_m && *big_m < least_m * (1 - 1e-12))
        refuse("big-m is {}, which cuts off feasible sites; it must be at least {}", *big_m, least_m);
    const double m = big_m.value_or(least_m) / unit_;

    least_column = model.add_column({}, "L");
    std::vector<int> distances;
    for (std::size_t j = 0; j < points.size(); ++j) {
        const int d = distances.emplace_back(model.add_column({}, fmt::format("d{}", j + 1)));
        std::array<int, 2> a{};
        for (const int i : {0, 1}) {
            const auto name = [&](const char* stem) { return fmt::format("{}{}_{}", stem, i + 1, j + 1); };
            const double b = scaled(points[j].location)[i];
            a[i] = model.add_column({}, name("a"));
            const int u = model.add_column({}, name("u"));
            const int o = model.add_column({}, name("o"));
            // The thesis's PRIORITY favours one of the two integer variables, and does not say which. They are
            // symmetric.
            const int t = model.add_column({{0, 1}, 0, true, 1}, name("t"));
            const int z = model.add_column({{0, 1}, 0, true}, name("z"));
            model.add_row({{a[i], 1}, {u, -1}, {i, -1}}, Range::exactly(-b), name("U"));
            model.add_row({{a[i], 1}, {o, -1}, {i, 1}}, Range::exactly(b), name("O"));
            model.add_row({{u, 1}, {t, -m}}, Range::at_most(0), name("T"));
            model.add_row({{o, 1}, {z, -m}}, Range::at_most(0), name("Z"));
            model.add_row({{t, 1}, {z, 1}}, Range::at_most(1), name("P"));
        }
        model.add_row({{d, 1}, {a[0], -1}, {a[1], -1}}, Range::exactly(0), fmt::format("D{}", j + 1));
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
    lp::Model& model = built.model;
    for (std::size_t j = 0; j < points.size(); ++j) {
        const int d = model.add_column({.cost = points[j].service_weight * built.unit_ / built.total_unit},
                                       fmt::format("d{}", j + 1));
        std::array<int, 2> a{};
        for (const int i : {0, 1}) {
            const double b = built.scaled(points[j].location)[i];
            a[i] = model.add_column({}, fmt::format("a{}_{}", i + 1, j + 1));
            model.add_row({{a[i], 1}, {i, -1}}, Range::at_least(-b), fmt::format("U{}_{}", i + 1, j + 1));
            model.add_row({{a[i], 1}, {i, 1}}, Range::at_least(b), fmt::format("O{}_{}", i + 1, j + 1));
        }
        model.add_row({{d, 1}, {a[0], -1}, {a[1], -1}}, Range::exactly(0), fmt::format("D{}", j + 1));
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
