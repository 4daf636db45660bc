#include "nimby/algorithms/comparison/compare.hpp"
#include "nimby/algorithms/search/land.hpp"
#include "nimby/algorithms/verify/check_result.hpp"
#include "nimby/algorithms/verify/layer_cover.hpp"
#include "nimby/algorithms/verify/plain_criteria.hpp"
#include "nimby/algorithms/verify/verify_layers.hpp"
#include "nimby/algorithms/verify/verify_sites.hpp"
#include "nimby/lib/geometry/patch.hpp"
#include "nimby/lib/model/spaces.hpp"
#include "nimby/lib/model/surroundings.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {
namespace {

/// What a criterion whose true value is zero may be computed as.
constexpr double zero_noise = 1e-12;
/// A site may miss the region or a rule by this share of the region's size, as it may in `verify`.
constexpr double site_share = 1e-9;
/// Ten times the share at which `ibsss` with `ties=prune` takes two outcomes as equal.
constexpr double tie_share = 1e-8;

constexpr double tolerance = 1e-7;

/// The ends and the middle of at most `most` segments, evenly spread.
std::vector<RatedSite> sites_along(const Segments& segments, std::size_t most) {
    std::vector<RatedSite> sites;
    for (std::size_t k = 0; k < segments.size(); k += segments.size() / most + 1) {
        sites.insert(sites.end(), {segments[k].from, segments[k].at_share(0.5), segments[k].to});
    }
    return sites;
}

/// How far the stated values along a frontier may be from the true ones. Lone sites are rated exactly.
double chord_gap(const Frontier& frontier) {
    const auto is_chord = [](const FrontierSegment& segment) {
        return segment.from.location != segment.to.location;
    };
    return std::ranges::any_of(frontier.segments, is_chord) && frontier.gap < infinity ? frontier.gap
           : stopped_early(frontier.status)                                            ? widest_stated_gap
                                                                                       : 0;
}

Outcome widened_by(Outcome slack, double gap, const Outcome& outcome, const Outcome& units) {
    return {slack.least + gap * std::max(std::abs(outcome.least), units.least),
            slack.total + gap * std::max(std::abs(outcome.total), units.total)};
}

/// The first site of `other` that `frontier` does not come within its gap of.
std::optional<RatedSite> first_missed(const Frontier& other, const Frontier& frontier, const Outcome& units,
                                      const Outcome& rounding) {
    const double gap = frontier.gap + chord_gap(other) + tolerance;
    for (const RatedSite& site :
         gap < infinity ? sites_along(other.segments, SIZE_MAX) : std::vector<RatedSite>()) {
        const Outcome slack = widened_by(rounding, gap, site, units);
        const auto rival = cheapest_at(frontier.segments, site.least - slack.least);
        if (!rival || rival->total > site.total + slack.total) return site;
    }
    return std::nullopt;
}

/// The first middle or closed upper end of a segment that costs more than a site that is as far away, but for
/// `rounding`.
std::optional<RatedSite> first_dominated(const Segments& segments, const Segments& reference, double rounding,
                                         double cost_slack) {
    for (const FrontierSegment& segment : segments) {
        // On a steep segment, rounding in L alone is worth some W.
        const double gain = segment.to.least - segment.from.least;
        const double slope = gain > 2 * rounding ? (segment.to.total - segment.from.total) / gain : 0;
        std::vector<RatedSite> sites{segment.at_share(0.5)};
        if (!segment.to_open) sites.push_back(segment.to);
        for (const RatedSite& site : sites) {
            for (const Segments* rivals : {&segments, &reference}) {
                const auto rival = cheapest_at(*rivals, site.least - rounding);
                if (rival && rival->total < site.total - cost_slack - 2 * slope * rounding) return site;
            }
        }
    }
    return std::nullopt;
}

}  // namespace

