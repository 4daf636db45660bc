#include "nimby/tests/support/criteria_case.hpp"

#include <numbers>

#include "nimby/algorithms/framework/registry.hpp"
#include "nimby/tests/support/oracle.hpp"

namespace nimby::testing {
namespace {

using Distances = std::span<const double>;

double sum_of_powers(Distances distances, const Criterion::Query& query, int power) {
    double sum = 0;
    for (std::size_t j = 0; j < distances.size(); ++j) sum += query.weights[j] * std::pow(distances[j], power);
    return sum;
}

std::string metric_of(double exponent) {
    return fmt::format("l{}", exponent);
}

}  // namespace

const Registry& extended_registry() {
    static const Registry known = [] {
        Registry all = default_registry();
        all.criteria.add(
            {.name = "squares",
             .value = [](Distances distances, const auto& query) { return sum_of_powers(distances, query, 2); },
             .is_service = true});
        all.criteria.add(
            {.name = "cubes",
             .value = [](Distances distances, const auto& query) { return sum_of_powers(distances, query, 3); },
             .slopes =
                 [](Distances distances, const auto& query, std::span<double> slopes) {
                     for (std::size_t j = 0; j < slopes.size(); ++j)
                         slopes[j] = 3 * query.weights[j] * distances[j] * distances[j];
                 }});
        all.criteria.add({.name = "spread",
                          .value =
                              [](Distances distances, const auto& /*query*/) {
                                  return 5 + std::ranges::max(distances) - std::ranges::min(distances);
                              },
                          .range =
                              [](Distances least, Distances greatest, const auto& /*query*/) {
                                  return Interval{
                                      5 + std::max(std::ranges::max(least) - std::ranges::min(greatest), 0.0),
                                      5 + std::ranges::max(greatest) - std::ranges::min(least)};
                              }});
        all.decays.add(
            {"inverse", "", [](double distance, double rate) { return 1 / (1 + rate * distance); }, true});
        all.decays.add(
            {"bell", "", [](double distance, double rate) { return std::exp(-rate * distance * distance); }});
        return all;
    }();
    return known;
}

CriteriaCase CriteriaCase::from_seed(std::uint64_t seed) {
    constexpr std::array<std::array<double, 3>, distances> choices{{{2, 2, 0},
                                                                    {1, 1, 0},
                                                                    {infinity, infinity, 0},
                                                                    {1.5, 1.5, 0},
                                                                    {2, 2, 0.6},
                                                                    {2, 1, 0},
                                                                    {3, 2, 0.4},
                                                                    {1, infinity, 0.7},
                                                                    {infinity, 1.2, 0.3}}};
    const auto [exponent, service_exponent, strength] = choices.at(seed % distances);
    Random random(seed);
    CriteriaCase made{SmallCase::from_seed(seed), exponent, service_exponent, 15.0 * random.integer(0, 23),
                      strength};
    const std::array<std::pair<const char*, double>, 4> decays{
        {{"power", 2}, {"power", 0.7}, {"exponential", 0.3}, {"inverse", 2}}};
    std::tie(made.decay, made.rate) = decays.at(static_cast<std::size_t>(random.integer(0, 3)));
    return made;
}

Problem CriteriaCase::problem(const std::string& criteria, const std::vector<std::string>& require) const {
    return with_words(
        base.instance(Metric::l2),
        {metric_of(exponent), metric_of(service_exponent), fmt::format("{},{}", wind_from, wind_strength),
         fmt::format("{}:{}", decay, rate), criteria, require},
        extended_registry().vocabulary());
}

std::string CriteriaCase::describe() const {
    return fmt::format("l{} service l{} wind {},{} {}:{} {}", exponent, service_exponent, wind_from, wind_strength,
                       decay, rate, base.describe());
}

double CriteriaCase::value_at(const std::string& criterion, Point site) const {
    const bool is_service = criterion == "minsum" || criterion == "minimax" || criterion == "squares";
    const double p = is_service ? service_exponent : exponent;
    const double towards = (wind_from + 180) * std::numbers::pi / 180;
    const std::array<std::string, 4> laws{"power", "exponential", "inverse", "bell"};
    std::map<std::string, double> values{{"maximin", infinity}};
    double nearest = infinity;
    double farthest = 0;
    for (const auto& [location, weight, service_weight] : base.towns) {
        const double x = location.x - site.x;
        const double y = location.y - site.y;
        double d = p == infinity ? std::max(std::abs(x), std::abs(y))
                                 : std::pow(std::pow(std::abs(x), p) + std::pow(std::abs(y), p), 1 / p);
        if (!is_service) d -= wind_strength * (x * std::sin(towards) + y * std::cos(towards));
        values["maximin"] = std::min(values["maximin"], weight * d);
        if (service_weight == 0) continue;
        const std::array falls{std::pow(d, -rate), std::exp(-rate * d), 1 / (1 + rate * d),
                               std::exp(-rate * d * d)};
        const double nuisance =
            service_weight * falls.at(static_cast<std::size_t>(std::ranges::find(laws, decay) - laws.begin()));
        double& value = values["other"];
        if (criterion == "minsum" || criterion == "maxisum")
            value += service_weight * d;
        else if (criterion == "squares")
            value += service_weight * d * d;
        else if (criterion == "cubes")
            value += service_weight * d * d * d;
        else if (criterion == "nuisance")
            value += nuisance;
        else if (criterion == "minimax")
            value = std::max(value, service_weight * d);
        else if (criterion == "worst-nuisance")
            value = std::max(value, nuisance);
        else if (criterion != "maximin" && criterion != "spread")
            throw std::logic_error("no formula for " + criterion);
        nearest = std::min(nearest, d);
        farthest = std::max(farthest, d);
    }
    if (criterion == "spread") return 5 + farthest - nearest;
    return values[criterion == "maximin" ? "maximin" : "other"];
}

std::vector<Point> CriteriaCase::samples(const std::vector<Point>& centres) const {
    const Region region = base.instance(Metric::l2).region();
    std::vector<Point> sites;
    const auto add_grid = [&](const Box& box, int steps) {
        for (int i = 0; i <= steps; ++i) {
            for (int j = 0; j <= steps; ++j) {
                const Point site = box.low + (1.0 / steps) * Point{i * box.width(), j * box.height()};
                if (is_feasible(base, site, 0)) sites.push_back(site);
            }
        }
    };
    add_grid(region.bounds(), 36);
    for (const Point centre : centres) {
        for (const double radius : {0.3, 0.03, 0.003, 0.0003}) add_grid(Box{centre, centre}.grown(radius), 6);
    }
    for (const ConvexCell& ring : region.rings()) {
        for_each_edge(ring, [&](Point from, Point to) {
            for (int k = 0; k <= 40; ++k) sites.push_back(between(from, to, k / 40.0));
        });
    }
    return sites;
}

}  // namespace nimby::testing
