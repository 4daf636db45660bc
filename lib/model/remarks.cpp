#include "nimby/lib/model/remarks.hpp"

#include "nimby/lib/model/spaces.hpp"
#include "nimby/lib/model/surroundings.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {
namespace {

/// The distortion of a sum is measured on at most this many of its terms, spread evenly over the file.
constexpr std::size_t sampled_terms = 2000;
/// A feature decides L if its weighted distance is within this factor of the least.
constexpr double nearly_nearest = 1.05;
/// A site is in a village if it is nearer to it than both this share of L and, on a map, so many kilometres.
constexpr double village_share = 0.05;
constexpr double village_kilometres = 2;

/// Below a metre, the projection's own rounding would pass for distortion.
double relative_error(double on_plane, double on_ellipsoid) {
    constexpr double metre = 1e-3;
    return on_ellipsoid < metre ? 0 : std::abs(on_plane / on_ellipsoid - 1);
}

double error_between(const Geography& map, Point from, Point to) {
    return relative_error(distance(Metric::l2, from, to), map.true_distance(from, to));
}

double error_of_sum(const Instance& instance, Point site) {
    double on_plane = 0;
    double on_ellipsoid = 0;
    double weight = 0;
    for (std::size_t i = 0; i < instance.size(); i += instance.size() / sampled_terms + 1) {
        weight += instance.service_weight(i);
        on_plane += instance.service_weight(i) * distance(Metric::l2, site, instance.location(i));
        on_ellipsoid +=
            instance.service_weight(i) * instance.geography()->true_distance(site, instance.location(i));
    }
    return weight == 0 ? 0 : relative_error(on_plane / weight, on_ellipsoid / weight);
}

/// The served point with the greatest term in minimax, or in nuisance.
Point leading_point(const Instance& instance, Objective objective, Point site) {
    Point leading = site;
    double greatest = 0;
    for (std::size_t i = 0; i < instance.size(); ++i) {
        const double away = distance(instance.metric(), site, instance.location(i));
        const double term = instance.service_weight(i) * (objective == Objective::minimax ? away : 1 / away);
        if (term > greatest) leading = instance.location(i);
        greatest = std::max(greatest, term);
    }
    return leading;
}

void add_distortion(std::vector<std::string>& remarks, double distortion, const char* what) {
    if (distortion > tolerable_distortion)
        remarks.push_back(
            fmt::format("the map is so large that its projection distorts {} by {:.1f}%", what, 100 * distortion));
}

}  // namespace

double deciding_distortion(const Problem& problem, Objective objective, Point site) {
    const Instance& instance = problem.instance();
    const Geography* map = instance.geography();
    if (map == nullptr || problem.globe() != nullptr) return 0;
    if (problem.has(Trait::several) || problem.network() != nullptr) return instance.distortion();
    double greatest = 0;
    if (is_other(objective))
        return std::max(deciding_distortion(problem, Objective::maximin, site),
                        deciding_distortion(problem, Objective::minsum, site));
    if (objective == Objective::maximin) {
        const std::vector<NearPlace> nearest = nearest_places(problem, site, 3);
        for (const NearPlace& place : nearest) {
            if (place.weight * place.distance <= nearly_nearest * nearest[0].weight * nearest[0].distance)
                greatest = std::max(greatest, error_between(*map, site, place.location));
        }
    } else if (objective == Objective::minsum || objective == Objective::maxisum) {
        greatest = error_of_sum(instance, site);
    } else {
        greatest = error_between(*map, site, leading_point(instance, objective, site));
    }
    for (std::size_t k = 0; k < problem.rules().size(); ++k) {
        if (const Standing standing = standing_of(problem, k, site); standing.binds && standing.neighbour)
            greatest = std::max(greatest, error_between(*map, site, standing.neighbour->location));
    }
    return greatest;
}

std::vector<std::string> remarks_on_objective(const Problem& problem, Objective objective) {
    return remarks_on_criteria(problem, {criterion_of(objective)});
}

