#include "nimby/apps/cli/answer_text.hpp"

#include <fmt/core.h>

#include "nimby/apps/cli/text_table.hpp"
#include "nimby/lib/model/remarks.hpp"
#include "nimby/lib/model/siting.hpp"
#include "nimby/lib/model/spaces.hpp"
#include "nimby/lib/model/surroundings.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/text/plain_figures.hpp"

namespace nimby::cli {
namespace {

using reports::holding_back;
using reports::meaning_of;

const char* unit_of(const Problem& problem) {
    return problem.instance().geography() == nullptr ? "" : " km";
}

/// That of a distance in L, which along a network may be a cost.
const char* unit_of_least(const Problem& problem) {
    return problem.measures_all_along() && !problem.network()->costs().empty() ? "" : unit_of(problem);
}

/// What follows a distance in L that is not the true one.
std::string wind_note(const Problem& problem) {
    return problem.gauge().wind() ? " as the wind counts it" : "";
}

/// With weights or a wind, the town that decides L need not be the nearest.
const char* title_of_nearest(const Problem& problem) {
    return is_plain_distance(problem) ? "nearest" : "decided by";
}

std::string place_text(const Problem& problem, Point site, std::span<const double> coordinates) {
    if (problem.cloud() == nullptr) return site_text(problem.instance(), site);
    std::vector<std::string> parts;
    for (const double coordinate : coordinates) parts.push_back(readable(coordinate + 0.0));
    return '(' + join(parts) + ')';
}

/// The answer in a sentence. It has the haul only where the user has shown an interest in the service.
std::string lead_text(const Problem& problem, std::span<const Point> sites, const Goal& goal) {
    if (problem.cloud() != nullptr) return {};
    const bool serves = !problem.instance().table().service_weight.empty() || problem.network() != nullptr ||
                        std::ranges::any_of(problem.with_limited(goal.criteria()), &Criterion::is_service);
    const std::string sentence =
        plain_sentence(problem, sites, serves ? reports::cost_of_service(problem, sites) : std::nullopt);
    return sentence.empty() ? "" : sentence + "\n\n";
}

std::string weight_ranges_text(const Result& result, const Instance& instance) {
    TextRows rows{{"weight of minimax", "site", "minimax", "maximin"}};
    for (const auto& [weights, location, values] : result.weight_ranges)
        rows.push_back({fmt::format("{:.6g} to {:.6g}", weights.low, weights.high), site_text(instance, location),
                        readable(values.x), readable(values.y)});
    return rows.size() == 1 ? "" : "\nThe best site for each mix whose two weights sum to 1:\n" + aligned(rows);
}

std::string shortlist_text(const Result& result, const Problem& problem) {
    const Instance& instance = problem.instance();
    TextRows rows{{"rank", "site", "value", title_of_nearest(problem), "held back by"}};
    std::vector<Point> before;
    for (std::size_t k = 0; k < result.alternatives.size(); ++k) {
        const Point site = result.alternatives[k].location;
        const std::vector<std::string> limits = holding_back(problem, site, before, result.shortlist.apart);
        before.push_back(site);
        const auto nearest = nearest_places(problem, site, 1);
        rows.push_back({std::to_string(k + 1), site_text(instance, site), readable(result.alternatives[k].value),
                        nearest.empty() ? "" : nearest[0].label(), join(limits, "; ")});
    }
    const std::string apart = fmt::format("{}{}", readable(result.shortlist.apart), unit_of(problem));
    const bool is_short = result.alternatives.size() < result.shortlist.count && !stopped_early(result.status);
    return fmt::format("\nEach site is the best that is at least {} from those above it.{}\n{}", apart,
                       is_short ? " No further site fits." : "", aligned(rows));
}

void add_candidate_row(TextRows& rows, const Result& result, const Problem& problem) {
    if (const Layer* layer = candidate_layer(problem); layer != nullptr && result.counters.contains("candidates"))
        rows.push_back(
            {"Candidates", fmt::format("{} of the {} in {} are distinct, in the region and allowed",
                                       result.counters.at("candidates"), layer->size(), layer->name())});
}

std::string several_text(const Result& result, const Problem& problem) {
    const Goal goal = result.full_goal();
    const auto [count, apart] = problem.siting();
    const bool serves = result.objective == Objective::minsum;
    const std::string meaning =
        meaning_of(goal, problem) + (is_dispersion(goal) || serves ? "" : ", from any site");
    const bool is_length = is_dispersion(goal) || (!serves && !is_weighted(problem));
    std::string status = status_text(result.status);
    if (result.status != Status::optimal && std::isfinite(result.bound))
        status += fmt::format("; no choice is {} {} (gap {})", serves ? "below" : "above", readable(result.bound),
                              percent_text(result.gap()));
    TextRows rows{
        {"Sites", apart > 0 ? fmt::format("{}, at least {}{} apart", count, readable(apart), unit_of(problem))
                            : std::to_string(count)},
        {"Value", fmt::format("{}{} ({}: {})", readable(result.value), is_length ? unit_of(problem) : "",
                              goal.name(), meaning)},
        {"Status", status}};
    add_candidate_row(rows, result, problem);
    add_run_rows(rows, result.method, problem, result.seconds);
    TextRows table{{"number", "site",
                    is_dispersion(goal) ? "to the next site"
                    : serves            ? "cost of its towns"
                                        : "L",
                    title_of_nearest(problem), "held back by"}};
    const Problem indexed = indexed_for_sites(problem);
    std::vector<Point> places;
    std::ranges::transform(result.sites, std::back_inserter(places), &Candidate::location);
    for (const Candidate& site : result.sites) {
        const std::vector<std::string> limits = holding_back(problem, site.location, places, apart);
        const auto nearest = nearest_places(indexed, site.location, 1);
        const auto candidate = candidate_at(problem, site.location);
        table.push_back({std::to_string(table.size()),
                         site_text(problem.instance(), site.location) + (candidate ? ' ' + candidate->name : ""),
                         readable(site.value), nearest.empty() ? "" : nearest[0].label(), join(limits, "; ")});
    }
    return lead_text(indexed, places, goal) + aligned(rows) + '\n' + aligned(table);
}

}  // namespace

void add_surrounding_rows(TextRows& rows, const Problem& problem, Point site) {
    const Geography* map = problem.instance().geography();
    if (const auto given = map == nullptr ? std::nullopt : map->in_given_system(site)) {
        // Millimetres in metres, and a tenth of a metre in degrees.
        const int decimals = distance(Metric::linf, given->coordinates, Point{}) > 400 ? 3 : 6;
        rows.insert(rows.begin() + (rows.empty() ? 0 : 1),
                    {"", fmt::format("({:.{}f}, {:.{}f}) in {}", given->coordinates.x, decimals,
                                     given->coordinates.y, decimals, printable(given->crs))});
    }
    const char* label = "Layers";
    for (std::size_t k = 0; k < problem.layers().size(); ++k) {
        const Layer& layer = problem.layers()[k];
        const auto nearest = nearest_feature(problem, k, site);
        if (nearest && problem.network() != nullptr && k == network_layer_of(problem)) {
            rows.push_back({std::exchange(label, ""),
                            fmt::format("{}: the site is on {}", layer.name(), layer.name_of(nearest->feature))});
            continue;
        }
        rows.push_back({std::exchange(label, ""),
                        nearest ? fmt::format("{}: the nearest is {}, {:.6g}{} away{}", layer.name(),
                                              layer.name_of(nearest->feature), nearest->distance, unit_of(problem),
                                              layer.counts_in_distance() ? wind_note(problem) : "")
                                : fmt::format("{}: nothing within {:.6g}{}", layer.name(), layer.horizon(),
                                              unit_of(problem))});
    }
    label = "Limits";
    for (const Limit& limit : problem.limits()) {
        const double value = value_of(problem, limit.criterion, site);
        rows.push_back({std::exchange(label, ""),
                        fmt::format("{}: {}", limit.text(),
                                    is_binding(limit, value) ? "binds" : "holds, at " + readable(value))});
    }
    label = "Rules";
    for (std::size_t k = 0; k < problem.rules().size(); ++k) {
        const auto [neighbour, room, binds] = standing_of(problem, k, site);
        std::string state =
            neighbour ? fmt::format("holds with {:.6g}{} to spare", room, unit_of(problem)) : "holds";
        if (binds && neighbour)
            state = (problem.rules()[k].kind == Rule::Kind::candidates ? "" : "binds at ") +
                    problem.layers()[neighbour->layer].name_of(neighbour->feature);
        rows.push_back(
            {std::exchange(label, ""), fmt::format("{}: {}", describe(problem, problem.rules()[k]), state)});
    }
}

std::string no_site_text(Status status, const std::vector<std::size_t>& clash, const std::string& method,
                         const Problem& problem, double seconds) {
    TextRows rows{{"Status", status == Status::infeasible
                                 ? "infeasible (proven): " + describe_clash(problem, clash)
                                 : status_text(status) + ", before a feasible site was found"}};
    add_run_rows(rows, method, problem, seconds);
    return aligned(rows);
}

void add_run_rows(TextRows& rows, const std::string& method, const Problem& problem, double seconds,
                  std::optional<double> distortion) {
    const Instance& instance = problem.instance();
    if (const Network* network = problem.network()) {
        rows.push_back(
            {"Network", fmt::format("{}: {} with {:.6g}{} of lines, by {}", network->layer().name(),
                                    counted(network->edges().size(), "edge"), network->census().used_length,
                                    unit_of(problem), network->costs().empty() ? "length" : "their own costs")});
    }
    if (problem.globe() != nullptr) {
        rows.push_back({"Map", "the WGS 84 ellipsoid; distances in km, by the shortest way"});
    } else if (const Geography* map = instance.geography()) {
        rows.push_back({"Map", fmt::format("{}; distances in km, {} {}", map->name(),
                                           distortion ? "and those that decide are distorted by"
                                                      : "distorted in the region by at most",
                                           percent_text(distortion.value_or(instance.distortion())))});
    }
    rows.push_back(
        {"Run", fmt::format("{} on {}, in {}", method, instance_text(problem), duration_text(seconds))});
}

std::string box_text(const Box& box) {
    return join({readable(box.low.x), readable(box.low.y), readable(box.high.x), readable(box.high.y)}, ",");
}

std::string instance_text(const Problem& problem) {
    std::vector<std::string> parts;
    if (problem.avoided().empty() && problem.instance().size() > 0)
        parts.push_back(counted(problem.instance().size(), "point"));
    std::size_t features = 0;
    for (const Layer& layer : problem.layers()) features += layer.size();
    if (!problem.layers().empty())
        parts.push_back(
            fmt::format("{} in {}", counted(features, "feature"), counted(problem.layers().size(), "layer")));
    if (!problem.rules().empty()) parts.push_back(counted(problem.rules().size(), "rule"));
    if (problem.has(Trait::several)) parts.push_back(fmt::format("{} facilities", problem.siting().count));
    if (problem.cloud() != nullptr) parts.push_back(counted(problem.cloud()->dimensions(), "dimension"));
    parts.push_back(fmt::format("{} distance", metric_name_of(problem)));
    if (const auto wind = problem.gauge().wind())
        parts.push_back(fmt::format("a wind of {} from {} degrees", wind->strength, wind->from));
    if (const auto& service = problem.measures().service)
        parts.push_back(fmt::format("{} for the service", service->name()));
    if (const auto& decay = problem.measures().decay) parts.push_back("the decay " + decay->text());
    return join(parts);
}

std::string counters_text(const Counters& counters) {
    std::vector<std::string> parts;
    for (const auto& [name, count] : counters) {
        if (count != 0)
            parts.push_back(fmt::format("{} {:.{}g}", name, count, count == std::round(count) ? 15 : 4));
    }
    return join(parts);
}

std::string result_text(const Result& result, const Problem& given) {
    const Problem problem = with_decay(given, result.decay);
    const Goal goal = result.full_goal();
    if (!result.has_site()) {
        TextRows rows;
        add_candidate_row(rows, result, problem);
        return no_site_text(result.status, result.clash, result.method, problem, result.seconds) +
               (rows.empty() ? "" : rows[0][1] + ".\n");
    }
    if (problem.has(Trait::several)) return several_text(result, problem);
    const Instance& instance = problem.instance();
    const bool weighted = is_weighted(problem);
    const char* unit = unit_of_least(problem);
    std::string status = status_text(result.status);
    if (result.status != Status::optimal) {
        status += fmt::format("; no site is {} {} (gap {})", is_maximised(result.objective) ? "above" : "below",
                              readable(result.bound), percent_text(result.gap()));
    }
    TextRows rows{{"Site", place_text(problem, result.location, result.coordinates)},
                  {"Value", fmt::format("{}{} ({}: {})", readable(result.value),
                                        weighted || result.objective != Objective::maximin ? "" : unit,
                                        goal.name(), meaning_of(goal, problem))},
                  {"Status", status}};
    std::vector<std::string> terms;
    for (const Criterion& criterion : goal.is_mix ? goal.criteria() : std::vector<Criterion>())
        terms.push_back(criterion.name + ' ' + readable(value_of(problem, criterion, result.location)));
    if (goal.is_mix) rows.push_back({"Criteria", join(terms)});
    if (result.exact) {
        rows.push_back({"Exactly", fmt::format("{} at ({}, {})", result.exact->value, result.exact->location[0],
                                               result.exact->location[1])});
    }
    const char* label = "Nearest";
    for (const NearPlace& near : problem.cloud() == nullptr ? nearest_places(problem, result.location, 3)
                                                            : nearest_in_cloud(problem, result.coordinates, 3)) {
        rows.push_back(
            {std::exchange(label, ""),
             fmt::format("{} at {}, {:.6g}{} away{}", near.label(),
                         place_text(problem, near.location, near.coordinates), near.distance, unit,
                         wind_note(problem) + (weighted ? fmt::format(", weight {:.6g}", near.weight) : ""))});
    }
    add_surrounding_rows(rows, problem, result.location);
    if (result.is_in_outline)
        rows.push_back(
            {"Note", "the buffers were traced as polygons, which keep up to 0.13% more than their distance"});
    add_run_rows(rows, result.method, problem, result.seconds,
                 deciding_distortion(problem, result.objective, result.location));
    return lead_text(problem, std::array{result.location}, goal) + aligned(rows) +
           (result.shortlist.count > 1 ? shortlist_text(result, problem) : "") +
           weight_ranges_text(result, instance);
}

}  // namespace nimby::cli
