#include "nimby/lib/model/generators.hpp"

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
    static const std::vector<std::string> names{"uniform", "clustered", "lattice", "dks"};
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
    } else {
        throw InputError(unknown_name("generator", kind, generator_names()));
    }
    table.weight = draw_weights(options.text("weights"), count, Random(random.bits()));
    table.service_weight = draw_weights(options.text("service-weights"), count, Random(random.bits()));
    return table;
}

RegionDescription generator_region(std::string_view kind) {
    if (kind == "lattice") return {};
    const double extent = kind == "dks" ? 1 : side;
    return RegionDescription::of(rectangle(Box{{0, 0}, {extent, extent}}));
}

}  // namespace nimby