std::vector<std::string> remarks_on_criteria(const Problem& problem, const std::vector<Criterion>& criteria) {
    std::vector<std::string> remarks;
    const std::vector<Criterion> used = problem.with_limited(criteria);
    std::vector<std::string> names;
    for (const Criterion& criterion : used) names.push_back(criterion.name);
    const std::string subject = join(names, " or ");
    const auto uses = [&](bool is_service) {
        return std::ranges::any_of(
            used, [&](const Criterion& one) { return !one.raster && one.is_service == is_service; });
    };
    const Measures& measures = problem.measures();
    const bool only_spreads =
        std::ranges::all_of(used, [](const Criterion& one) { return one.form == Criterion::Form::spread; });
    if (problem.gauge().wind() && (!uses(false) || only_spreads))
        remarks.push_back(
            fmt::format("the wind counts in maximin, maxisum and the nuisance, and not in {}", subject));
    if (measures.service && !uses(true))
        remarks.push_back(fmt::format("the service metric counts in minsum and minimax, and not in {}", subject));
    if (measures.decay && std::ranges::none_of(used, &Criterion::decays))
        remarks.push_back(fmt::format("the decay counts in nuisance and worst-nuisance, and not in {}", subject));
    if (const Network* network = problem.network();
        network != nullptr && !network->costs().empty() &&
        std::ranges::none_of(used, [&](const Criterion& one) { return goes_along(problem, one); }))
        remarks.push_back(fmt::format(
            "the network's costs count in what goes along it, and not in {}; see --metric network", subject));
    for (const Criterion& raster : measures.rasters) {
        if (std::ranges::count(names, raster.name) == 0)
            remarks.push_back(fmt::format(
                "the raster {} is not used; name it as the objective, in a mix, in a pair or in a limit",
                in_quotes(raster.name)));
    }
    if (std::ranges::count(used, Criterion::Form::least, &Criterion::form) > 0) return remarks;
    if (std::ranges::count(problem.layers(), Layer::Role::avoid, &Layer::role) > 0)
        remarks.push_back(fmt::format(
            "avoided layers count in L only, and not in {}; to keep away from one, give it a setback", subject));
    const Instance& instance = problem.instance();
    const bool is_weighted =
        instance.least_weight() != 1 || instance.greatest_weight() != 1 || !instance.table().protection.empty();
    if (is_weighted && instance.table().service_weight.empty())
        remarks.push_back(
            fmt::format("{} counts in L only, so in {} all points weigh the same; give the column to "
                        "--service-weight if it should count",
                        instance.table().protection.empty() ? "weight" : "protection", subject));
    return remarks;
}

std::vector<std::string> remarks_on_site(const Problem& problem, Objective objective, Point site) {
    std::vector<std::string> remarks;

    add_distortion(remarks, deciding_distortion(problem, objective, site), "the distances that decide");
    const Instance& instance = problem.instance();
    const auto keeps_from_demand = [&](const Rule& rule) {
        return rule.keeps_away() && problem.layers()[rule.layer].role() == Layer::Role::demand;
    };
    if (objective != Objective::maximin || instance.table().protection.empty() || problem.cloud() != nullptr ||
        std::ranges::any_of(problem.rules(), keeps_from_demand))
        return remarks;
    std::size_t nearest = 0;
    const auto distance_to = [&](std::size_t i) { return straight_distance(problem, site, instance.location(i)); };
    double away = infinity;
    for (std::size_t i = 0; i < instance.size(); ++i) {
        if (const double own = distance_to(i); own < away) std::tie(nearest, away) = std::pair(i, own);
    }
    const bool is_map = instance.geography() != nullptr;
    if (away < village_share * least_distance(problem, site) && (!is_map || away < village_kilometres))
        remarks.push_back(
            fmt::format("the site is only {} from {}, whose protection is small; to keep a least distance from "
                        "every point, add --setback input=D",
                        is_map ? fmt::format("{:.0f} m", 1000 * away) : fmt::format("{:.3g}", away),
                        in_quotes(instance.name(nearest))));
    return remarks;
}

std::vector<std::string> remarks_on_trade_off(const Problem& problem) {
    std::vector<std::string> remarks = remarks_on_criteria(problem, problem.pair());
    if (problem.instance().geography() != nullptr && problem.globe() == nullptr)
        add_distortion(remarks, error_of_sum(problem.instance(), problem.region().bounds().centre()), "W");
    return remarks;
}

}  // namespace nimby
