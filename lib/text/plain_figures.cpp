#include "nimby/lib/text/plain_figures.hpp"

#include "nimby/lib/model/network.hpp"
#include "nimby/lib/model/spaces.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {
namespace {

std::string kilometres_text(double kilometres) {
    constexpr double rounds_to_one = 0.9995;
    // Less than this is the rounding of a site that stands on a town or a road.
    constexpr double millimetre = 1e-6;
    if (kilometres < millimetre) return "0 m";
    return kilometres < rounds_to_one ? plain_number(1000 * kilometres) + " m" : plain_number(kilometres) + " km";
}

std::optional<NearPlace> nearest_town_to_any(const Problem& problem, std::span<const Point> sites) {
    std::optional<NearPlace> nearest;
    for (const Point site : sites) {
        const auto town = nearest_town(problem, site);
        if (town && (!nearest || town->distance < nearest->distance)) nearest = town;
    }
    return nearest;
}

std::string distance_to(const Problem& problem, const NearPlace& town) {
    const bool is_cost = problem.measures_all_along() && !problem.network()->costs().empty();
    return fmt::format("{} from {}", is_cost ? plain_number(town.distance) : plain_length(problem, town.distance),
                       printable(town.label()));
}

}  // namespace

std::string plain_number(double value) {
    if (!std::isfinite(value)) return std::isnan(value) ? "unknown" : value > 0 ? "infinite" : "minus infinity";
    const double rounded = std::abs(Decimal::parse(fmt::format("{:.2e}", value)).value);
    if (rounded < 1e3 || rounded >= 1e15) return fmt::format("{:.3g}", value + 0.0);
    for (const auto& [unit, word] :
         {std::pair(1e12, "trillion"), std::pair(1e9, "billion"), std::pair(1e6, "million")}) {
        if (rounded >= unit) return fmt::format("{:.3g} {}", value / unit, word);
    }
    std::string digits = fmt::format("{:.0f}", value);
    return digits.insert(digits.size() - 3, ",");
}

std::string plain_length(const Problem& problem, double length) {
    return problem.instance().geography() == nullptr ? plain_number(length) : kilometres_text(length);
}

bool is_weighted(const Problem& problem) {
    return problem.instance().least_weight() != 1 || problem.instance().greatest_weight() != 1 ||
           std::ranges::any_of(problem.layers(), [](const Layer& layer) {
               return std::ranges::any_of(layer.weights(), [](double weight) { return weight != 1; });
           });
}

std::optional<NearPlace> nearest_town(const Problem& problem, Point site) {
    if (problem.measures_all_along() || (!is_weighted(problem) && !problem.gauge().wind())) {
        const auto nearest = nearest_places(problem, site, 1);
        return nearest.empty() ? std::nullopt : std::optional(nearest.front());
    }
    if (problem.gauge().wind())
        return nearest_town(problem.with_measures({.gauge = problem.gauge().in(std::nullopt)}), site);
    std::optional<NearPlace> nearest;
    const Instance& instance = problem.instance();
    const Gauge gauge = problem.gauge();
    for (std::size_t i = 0; i < instance.size() && problem.avoided().empty(); ++i) {
        const Point town = instance.location(i);
        const double away =
            problem.globe() == nullptr ? gauge(site - town) : straight_distance(problem, site, town);
        if (instance.weight(i) < infinity && (!nearest || away < nearest->distance))
            nearest = {i, instance.name(i), "", town, away};
    }
    for (std::size_t k = 0; k < problem.layers().size(); ++k) {
        const Layer& layer = problem.layers()[k];
        const auto near = layer.counts_in_distance() ? nearest_feature(problem, k, site) : std::nullopt;
        if (near && (!nearest || near->distance < nearest->distance))
            nearest = {layer.position(near->feature), layer.name_of(near->feature), layer.name(), near->location,
                       near->distance};
    }
    return nearest;
}

std::string nearest_town_text(const Problem& problem, std::span<const Point> sites) {
    const auto nearest = nearest_town_to_any(problem, sites);
    return nearest ? distance_to(problem, *nearest) : "";
}

MeanHaul::MeanHaul(const Problem& problem)
    : is_in_kilometres_(
          problem.instance().geography() != nullptr &&
          !(goes_along(problem, criterion_of(Objective::minsum)) && !problem.network()->costs().empty())) {
    for (std::size_t i = 0; i < problem.instance().size(); ++i) served_ += problem.instance().service_weight(i);
}

std::string MeanHaul::text(double cost) const {
    return is_in_kilometres_ ? kilometres_text(cost / served_) : plain_number(cost / served_);
}

std::string plain_sentence(const Problem& problem, std::span<const Point> sites, std::optional<double> cost,
                           std::string_view subject) {
    std::vector<std::string> clauses;
    if (const auto nearest = nearest_town_to_any(problem, sites)) {
        const bool is_town =
            nearest->layer.empty() || std::ranges::any_of(problem.layers(), [&](const Layer& layer) {
                return layer.name() == nearest->layer && layer.role() == Layer::Role::demand &&
                       layer.features().are_points();
            });
        clauses.push_back(fmt::format("{} {}, the nearest {}",
                                      sites.size() > 1 ? "Every site is at least" : fmt::format("{} is", subject),
                                      distance_to(problem, *nearest), is_town ? "town" : "thing to avoid"));
    }
    if (const MeanHaul haul(problem); cost && haul.exists())
        clauses.push_back(fmt::format("{} mean haul is {}", clauses.empty() ? "The" : "the", haul.text(*cost)));
    return clauses.empty() ? "" : join(clauses, ", and ") + '.';
}

}  // namespace nimby
