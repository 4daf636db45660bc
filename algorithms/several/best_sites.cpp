#include "nimby/algorithms/several/best_sites.hpp"

#include "nimby/algorithms/search/best_sites.hpp"
#include "nimby/algorithms/several/candidate_domain.hpp"
#include "nimby/algorithms/several/candidate_median.hpp"
#include "nimby/algorithms/several/clique_search.hpp"
#include "nimby/algorithms/several/continuous_median.hpp"
#include "nimby/algorithms/several/region_domain.hpp"
#include "nimby/lib/model/siting.hpp"
#include "nimby/lib/model/surroundings.hpp"
#include "nimby/lib/support/limits.hpp"

namespace nimby::several {
namespace {

/// Both ends of a distance between two sites may be off by the rounding, on each of two axes.
constexpr double roundings_per_distance = 4;
/// The search proves a little less than the gap that was asked for, so that the reported gap is within it despite
/// rounding.
constexpr double used_share_of_gap = 0.999;

Result farthest_sites(const Problem& problem, const Goal& goal, double gap, const RunControl& control) {
    const bool disperses = is_dispersion(goal);
    SiteRules site_rules(problem, !disperses, control);
    const Requirements requirements = site_rules.requirements(problem, disperses);
    const bool is_discrete = problem.has(Trait::candidates);
    const Sites candidates =
        is_discrete ? feasible_candidates(problem, site_rules, requirements, control) : Sites();
    const auto domain = is_discrete ? candidate_domain(candidates, requirements)
                                    : region_domain(site_rules, requirements, control);
    const double noise = is_discrete ? limits::least_coordinate * epsilon
                         : disperses ? roundings_per_distance * site_rules.rounding()
                                     : 4 * site_rules.clearance().noise(0);
    IncumbentSites incumbent(requirements, gap, noise);
    Proof proof = search_cliques(*domain, requirements, incumbent, control);
    if (proof.status == Status::within_tolerance && proof.bound <= incumbent.value() + noise)
        proof.status = Status::optimal;
    if (is_discrete) proof.counters["candidates"] = static_cast<double>(candidates.size());
    return result_for(problem, goal, locations_of(incumbent.sites()), proof.status, proof.bound,
                      std::move(proof.counters));
}

Result cheapest_sites(const Problem& problem, const Goal& goal, double gap, const RunControl& control) {
    const Result found = problem.has(Trait::candidates)
                             ? CandidateMedian(problem, false, control).solve(-infinity, gap)
                             : continuous_median(problem, gap, control);
    return result_for(problem, goal, locations_of(found.sites), found.status, found.bound, found.counters);
}

}  // namespace

Result result_for(const Problem& problem, const Goal& goal, std::span<const Point> sites, Status status,
                  double bound, Counters counters) {
    Result result = result_without_site(status, bound);
    result.counters = std::move(counters);
    if (sites.empty()) return result;
    const double sign = goal.shares[0].criterion.sign();
    result.sites = rated_sites(problem, goal, sites);
    std::ranges::sort(result.sites, {}, [&](const Candidate& site) {
        return std::tuple(sign * site.value, site.location.x, site.location.y);
    });
    result.location = result.sites[0].location;
    result.value = joint_value(goal, result.sites);
    result.bound = status == Status::optimal ? result.value : sign * std::max(sign * bound, sign * result.value);
    return result;
}

Result best_sites(const Problem& problem, const Goal& goal, std::optional<double> gap, const RunControl& control) {
    const bool is_discrete = problem.has(Trait::candidates);
    const double used = used_share_of_gap * gap.value_or(is_discrete ? search::rounding_gap : usual_gap);
    const bool serves = goal.objective() == Objective::minsum;
    try {
        Result result =
            serves ? cheapest_sites(problem, goal, used, control) : farthest_sites(problem, goal, used, control);
        if (result.status == Status::within_tolerance &&
            (result.bound == result.value || (is_discrete && used <= search::rounding_gap)))
            result.status = Status::optimal;
        if (result.status == Status::optimal) result.bound = result.value;
        return result;
    } catch (const Stopped&) {
        return result_without_site(control.status_or(Status::interrupted), serves ? 0 : infinity);
    }
}

Result best_candidate(const Problem& problem, const Goal& goal, const Shortlist& shortlist,
                      const RunControl& control) {
    const double sign = goal.is_mix ? -1 : goal.shares[0].criterion.sign();
    const SiteRules site_rules(problem, false, control);
    Sites sites;
    try {
        for (const Candidate& site :
             feasible_candidates(problem, site_rules, site_rules.requirements(problem, false), control)) {
            if (const double value = value_of(problem, goal, site.location); !std::isnan(value))
                sites.push_back({site.location, value});
            if (control.should_stop()) break;
        }
    } catch (const Stopped&) {
        sites.clear();
    }
    if (sites.empty()) return result_without_site(control.status_or(Status::infeasible), sign * infinity);
    std::ranges::stable_sort(sites, std::greater(), [&](const Candidate& site) { return sign * site.value; });
    Result result{control.status_or(Status::optimal), sites[0].location, sites[0].value};
    const double least = shortlist.apart - problem.with_siting(Siting{2, shortlist.apart}).apart_allowance() / 4;
    for (auto site = sites.begin(); site != sites.end() && result.alternatives.size() < shortlist.count; ++site) {
        if (std::ranges::all_of(result.alternatives, [&](const Alternative& earlier) {
                return distance(Metric::l2, earlier.location, site->location) >= least;
            }))
            result.alternatives.push_back(
                {site->location, site->value, control.stopped() ? sign * infinity : site->value});
    }
    result.bound = result.alternatives[0].bound;
    result.counters["candidates"] = static_cast<double>(sites.size());
    return result;
}

}  // namespace nimby::several