std::string fault_in(const Problem& given, const Frontier& frontier, const Frontier& reference) {
    Problem problem = given;
    if (!frontier.decay.empty() && !given.measures().decay)
        problem = with_decay(given, decay_named(standard_decays(), frontier.decay));
    if (problem.has(Trait::several)) {
        if (frontier.segments.empty() && frontier.status != Status::infeasible) return "";
        const SitesVerdict verdict =
            verify_sets(problem, frontier, std::max(frontier.gap, tolerance), usual_verify_steps / 10);
        return verdict.finding == Verdict::Finding::verified || verdict.finding == Verdict::Finding::stopped
                   ? ""
                   : verdict.message;
    }
    if (frontier.status == Status::infeasible)
        return verify(problem, Segments(), usual_criteria_tolerance).finding == Verdict::Finding::verified
                   ? ""
                   : "a site is feasible";
    if (frontier.segments.empty() || reference.segments.empty()) return "";
    if (problem.space() != SpaceKind::plane) {
        const auto [finding, site, values, fault] =
            verify(problem, frontier.segments, std::max(frontier.gap, tolerance));
        const Point place = problem.instance().as_given(site.location);
        return finding == Verdict::Finding::verified ? "" : fmt::format("({}, {}) {}", place.x, place.y, fault);
    }
    const Problem layered = problem.is_classic() ? problem : problem.with_points_as_layer();
    const Instance& instance = layered.instance();
    // Each check of a site scans the whole problem.
    std::size_t size = instance.size() * instance.region().pieces().size();
    if (!layered.is_classic()) size = 1000;
    for (const Layer& layer : layered.layers()) size += 10 * layer.features().vertices.size();
    const std::vector<Criterion> pair = layered.pair();
    const auto plain = layered.is_classic()
                           ? std::vector<verification::PlainCriterion>()
                           : std::vector<verification::PlainCriterion>{{layered, pair[0]}, {layered, pair[1]}};
    const auto outcome_at = [&](Point site) {
        const auto value = [&](std::size_t k) {
            return static_cast<double>(plain[k].at(verification::widened(site)));
        };
        return plain.empty() ? Outcome(rated(layered, site)) : layered.axes().outcome_of({value(0), value(1)});
    };
    const Box& bounds = instance.region().bounds();
    const double rounding = tolerances::computed_site * bounds.resolution();
    const Outcome units = gap_units(layered, reference.bound);
    const auto noise_of = [&](const Criterion& criterion, double nadir) {
        if (criterion.form == Criterion::Form::least) return rounding * instance.greatest_weight();
        return criterion.decays || criterion.raster ? 0 : tolerance * std::abs(nadir) + zero_noise;
    };
    const Outcome slack{noise_of(pair[0], nadir_of(reference.segments).least),
                        noise_of(pair[1], nadir_of(reference.segments).total)};
    const auto shown = [&](const RatedSite& site) {
        const Axes& axes = frontier.axes;
        const Point values = axes.values_of(site);
        return fmt::format("({}, {}) with {} = {} and {} = {}", site.location.x, site.location.y,
                           axes.are_classic() ? "L" : axes.names[0], values.x,
                           axes.are_classic() ? "W" : axes.names[1], values.y);
    };
    const double rating_gap = tolerance + chord_gap(frontier);
    for (const RatedSite& site : sites_along(frontier.segments, 10'000'000 / size + 3)) {
        if (distance(Metric::l2, instance.region().closest_point(site.location), site.location) >
            site_share * bounds.longer_side() + rounding) {
            return shown(site) + " is outside the region";
        }
        if (!layered.is_classic() &&
            verification::check_site(layered, site.location, site_share, RunControl()).finding !=
                Verdict::Finding::verified)
            return shown(site) + " breaks a rule";
        const Outcome found = outcome_at(site.location);
        const Outcome allowed = widened_by(slack, rating_gap, site, units);
        const bool is_least_right = frontier.is_nuisance || found.least == -infinity ||
                                    std::abs(found.least - site.least) <= allowed.least;
        if (!is_least_right || !(std::abs(found.total - site.total) <= allowed.total))
            return shown(site) + " is wrongly rated";
    }
    if (frontier.is_nuisance) return {};
    if (const auto site = first_missed(frontier, reference, units, slack))
        return shown(*site) + " is beyond the frontier of sieve";
    if (const auto site = first_missed(reference, frontier, units, slack)) return "it misses " + shown(*site);
    if (frontier.status == Status::optimal && reference.status == Status::optimal && frontier.axes.are_classic()) {
        const double level_rounding = tolerances::stored_site * instance.resolution() * instance.least_weight();
        if (const auto site = first_dominated(frontier.segments, reference.segments, level_rounding, slack.total))
            return shown(*site) + " is dominated";
    }
    if (frontier.squares.empty() || reference.status != Status::optimal) return {};
    for (const FrontierSegment& segment : reference.segments) {
        const RatedSite site = segment.at_share(0.5);
        const auto holds = [&](const KeptSquare& square) {
            return square.box.grown(rounding).contains(site.location);
        };
        // Pruning on ties may drop a square for whose efficient sites the method has equals.
        const auto equal = cheapest_at(frontier.segments, site.least * (1 - tie_share));
        if (frontier.counters.contains("pruned_on_ties") && equal && equal->total <= site.total * (1 + tie_share))
            continue;
        if (std::ranges::none_of(frontier.squares, holds))
            return "no square holds the efficient site " + shown(site);
    }
    return {};
}

