#include "nimby/algorithms/comparison/compare.hpp"
#include "nimby/algorithms/search/land.hpp"
#include "nimby/algorithms/verify/check_result.hpp"
#include "nimby/algorithms/verify/layer_cover.hpp"
#include "nimby/algorithms/verify/verify_layers.hpp"
#include "nimby/lib/geometry/patch.hpp"

namespace nimby {
namespace {

constexpr double tolerance = 1e-7;

/// The ends and the middle of at most `most` segments, evenly spread.
std::vector<RatedSite> sites_along(const Segments& segments, std::size_t most) {
    std::vector<RatedSite> sites;
    for (std::size_t k = 0; k < segments.size(); k += segments.size() / most + 1) {
        sites.insert(sites.end(), {segments[k].from, segments[k].at_share(0.5), segments[k].to});
    }
    return sites;
}

/// The first site of `sites` that `frontier` does not come within its gap of.
std::optional<RatedSite> first_missed(const std::vector<RatedSite>& sites, const Frontier& frontier,
                                      const Outcome& slack) {
    for (const RatedSite& site : sites) {
        if (frontier.gap == infinity) break;
        const auto rival =
            cheapest_at(frontier.segments, site.least - frontier.gap * frontier.bound.least - slack.least);
        if (!rival || rival->total > site.total * (1 + frontier.gap) + slack.total) return site;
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

std::string fault_in(const Problem& problem, const Frontier& frontier, const Frontier& reference) {
    if (frontier.segments.empty() || reference.segments.empty())
        return frontier.status == Status::infeasible ? fault_in(problem, result_without_site(frontier.status, NAN))
                                                     : "";
    const Problem layered = problem.is_classic() ? problem : problem.with_points_as_layer();
    const Instance& instance = layered.instance();
    // Each check of a site scans the whole problem.
    std::size_t size = instance.size() * instance.region().pieces().size();
    if (!layered.is_classic()) size = 1000;
    for (const Layer& layer : layered.layers()) size += 10 * layer.features().vertices.size();
    const auto least_at = [&](Point site) {
        return layered.is_classic() ? least_distance(instance, site)
                                    : verification::scanned_least_distance(layered, site);
    };
    const Box& bounds = instance.region().bounds();
    const double rounding = 16 * bounds.resolution();
    const Outcome slack{tolerance * reference.bound.least + rounding * instance.greatest_weight(),
                        tolerance * nadir_of(reference.segments).total + 1e-12};
    const auto shown = [](const RatedSite& site) {
        return fmt::format("({}, {}) with L = {} and W = {}", site.location.x, site.location.y, site.least,
                           site.total);
    };
    for (const RatedSite& site : sites_along(frontier.segments, 10'000'000 / size + 3)) {
        if (distance(Metric::l2, instance.region().closest_point(site.location), site.location) >
            1e-9 * bounds.longer_side() + rounding) {
            return shown(site) + " is outside the region";
        }
        if (!layered.is_classic() &&
            verification::check_site(layered, site.location, 1e-9, RunControl()).finding !=
                Verdict::Finding::verified)
            return shown(site) + " breaks a rule";
        const bool is_least_right =
            frontier.is_nuisance || std::abs(least_at(site.location) - site.least) <= slack.least;
        if (!is_least_right || !(std::abs(total_distance(instance, site.location) - site.total) <=
                                 slack.total + tolerance * site.total))
            return shown(site) + " is wrongly rated";
    }
    if (frontier.is_nuisance) return {};
    if (const auto site = first_missed(sites_along(frontier.segments, SIZE_MAX), reference, slack))
        return shown(*site) + " is beyond the frontier of sieve";
    if (const auto site = first_missed(sites_along(reference.segments, SIZE_MAX), frontier, slack))
        return "it misses " + shown(*site);
    if (frontier.status == Status::optimal && reference.status == Status::optimal) {
        const double level_rounding = 2 * instance.resolution() * instance.least_weight();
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
        const auto equal = cheapest_at(frontier.segments, site.least * (1 - 1e-8));
        if (frontier.counters.contains("pruned_on_ties") && equal && equal->total <= site.total * (1 + 1e-8))
            continue;
        if (std::ranges::none_of(frontier.squares, holds))
            return "no square holds the efficient site " + shown(site);
    }
    return {};
}

std::vector<BasicEntrant<JudgedFrontier>> compare_frontiers(const Registry& registry, const Problem& problem,
                                                            const CompareRequest& request) {
    const Problem traced = problem.has_only_buffers()
                               ? in_outline(problem, RunControl({.stop_request = request.run.stop_request}))
                               : problem;
    auto entrants = run_entrants<JudgedFrontier>(
        registry, registry.frontier_methods, traced, request,
        [&](const std::string& name, const Settings& settings) {
            return JudgedFrontier{find_frontier(registry, traced, {name, settings, request.run})};
        });
    const Frontier reference = find_frontier(
        registry, traced, {.run = {.threads = request.run.threads, .stop_request = request.run.stop_request}});
    const double nadir = reference.segments.empty() ? 0 : nadir_of(reference.segments).total;
    const Outcome worst{
        0, nadir + 0.1 * (nadir > reference.bound.total ? nadir - reference.bound.total : std::max(nadir, 1.0))};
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
