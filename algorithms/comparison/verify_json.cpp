// `verify` on the JSON of a result: what it claims, about which problem, and the answer as JSON.
#include "nimby/algorithms/comparison/workbench_json.hpp"
#include "nimby/algorithms/search/land.hpp"
#include "nimby/algorithms/verify/check_result.hpp"
#include "nimby/algorithms/verify/verify.hpp"
#include "nimby/algorithms/verify/verify_cloud.hpp"
#include "nimby/algorithms/verify/verify_sites.hpp"
#include "nimby/lib/model/spaces.hpp"
#include "nimby/lib/stored/measures_json.hpp"

namespace nimby {
namespace {

using Finding = Verdict::Finding;

/// An exact frontier is checked to this.
constexpr double least_frontier_tolerance = 1e-7;

std::string text_at(const Json& json, std::string_view key) {
    const Json* value = json.find(key);
    return value == nullptr ? "" : in_context(key, [&] { return value->text(); });
}

/// The problem with the measures that a result records, where it has none of its own.
Problem with_recorded(const Problem& problem, const Json& result, const Vocabulary& vocabulary) {
    const Json* about = result.find("instance");
    MeasureWords words = words_of(problem).before(
        about != nullptr && about->is_object() ? read_measure_words(*about) : MeasureWords());
    if (result.find("criteria") != nullptr) {
        words.criteria = read_measure_words(result).criteria;
    } else if (result.find("segments") != nullptr && text_at(result, "pair") == "nuisance") {
        words.criteria = "nuisance,minsum";
    }
    const Json* rasters = about != nullptr && about->is_object() ? about->find("rasters") : nullptr;
    for (const Json& raster : rasters == nullptr ? Json::Array() : rasters->items()) {
        if (const std::string name = text_at(raster, "name");
            std::ranges::count(problem.measures().rasters, name, &Criterion::name) == 0)
            refuse("the result was found with the raster {}; give it with --raster", in_quotes(name));
    }
    if (const std::string name = about != nullptr && about->is_object() ? text_at(*about, "candidates") : "";
        !name.empty() && !problem.has(Trait::candidates))
        refuse("the result was found among the candidates of {}; give them with --candidates", in_quotes(name));
    if (const Json* network = about != nullptr && about->is_object() ? about->find("network") : nullptr) {
        if (problem.network() == nullptr)
            refuse("the result was found on the network {}; give it with --network",
                   in_quotes(text_at(*network, "layer")));
        if (const Json* has_costs = network->find("has_costs");
            has_costs != nullptr && has_costs->flag() && problem.network()->costs().empty())
            refuse("the result was found with costs on the network; give their column with --network-cost");
    }
    std::optional<Siting> siting = about != nullptr && about->is_object() ? read_siting(*about) : std::nullopt;
    if (const Json* sites = result.find("sites"); !siting && sites != nullptr && sites->items().size() > 1)
        siting = Siting{sites->items().size()};
    if (problem.has_siting())
        siting = {problem.siting().count,
                  problem.siting().apart > 0 ? problem.siting().apart : siting.value_or(Siting()).apart};
    return with_words(problem, words, vocabulary).with_siting(siting);
}

/// The problem in which a result of nimby was found. One of format 1 says nothing of rules.
Problem problem_of(const Json& result, const Problem& problem, const RunControl& control) {
    if (!problem.has_only_buffers()) return problem;
    const Json* about = result.find("instance");
    const bool is_older = about != nullptr && about->is_object() && about->find("points") != nullptr &&
                          about->find("rules") == nullptr;
    if (is_older && problem.has_format_1())
        return Problem(stoppably(control, [&] { return problem.as_format_1(); }))
            .with_measures(problem.measures());
    const Json* outline = result.find("outline");
    return (outline != nullptr && outline->flag()) || result.find("segments") != nullptr
               ? outlined(problem, control)
               : problem;
}

Goal goal_of(const Json& result, const Problem& problem, const Vocabulary& vocabulary) {
    std::vector<std::string> shares;
    if (const Json* mix = result.find("mix")) {
        for (const auto& [name, weight] : in_context("mix", [&] { return mix->members(); }))
            shares.push_back(fmt::format("{}={}", name, weight.number()));
    }
    return goal_named(problem, *vocabulary.criteria, text_at(result, "objective"), join(shares, ","));
}

/// The gap between the value and the bound, if the result claims to be within that.
double stated_gap(const Json& result, const Goal& goal, double value) {
    const Json* bound = result.find("bound");
    if (bound == nullptr || !bound->is_number() || text_at(result, "status") != name_of(Status::within_tolerance))
        return 0;
    if (contradicts(goal.objective(), value, bound->number())) return 0;
    return std::fmin(std::abs(bound->number() - value) / std::abs(value), widest_stated_gap);
}

Json answer_of(Finding finding, const std::string& message, double tolerance, const Problem& problem,
               const RunControl& control) {
    return Json::object({{"format", result_format},
                         {"status", finding == Finding::stopped ? name_of(control.status_or(Status::interrupted))
                                                                : name_of(finding)},
                         {"verified", finding == Finding::verified},
                         {"message", message},
                         {"tolerance", tolerance},
                         {"instance", summary_json(problem)},
                         {"seconds", Json::object({{"verify", control.seconds()}})}});
}

Json verify_site(const Problem& problem, const Goal& goal, const Candidate& claim, double tolerance,
                 const RunControl& control) {
    const Instance& instance = problem.instance();
    const Candidate local{instance.from_given(claim.location), claim.value};
    Verdict verdict = goal.objective() == Objective::maximin ? verify(problem, local, tolerance, control)
                                                             : verify(problem, goal, local, tolerance, control);
    if (verdict.better) verdict.better->location = instance.as_given(verdict.better->location);
    Json json = answer_of(verdict.finding, verdict.explain(claim), tolerance, problem, control);
    if (verdict.better)
        json.set("better",
                 Json::object({{"location", verdict.better->location}, {"value", verdict.better->value}}));
    return json;
}

Json verify_frontier(const Problem& problem, const Json& result, std::optional<double> given,
                     const RunControl& control) {
    const Axes axes = problem.axes();
    const Segments segments = read_segments(result, problem.instance(), axes);
    if (segments.empty() && text_at(result, "status") != name_of(Status::infeasible))
        refuse("the frontier has no segments, so there is nothing to verify");
    const Json* gap = segments.empty() ? nullptr : result.find("gap");
    const double stated = gap == nullptr   ? usual_criteria_tolerance
                          : gap->is_null() ? infinity
                                           : std::max(gap->number(), least_frontier_tolerance);
    const double tolerance = given.value_or(stated);
    const auto [finding, site, true_values, fault] = verify(problem, segments, tolerance, control);
    const auto values_text = [&](const Outcome& outcome) {
        return fmt::format("{} {} and {} {}", axes.names[0], axes.values_of(outcome).x, axes.names[1],
                           axes.values_of(outcome).y);
    };
    const Point place = problem.instance().as_given(site.location);
    std::string message = fmt::format("({}, {}), with {}, {}{}", place.x, place.y, values_text(site), fault,
                                      true_values ? ": " + values_text(*true_values) : "");
    if (finding == Finding::stopped) message = Verdict{finding}.explain({});
    if (finding == Finding::verified) {
        message = segments.empty() ? "no site is feasible"
                                   : fmt::format("the sites of {} are feasible and have their values, {}",
                                                 counted(segments.size(), "segment"),
                                                 tolerance < 1 ? "and no feasible site is beyond them"
                                                               : "but no gap is claimed, so none was checked");
    }
    Json json = answer_of(finding, message, tolerance, problem, control);
    if (finding != Finding::verified && finding != Finding::stopped)
        json.set("site", to_json(site, problem.instance(), axes));
    return json;
}

std::vector<Candidate> read_sites(const Json& owner, const Instance& instance) {
    std::vector<Candidate> sites;
    for (const Json& site : owner.at("sites").items()) {
        in_context(fmt::format("site {}", sites.size() + 1), [&] {
            const Json* value = site.find("value");
            sites.push_back(
                {instance.from_given(site.at("location").point()), value == nullptr ? NAN : value->number()});
        });
    }
    if (sites.empty()) refuse("it has no sites, so there is nothing to verify");
    return sites;
}

/// With a time limit, the search for better sites may take all of it.
Json verify_several(const Problem& problem, const Json& result, std::optional<double> given,
                    const RunControl& control, const Vocabulary& vocabulary) {
    const Instance& instance = problem.instance();
    const double steps = control.rest().time_limit < infinity ? infinity : usual_verify_steps;
    const std::string status = text_at(result, "status");
    const bool has_sites = status != name_of(Status::infeasible);
    double tolerance = given.value_or(usual_criteria_tolerance);
    SitesVerdict verdict;
    if (result.find("segments") != nullptr) {
        Frontier frontier{.segments = read_segments(result, instance, problem.axes()), .axes = problem.axes()};
        if (frontier.segments.empty() && has_sites)
            refuse("the frontier has no segments, so there is nothing to verify");
        for (const Json& segment : result.at("segments").items()) {
            frontier.site_sets.emplace_back();
            for (const Candidate& site : read_sites(segment.at("from"), instance))
                frontier.site_sets.back().push_back(site.location);
        }
        if (const Json* gap = result.find("gap"); gap != nullptr && !given)
            tolerance = gap->is_null() ? infinity : std::max(gap->number(), least_frontier_tolerance);
        verdict = verify_sets(problem, frontier, tolerance, steps, control);
    } else {
        const Goal goal = goal_of(result, problem, vocabulary);
        SitesClaim claim;
        if (has_sites) {
            claim = {read_sites(result, instance), result.at("value").number()};
            if (const Json* first = result.find("location");
                first != nullptr && instance.from_given(first->point()) != claim.sites[0].location)
                refuse("its location must be the first of its sites");
            const bool claims_best = status.empty() || status == name_of(Status::optimal) ||
                                     status == name_of(Status::within_tolerance);
            const Json* bound = result.find("bound");
            const double stated = bound != nullptr && bound->is_number() ? bound->number() : claim.value;
            if (contradicts(goal.objective(), claim.value, stated))
                return answer_of(Finding::wrong_value,
                                 fmt::format("the value {} is beyond its own bound {}", claim.value, stated),
                                 tolerance, problem, control);
            claim.bound = claims_best ? claim.value : NAN;
            tolerance = given.value_or(std::max(tolerance, stated_gap(result, goal, claim.value)));
        }
        verdict = verify(problem.reduced_to(goal.criteria()), goal, claim, tolerance, steps, control);
        if (verdict.finding == Finding::not_optimal && !given && tolerance == widest_stated_gap)
            verdict.message += "; a stated gap that is wider than the tolerance needs --tolerance";
    }
    Json json = answer_of(verdict.finding, verdict.message, tolerance, problem, control);
    if (verdict.finding == Finding::verified)
        json.set("optimality", verdict.is_bound_proven ? "proven" : "unchecked");
    Json::Array better;
    for (const Point site : verdict.better)
        better.push_back(Json::object({{"location", instance.as_given(site)}}));
    if (!better.empty()) json.set("better", Json::object({{"sites", std::move(better)}}));
    return json;
}

Json verify_among_coordinates(const Problem& problem, const Json& result, std::optional<double> given,
                              const RunControl& control, const Vocabulary& vocabulary) {
    if (result.find("segments") != nullptr) require_plane(problem, "a trade-off");
    const Goal goal = goal_of(result, problem, vocabulary);
    std::vector<double> site;
    for (const Json& coordinate : result.at("location").items())
        site.push_back(in_context("location", [&] { return coordinate.number(); }));
    const double value = in_context("value", [&] { return result.at("value").number(); });
    const double usual =
        goal.objective() == Objective::maximin ? default_verify_tolerance : usual_criteria_tolerance;
    const double tolerance = given.value_or(std::max(usual, stated_gap(result, goal, value)));
    const CloudVerdict verdict = verify_in_cloud(problem, goal, site, value, tolerance, control);
    Json json = answer_of(verdict.finding, verdict.message, tolerance, problem, control);
    if (!verdict.better.empty())
        json.set("better",
                 Json::object({{"location", Json::array_of(verdict.better)}, {"value", verdict.better_value}}));
    return json;
}

}  // namespace

Json verify_as_given(const Problem& problem, const Candidate& claim, double tolerance, const RunControl& control) {
    return verify_site(problem, Goal::of(criterion_of(Objective::maximin)), claim, tolerance, control);
}

Json verify_result(const Problem& problem, const Json& result, std::optional<double> tolerance,
                   const RunControl& control, const Vocabulary& vocabulary) {
    const Problem recorded = with_recorded(problem, result, vocabulary);
    require_sound_space(recorded);
    const Json* value = result.find("value");
    const Json* site = result.find("location");
    if (value != nullptr && value->is_null() && site != nullptr && !site->is_null())
        refuse(
            "its value is null, which stands for infinity, as for the nuisance right at a town; only a finite "
            "value can be verified");
    if (recorded.cloud() != nullptr)
        return verify_among_coordinates(recorded, result, tolerance, control, vocabulary);
    if (recorded.has(Trait::several)) return verify_several(recorded, result, tolerance, control, vocabulary);
    if (result.find("segments") != nullptr)
        return verify_frontier(problem_of(result, recorded, control), result, tolerance, control);
    const Claims claims = read_claims(result);
    const Goal goal = goal_of(result, recorded, vocabulary);
    const Problem asked = problem_of(result, recorded.reduced_to(goal.criteria()), control);
    const bool is_plain = goal.objective() == Objective::maximin && !asked.has_general_criteria();
    const double stated =
        is_plain && asked.space() == SpaceKind::plane ? 0 : stated_gap(result, goal, claims.sites[0].value);
    const double used =
        tolerance.value_or(std::max(is_plain ? default_verify_tolerance : usual_criteria_tolerance, stated));
    Json first = verify_site(asked, goal, claims.sites.front(), used, control);
    std::vector<Point> earlier;
    for (std::size_t k = 1; k < claims.sites.size() && first.at("verified").flag(); ++k) {
        earlier.push_back(asked.instance().from_given(claims.sites[k - 1].location));
        Json next = verify_site(asked.apart_from(earlier, claims.apart), goal, claims.sites[k], used, control);
        if (next.at("verified").flag()) continue;
        next.set("message", fmt::format("site {} of the shortlist: {}", k + 1, next.at("message").text()));
        next.set("instance", first.at("instance"));
        return next;
    }
    if (claims.sites.size() > 1 && first.at("verified").flag())
        first.set("message", first.at("message").text() + "; the rest of the shortlist holds too");
    first.set("seconds", Json::object({{"verify", control.seconds()}}));
    return first;
}

}  // namespace nimby