std::vector<BasicEntrant<JudgedFrontier>> compare_frontiers(const Registry& registry, const Problem& problem,
                                                            const CompareRequest& request) {
    const Problem traced = outlined(problem, RunControl({.stop_request = request.run.stop_request}));
    if (problem.cloud() != nullptr) require_plane(problem, "a trade-off");
    if (request.goal) refuse("a frontier has two criteria, and no goal");
    auto entrants = run_entrants<JudgedFrontier>(
        registry, registry.frontier_methods, posed_for_frontier(traced), request,
        [&](const std::string& name, const Settings& settings) {
            return JudgedFrontier{find_frontier(registry, traced, {name, settings, request.run})};
        });
    Settings decay = request.settings;
    const bool decays = std::ranges::any_of(traced.with_limited(traced.pair()), &Criterion::decays);
    std::erase_if(decay, [&](const auto& setting) {
        return !decays || (setting.first != "decay" && setting.first != "rate");
    });
    // For several facilities and in other spaces only sieve has a frontier, and without a time limit that may take
    // very long.
    const bool is_at_hand = (traced.has(Trait::several) || traced.space() != SpaceKind::plane) &&
                            !entrants.empty() && entrants[0].result;
    const Frontier reference =
        is_at_hand
            ? Frontier(*entrants[0].result)
            : find_frontier(registry, traced,
                            {.settings = decay,
                             .run = {.threads = request.run.threads, .stop_request = request.run.stop_request}});
    const Outcome nadir = reference.segments.empty() ? Outcome() : nadir_of(reference.segments);
    const auto margin = [](double range, double size) {
        return 0.1 * (range > 0 ? range : std::max(std::abs(size), 1.0));
    };
    const Outcome worst{traced.axes().names[0] == "maximin"
                            ? 0
                            : nadir.least - margin(reference.bound.least - nadir.least, nadir.least),
                        nadir.total + margin(nadir.total - reference.bound.total, nadir.total)};
    const double whole = hypervolume(reference.segments, worst);
    const Patch region(traced.region().pieces());
    for (auto& [method, result, refusal, fault] : entrants) {
        if (!result) continue;
        fault = fault_in(traced, *result, reference);
        result->hypervolume =
            result->is_nuisance || whole == 0 ? NAN : hypervolume(result->segments, worst) / whole;
        for (const KeptSquare& square : result->squares) {
            if (const auto part = region.part(square.box)) result->area_kept += part->area();
        }
        result->area_kept = result->squares.empty() ? NAN : result->area_kept / region.area();
    }
    return entrants;
}

}  // namespace nimby
