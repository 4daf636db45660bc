// The frontiers of `best_sites.hpp`.
#include "nimby/algorithms/criteria/optimum.hpp"
#include "nimby/algorithms/search/best_sites.hpp"
#include "nimby/algorithms/several/best_sites.hpp"
#include "nimby/algorithms/several/candidate_domain.hpp"
#include "nimby/algorithms/several/candidate_median.hpp"
#include "nimby/algorithms/several/continuous_median.hpp"
#include "nimby/lib/model/siting.hpp"
#include "nimby/lib/model/surroundings.hpp"

namespace nimby::several {
namespace {

/// A step that would end this close to the top goes all the way, so that rounding adds no last, tiny one.
constexpr double last_step_stretch = 1.001;

/// The gap to which each level's bound is raised in the region. The spacing of the levels is far wider.
constexpr double usual_level_gap = 1e-2;

struct Choice {
    Outcome outcome;
    std::vector<Point> sites;
};

/// Of two whose costs differ only by rounding, the one with the greater L stays.
void keep_efficient(std::vector<Choice> choices, Frontier& frontier) {
    std::ranges::stable_sort(choices, {},
                             [](const Choice& one) { return std::pair(one.outcome.least, -one.outcome.total); });
    std::vector<Choice> kept;
    for (Choice& choice : choices) {
        const double cost = choice.outcome.total - search::rounding_gap * std::abs(choice.outcome.total);
        while (!kept.empty() && kept.back().outcome.total >= cost) kept.pop_back();
        kept.push_back(std::move(choice));
    }
    for (auto& [outcome, sites] : kept) {
        frontier.segments.push_back({{outcome, sites[0]}, {outcome, sites[0]}});
        frontier.site_sets.push_back(std::move(sites));
    }
}

/// The site with the least L comes first.
Choice choice_of(const Problem& problem, std::span<const Point> sites) {
    const Result rated =
        result_for(problem, Goal::of(criterion_of(Objective::maximin)), sites, Status::feasible, 0, {});
    return {joint_outcome(problem, sites), locations_of(rated.sites)};
}

Frontier of_single_candidates(const Problem& problem, const RunControl& control) {
    const SiteRules site_rules(problem, false, control);
    std::vector<Choice> choices;
    for (const Candidate& site :
         feasible_candidates(problem, site_rules, site_rules.requirements(problem, false), control)) {
        if (const RatedSite both = rated(problem, site.location); std::isfinite(both.least + both.total))
            choices.push_back({both, {site.location}});
        if (control.should_stop()) break;
    }
    Frontier frontier{.counters = {{"candidates", choices.size()}}};
    keep_efficient(std::move(choices), frontier);
    frontier.site_sets.clear();
    return frontier;
}

Frontier among_candidates(const Problem& problem, double gap, const RunControl& control) {
    const RunControl quiet = control.quiet();
    CandidateMedian median(problem, true, quiet);
    Frontier frontier{.status = gap > search::rounding_gap ? Status::within_tolerance : Status::optimal};
    frontier.gap = gap > search::rounding_gap ? gap : 0;
    std::vector<Choice> choices;
    for (double level = -infinity; choices.empty() || !control.stopped();) {
        const Result cheapest = median.solve(level, gap / (1 + gap));
        add_to(
            frontier.counters,
            {{"levels", 1}, {"nodes", cheapest.counters.contains("nodes") ? cheapest.counters.at("nodes") : 0}});
        if (cheapest.sites.empty()) break;
        choices.push_back(choice_of(problem, locations_of(cheapest.sites)));
        level = std::ranges::min(cheapest.sites, {}, &Candidate::value).value;
        control.report(level, infinity);
        level += median.noise(level);
    }
    keep_efficient(std::move(choices), frontier);
    return frontier;
}

/// Without a separation, all may stand on the farthest site.
Result farthest_choice(const Problem& problem, const RunControl& control) {
    const Goal maximin = Goal::of(criterion_of(Objective::maximin));
    if (problem.siting().apart > 0) return best_sites(problem, maximin, usual_gap, control);
    Result one = general::best_sites(problem.with_siting(std::nullopt), maximin, usual_gap, {}, control);
    if (one.has_site()) one.sites.assign(problem.siting().count, {one.location, one.value});
    return one;
}

Frontier in_region(const Problem& problem, double gap, int levels, const RunControl& control) {
    const Result farthest = farthest_choice(problem, control.quiet());
    Frontier frontier{.status = Status::feasible, .bound = {farthest.bound, 0}};
    if (!farthest.has_site()) return frontier;
    std::vector<Choice> choices{choice_of(problem, locations_of(farthest.sites))};
    // Sites whose L is at least the first of a pair cost no less than the second.
    std::vector<Outcome> floors;
    double step = 0;
    const double top = farthest.value * (1 - usual_gap);
    for (double level = -infinity; !control.should_stop();) {
        Measures measures = problem.measures();
        if (level > 0) measures.limits.push_back({criterion_of(Objective::maximin), true, level});
        const Result cheapest =
            continuous_median(problem.with_measures(std::move(measures)), gap, control.quiet());
        floors.push_back({level, cheapest.sites.empty() ? 0 : cheapest.bound});
        if (!cheapest.sites.empty()) choices.push_back(choice_of(problem, locations_of(cheapest.sites)));
        const double reached = cheapest.sites.empty() ? level : std::max(level, choices.back().outcome.least);
        control.report(reached, farthest.bound);
        if (reached >= top) break;
        if (step == 0) step = (top - reached) / (levels - 1);
        level = reached + last_step_stretch * step < top ? reached + step : top;
    }
    frontier.counters["levels"] = static_cast<double>(floors.size());
    keep_efficient(std::move(choices), frontier);
    double cheapest = 0;
    for (std::size_t k = 0; k < floors.size(); ++k) {
        // The gap at which some answer covers the best that could lie between this level and the next.
        cheapest = std::max(cheapest, floors[k].total);
        const Outcome best{k + 1 < floors.size() ? floors[k + 1].least : farthest.bound, cheapest};
        double least_gap = infinity;
        for (const FrontierSegment& segment : frontier.segments) {
            const auto share = [](double lack, double whole) { return lack > 0 ? lack / whole : 0; };
            least_gap = std::min(least_gap, std::max(share(best.least - segment.to.least, farthest.value),
                                                     share(segment.to.total - best.total, best.total)));
        }
        frontier.gap = std::max(frontier.gap, least_gap);
    }
    if (!floors.empty()) frontier.bound.total = floors[0].total;
    return frontier;
}

}  // namespace

Frontier efficient_sets(const Problem& problem, std::optional<double> gap, int levels, const RunControl& control) {
    Frontier frontier;
    const bool is_discrete = problem.has(Trait::candidates);
    try {
        frontier = !problem.has(Trait::several) ? of_single_candidates(problem, control)
                   : is_discrete ? among_candidates(problem, gap.value_or(search::rounding_gap), control)
                                 : in_region(problem, gap.value_or(usual_level_gap), levels, control);
    } catch (const Stopped&) {
        frontier.segments.clear();
    }
    frontier.status = control.status_or(frontier.segments.empty() ? Status::infeasible : frontier.status);
    if (control.stopped()) frontier.gap = infinity;
    if (is_discrete) {
        frontier.bound = control.stopped() || frontier.segments.empty() ? Outcome{infinity, -infinity}
                                                                        : ideal_of(frontier.segments);
        if (std::isfinite(frontier.gap)) frontier.bound.total /= 1 + frontier.gap;
    }
    return frontier;
}

}  // namespace nimby::several
