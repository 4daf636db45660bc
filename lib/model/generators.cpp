#include "nimby/lib/model/generators.hpp"

#include <numbers>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/random.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {
namespace {

constexpr double side = 100;
constexpr std::size_t dks_period = 5000;

double to_decimals(double value, double scale) {
    return std::round(value * scale) / scale;
}

void append(DemandTable& table, Point point) {
    table.x.push_back(to_decimals(point.x, 1e6));
    table.y.push_back(to_decimals(point.y, 1e6));
}

Point uniform_point(Random& random) {
    const double x = random.uniform(0, side);
    return {x, random.uniform(0, side)};
}

void add_clusters(DemandTable& table, std::size_t count, Random& random, const Options& options) {
    const auto by_default = std::ceil(std::sqrt(static_cast<double>(count)) * 0.3);
    std::vector<Point> centres(
        static_cast<std::size_t>(options.has("clusters") ? options.number("clusters") : by_default));
    for (Point& centre : centres) centre = uniform_point(random);
    const double spread =
        options.has("spread") ? options.number("spread") : 4 / std::sqrt(static_cast<double>(centres.size()));
    while (table.size() < count) {
        const Point centre = centres[random.bits() % centres.size()];
        const double across = random.bell();
        const Point point = centre + spread * Point{across, random.bell()};
        if (Box{{0, 0}, {side, side}}.contains(point)) append(table, point);
    }
}

void add_lattice(DemandTable& table, std::size_t count) {
    const auto columns = static_cast<std::size_t>(std::ceil(std::sqrt(static_cast<double>(count))));
    for (std::size_t i = 0; i < count; ++i) {
        const std::size_t row = i / columns;
        append(table, {static_cast<double>(i % columns), static_cast<double>(row)});
    }
}

/// Rows of points one apart, each row shifted by a half against the one before.
void add_hexagonal(DemandTable& table, std::size_t count) {
    const auto columns = static_cast<std::size_t>(std::ceil(std::sqrt(static_cast<double>(count))));
    for (std::size_t i = 0; i < count; ++i) {
        const std::size_t row = i / columns;
        append(table, {static_cast<double>(i % columns) + 0.5 * static_cast<double>(row % 2),
                       static_cast<double>(row) * std::numbers::sqrt3 / 2});
    }
}

/// A town in UTM metres, and a last row that was left at (0, 0).
void add_outlier(DemandTable& table, std::size_t count, Random& random) {
    while (table.size() + 1 < count) append(table, Point{500'000, 6'200'000} + 100.0 * uniform_point(random));
    append(table, {});
}

/// Houses along a grid of streets, with about a hundred to a block.
void add_streets(DemandTable& table, std::size_t count, Random& random) {
    const int blocks = std::max(1, static_cast<int>(std::sqrt(static_cast<double>(count)) / 10));
    while (table.size() < count) {
        const double street = side * random.integer(0, blocks) / blocks;
        const double along = random.uniform(0, side);
        append(table, table.size() % 2 == 0 ? Point{street, along} : Point{along, street});
    }
}

/// Each place about a hundred times.
void add_duplicates(DemandTable& table, std::size_t count, Random& random) {
    std::vector<Point> places(count / 100 + 1);
    for (Point& place : places) place = uniform_point(random);
    while (table.size() < count) append(table, places[random.bits() % places.size()]);
}

/// `curve` maps the shares from 0 to 1, which are drawn at random, to points.
template <class Curve>
void add_along(DemandTable& table, std::size_t count, Random& random, const Curve& curve) {
    while (table.size() < count) append(table, curve(random.uniform(0, 1)));
}

/// From arithmetic alone, since sines differ between systems: the tangent of the half angle covers a half circle.
Point on_circle(double share) {
    const double tangent = 4 * (share < 0.5 ? share : share - 0.5) - 1;
    const double scale = (share < 0.5 ? side : -side) / 2 / (1 + tangent * tangent);
    return {side / 2 + scale * (1 - tangent * tangent), side / 2 + scale * 2 * tangent};
}

void add_dks(DemandTable& table, std::size_t count) {
    if (count > dks_period) refuse("the dks sequence repeats after {} points", dks_period);
    for (int x = 97, y = 367; table.size() < count; x = x * 12219 % 100000, y = y * 12219 % 100000) {
        append(table, {x / 1e5, y / 1e5});
    }
}

std::vector<double> draw_weights(std::string_view kind, std::size_t count, Random random) {
    constexpr std::array decades{1e0, 1e1, 1e2, 1e3, 1e4, 1e5};
    std::vector<double> weights(kind == "none" ? 0 : count);
    for (double& weight : weights) {
        const double scale = kind == "wide" ? decades.at(random.bits() % decades.size()) : 1;
        weight = to_decimals(scale * random.uniform(1, 10), 1e2);
    }
    return weights;
}

}  // namespace

const std::vector<std::string>& generator_names() {
    static const std::vector<std::string> names{"uniform",   "clustered",  "lattice",  "dks",
                                                "hexagonal", "line",       "diagonal", "circle",
                                                "streets",   "duplicates", "outlier"};
    return names;
}

OptionSpecs generator_options() {
    const std::vector<std::string> kinds{"none", "narrow", "wide"};
    return {OptionSpec::choice("weights", "none",
                               "narrow: from 1 to 10; wide: from 1 to 1e6, as many in each decade", kinds),
            OptionSpec::choice("service-weights", "none", "as for weights", kinds),
            OptionSpec::integer("clusters", "", "by default 0.3 times the square root of the number of points", 1,
                                1e7),
            OptionSpec::number("spread", "",
                               "a cluster's standard deviation; by default 4 over the square root of their number",
                               0, side)};
}

DemandTable generate(std::string_view kind, std::size_t count, std::uint64_t seed, const Settings& settings) {
    const Options options(generator_options(), settings);
    if (count == 0 || count > limits::points) refuse("the number of points must be from 1 to {}", limits::points);
    Random random(seed);
    DemandTable table;
    if (kind == "uniform") {
        while (table.size() < count) append(table, uniform_point(random));
    } else if (kind == "clustered") {
        add_clusters(table, count, random, options);
    } else if (kind == "lattice") {
        add_lattice(table, count);
    } else if (kind == "dks") {
        add_dks(table, count);
    } else if (kind == "hexagonal") {
        add_hexagonal(table, count);
    } else if (kind == "line") {
        add_along(table, count, random, [](double share) { return Point{side * share, side / 2}; });
    } else if (kind == "diagonal") {
        add_along(table, count, random, [](double share) { return Point{side * share, side * share}; });
    } else if (kind == "circle") {
        add_along(table, count, random, on_circle);
    } else if (kind == "streets") {
        add_streets(table, count, random);
    } else if (kind == "duplicates") {
        add_duplicates(table, count, random);
    } else if (kind == "outlier") {
        add_outlier(table, count, random);
    } else {
        throw InputError(unknown_name("generator", kind, generator_names()));
    }
    table.weight = draw_weights(options.text("weights"), count, Random(random.bits()));
    table.service_weight = draw_weights(options.text("service-weights"), count, Random(random.bits()));
    return table;
}

RegionDescription generator_region(std::string_view kind) {
    if (kind == "lattice" || kind == "hexagonal" || kind == "outlier") return {};
    const double extent = kind == "dks" ? 1 : side;
    return RegionDescription::of(rectangle(Box{{0, 0}, {extent, extent}}));
}

}  // namespace nimby
