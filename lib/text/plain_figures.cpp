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

bool holds_towns(const Layer& layer) {
    return layer.role() == Layer::Role::demand && layer.features().are_points();
}

constexpr std::size_t most_named = 3;
/// Distances that agree to this share are the same to the three digits that are shown.
constexpr double same_distance_share = 5e-4;

/// Keeps those that are as near as the nearest, which it leaves first.
void keep_nearest(std::vector<NearPlace>& places) {
    std::ranges::stable_sort(places, {}, &NearPlace::distance);
    if (places.empty()) return;
    const double limit = places.front().distance * (1 + same_distance_share);
    std::erase_if(places, [&](const NearPlace& place) { return place.distance > limit; });
    places.resize(std::min(places.size(), most_named));
}

std::vector<NearPlace> unweighted_nearest(const Problem& problem, Point site) {
    std::vector<NearPlace> nearest;
    const Instance& instance = problem.instance();
    const Gauge gauge = problem.gauge();
    const bool has_towns = std::ranges::all_of(problem.layers(), [](const Layer& layer) {
        return layer.role() != Layer::Role::demand || holds_towns(layer);
    });
    for (std::size_t i = 0; i < instance.size() && has_towns; ++i) {
        const Point town = instance.location(i);
        const double away =
            problem.globe() == nullptr ? gauge(site - town) : straight_distance(problem, site, town);
        if (instance.weight(i) == infinity ||
            (!nearest.empty() && away > nearest[0].distance * (1 + same_distance_share)))
            continue;
        nearest.push_back({i, instance.name(i), "", town, away});
        keep_nearest(nearest);
    }
    for (std::size_t k = 0; k < problem.layers().size(); ++k) {
        const Layer& layer = problem.layers()[k];
        const auto near = layer.counts_in_distance() && !(has_towns && holds_towns(layer))
                              ? nearest_feature(problem, k, site)
                              : std::nullopt;
        if (near)
            nearest.push_back({layer.position(near->feature), layer.name_of(near->feature), layer.name(),
                               near->location, near->distance});
    }
    return nearest;
}

std::vector<NearPlace> nearest_towns_to_any(const Problem& problem, std::span<const Point> sites) {
    std::vector<NearPlace> nearest;
    for (const Point site : sites) {
        auto towns = nearest_towns(problem, site);
        if (!towns.empty() && (nearest.empty() || towns[0].distance < nearest[0].distance))
            nearest = std::move(towns);
    }
    return nearest;
}

bool are_towns(const Problem& problem, const std::vector<NearPlace>& places) {
    return std::ranges::all_of(places, [&](const NearPlace& place) {
        return place.layer.empty() || std::ranges::any_of(problem.layers(), [&](const Layer& layer) {
                   return layer.name() == place.layer && holds_towns(layer);
               });
    });
}

std::string word_for_town(const Problem& problem) {
    return problem.instance().protected_columns().size < problem.instance().size() ? "protected town" : "town";
}

std::string distance_to(const Problem& problem, const std::vector<NearPlace>& places) {
    const bool is_cost = problem.measures_all_along() && !problem.network()->costs().empty();
    const double least = std::ranges::min(places, {}, &NearPlace::distance).distance;
    std::string names;
    for (const NearPlace& place : places)
        names += (names.empty() ? "" : &place == &places.back() ? " and " : ", ") + printable(place.label());
    return fmt::format("{} from {}", is_cost ? plain_number(least) : plain_length(problem, least), names);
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

bool is_plain_distance(const Problem& problem) {
    return !is_weighted(problem) && !problem.gauge().wind();
}

std::vector<NearPlace> nearest_towns(const Problem& problem, Point site) {
    if (problem.gauge().wind())
        return nearest_towns(problem.with_measures({.gauge = problem.gauge().in(std::nullopt)}), site);
    std::vector<NearPlace> nearest = problem.measures_all_along() ? nearest_along(problem, site, most_named, false)
                                     : is_weighted(problem)       ? unweighted_nearest(problem, site)
                                                                  : nearest_places(problem, site, most_named);
    keep_nearest(nearest);
    // The names of features are long, and say little.
    if (!are_towns(problem, nearest)) nearest.resize(1);
    std::ranges::stable_sort(nearest, {}, &NearPlace::name);
    return nearest;
}

std::string nearest_noun(const Problem& problem) {
    const auto holds_other_things = [](const Layer& layer) {
        return layer.counts_in_distance() && !holds_towns(layer);
    };
    return std::ranges::any_of(problem.layers(), holds_other_things) ? "nearest thing to avoid"
                                                                     : "nearest " + word_for_town(problem);
}

std::string nearest_town_text(const Problem& problem, std::span<const Point> sites) {
    const std::vector<NearPlace> nearest = nearest_towns_to_any(problem, sites);
    return nearest.empty() ? "" : distance_to(problem, nearest);
}

MeanHaul::MeanHaul(const Problem& problem)
    : is_network_cost_(goes_along(problem, criterion_of(Objective::minsum)) &&
                       !problem.network()->costs().empty()),
      is_in_kilometres_(problem.instance().geography() != nullptr && !is_network_cost_) {
    for (std::size_t i = 0; i < problem.instance().size(); ++i) served_ += problem.instance().service_weight(i);
}

std::string MeanHaul::text(double cost) const {
    return is_in_kilometres_ ? kilometres_text(cost / served_) : plain_number(cost / served_);
}

std::string plain_sentence(const Problem& problem, std::span<const Point> sites, std::optional<double> cost,
                           std::string_view subject) {
    std::vector<std::string> clauses;
    if (const std::vector<NearPlace> nearest = nearest_towns_to_any(problem, sites); !nearest.empty()) {
        const std::string noun = !are_towns(problem, nearest)
                                     ? "thing to avoid"
                                     : word_for_town(problem) + (nearest.size() > 1 ? "s" : "");
        clauses.push_back(sites.size() > 1 ? "The closest that any site comes is " + distance_to(problem, nearest)
                                           : fmt::format("{} is {}, the nearest {}", subject,
                                                         distance_to(problem, nearest), noun));
    }
    if (const MeanHaul haul(problem); cost && haul.exists())
        clauses.push_back(fmt::format("{} mean haul is {}{}", clauses.empty() ? "The" : "the", haul.text(*cost),
                                      haul.is_network_cost() ? " in the unit of the network's costs" : ""));
    return clauses.empty() ? "" : join(clauses, ", and ") + '.';
}

}  // namespace nimby
