#include "nimby/algorithms/verify/verify_sites.hpp"

#include <numeric>

#include "nimby/algorithms/verify/plain_criteria.hpp"
#include "nimby/algorithms/verify/rival_sites.hpp"
#include "nimby/algorithms/verify/tolerance.hpp"
#include "nimby/algorithms/verify/verify_layers.hpp"
#include "nimby/lib/model/siting.hpp"
#include "nimby/lib/model/surroundings.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {
namespace {

using namespace verification;
using Finding = Verdict::Finding;

/// A stated value may be off by this share, besides the rounding of the sites.
constexpr double value_tolerance = 1e-9;
/// A choice refutes a bound if it beats it by this multiple of the tolerance.
constexpr double refuting_share = 1.02;

std::string text_of(const Problem& problem, std::span<const Point> sites) {
    std::vector<std::string> parts;
    for (const Point site : sites) {
        const Point given = problem.instance().as_given(site);
        parts.push_back(fmt::format("({}, {})", given.x, given.y));
    }
    return join(parts);
}

/// Each site's own part, and the most that the rounding of the sites can change one.
std::pair<std::vector<double>, double> parts_of(const Problem& problem, const Goal& goal,
                                                std::span<const Point> sites) {
    const double rounding = 4 * stored_rounding(problem);
    std::vector<double> parts;
    if (goal.objective() == Objective::maximin) {
        const Problem layered = problem.with_points_as_layer();
        const PlainCriterion least(layered, goal.shares[0].criterion);
        Real change = 0;
        for (const Point site : sites) {
            const Real value = least.at(widened(site));
            parts.push_back(static_cast<double>(value));
            for (const Point corner : Box{site, site}.grown(rounding).corners())
                change = std::fmax(change, std::abs(least.at(widened(corner)) - value));
        }
        return {parts, static_cast<double>(change)};
    }
    if (is_dispersion(goal)) {
        for (const Point& site : sites) {
            parts.push_back(infinity);
            for (const Point& other : sites) {
                if (&other != &site)
                    parts.back() = std::min(parts.back(), plain_distance(problem.gauge(), site, other));
            }
        }
        return {parts, 2 * rounding};
    }
    const Instance& instance = problem.instance();
    const Gauge gauge = problem.service_gauge();
    std::vector<Real> costs(sites.size());
    double weight = 0;
    for (std::size_t i = 0; i < instance.size(); ++i) {
        const auto away = [&](Point site) { return plain_distance(gauge, site, instance.location(i)); };
        const auto nearest = std::ranges::min_element(sites, {}, away);
        costs[static_cast<std::size_t>(nearest - sites.begin())] += instance.service_weight(i) * away(*nearest);
        weight += instance.service_weight(i);
    }
    return {{costs.begin(), costs.end()}, weight * rounding};
}

double joined(const Goal& goal, const std::vector<double>& parts) {
    return goal.objective() == Objective::minsum ? std::accumulate(parts.begin(), parts.end(), 0.0)
                                                 : std::ranges::min(parts);
}

SitesVerdict check_feasibility(const Problem& problem, std::span<const Point> sites, const RunControl& control) {
    const auto [count, apart] = problem.siting();
    if (sites.size() != count)
        return {Finding::breaks_rule, false,
                fmt::format("it has {}, and not {}", counted(sites.size(), "site"), count)};
    const double least = apart - problem.apart_allowance() - 2 * stored_rounding(problem);
    for (std::size_t k = 0; k < count; ++k) {
        if (const Verdict verdict = check_one_site(problem, sites[k], control);
            verdict.finding != Finding::verified)
            return {
                verdict.finding, false,
                fmt::format("site {}: {}", k + 1, verdict.explain({problem.instance().as_given(sites[k]), 0}))};
        for (std::size_t other = 0; other < k; ++other) {
            const double away = plain_distance(Gauge(), sites[k], sites[other]);
            if (away < least || (problem.has(Trait::candidates) && away <= 2 * stored_rounding(problem)))
                return {Finding::breaks_rule, false,
                        away < least ? fmt::format("sites {} and {} are {} apart, and not {}", other + 1, k + 1,
                                                   away, apart)
                                     : fmt::format("sites {} and {} are the same candidate", other + 1, k + 1)};
        }
    }
    return {control.stopped() ? Finding::stopped : Finding::verified, false,
            Verdict{Finding::stopped}.explain({})};
}

SitesVerdict check_values(const Problem& problem, const Goal& goal, const SitesClaim& claim,
                          std::span<const Point> sites, double tolerance) {
    const auto [parts, rounding] = parts_of(problem, goal, sites);
    const auto differs = [&, allowed = rounding](double stated, double found) {
        return !(std::abs(stated - found) <= tolerance * std::abs(found) + allowed);
    };
    if (differs(claim.value, joined(goal, parts)))
        return {Finding::wrong_value, false,
                fmt::format("the sites' {} is {}, not {}", goal.name(), joined(goal, parts), claim.value)};
    // A town with two nearest sites may go to either, so the parts of a sum are not checked one by one.
    for (std::size_t k = 0; k < sites.size() && goal.objective() != Objective::minsum; ++k) {
        if (!std::isnan(claim.sites[k].value) && differs(claim.sites[k].value, parts[k]))
            return {Finding::wrong_value, false,
                    fmt::format("site {} has the value {}, not {}", k + 1, parts[k], claim.sites[k].value)};
    }
    return {};
}

SitesVerdict refuted_by(const Problem& problem, const Goal& goal, std::vector<Point> better) {
    std::string message = fmt::format("{} are feasible, and their {} is {}", text_of(problem, better), goal.name(),
                                      joined(goal, parts_of(problem, goal, better).first));
    return {Finding::not_optimal, false, std::move(message), std::move(better)};
}

}  // namespace

SitesVerdict verify(const Problem& problem, const Goal& goal, const SitesClaim& claim, double tolerance,
                    double steps, const RunControl& control) {
    verification::require_tolerance(tolerance);
    if (const std::string objection = objection_to_several(problem, goal); !objection.empty())
        refuse("nimby {}", objection);
    require_subjects(problem, goal.criteria());
    const double sign = goal.shares[0].criterion.sign();
    std::vector<Point> sites;
    for (const Candidate& site : claim.sites) sites.push_back(site.location);
    double level = -sign * infinity;
    if (!sites.empty()) {
        if (auto verdict = check_feasibility(problem, sites, control); verdict.finding != Finding::verified)
            return verdict;
        if (auto verdict = check_values(problem, goal, claim, sites,
                                        std::clamp(tolerance, value_tolerance, usual_criteria_tolerance));
            verdict.finding != Finding::verified)
            return verdict;
        level = claim.bound * (1 + sign * refuting_share * tolerance) +
                sign * 2 * parts_of(problem, goal, sites).second;
    }
    const std::string feasible =
        fmt::format("the {} sites are feasible and have the value {}", sites.size(), claim.value);
    if (std::isnan(level) || level == sign * infinity)
        return {Finding::verified, false, feasible + ", but they are not claimed to be best"};
    Rivals rivals = find_rivals(problem, goal, level, -infinity, tolerance / 4, steps, control);
    if (!rivals.sites.empty()) return refuted_by(problem, goal, std::move(rivals.sites));
    if (sites.empty())
        return rivals.is_complete
                   ? SitesVerdict{Finding::verified, true, describe_clash(problem, {})}
                   : SitesVerdict{Finding::stopped, false,
                                  rivals.is_attempted
                                      ? "the search for feasible sites could not be finished"
                                      : "verify has no search for feasible sites in such a problem"};
    return {Finding::verified, rivals.is_complete,
            feasible + (!rivals.is_attempted  ? ", but verify has no search for better ones in such a problem"
                        : !rivals.is_complete ? ", but the search for better ones could not be finished"
                        : claim.bound == claim.value
                            ? ", and none are better"
                            : fmt::format(", and none are better than the bound {}", claim.bound))};
}

SitesVerdict verify_sets(const Problem& problem, const Frontier& frontier, double tolerance, double steps,
                         const RunControl& control) {
    const Goal maximin = Goal::of(criterion_of(Objective::maximin));
    const Goal minsum = Goal::of(criterion_of(Objective::minsum));
    if (frontier.segments.empty())
        return verify(problem, minsum, SitesClaim(), usual_criteria_tolerance, steps, control);
    if (frontier.site_sets.size() != frontier.segments.size())
        refuse("each outcome of the frontier needs its sites");
    const bool is_exchanged = frontier.axes.names[0] == "minsum";
    std::vector<Point> outcomes;
    for (std::size_t k = 0; k < frontier.segments.size(); ++k) {
        const std::vector<Point>& sites = frontier.site_sets[k];
        const Point values = frontier.axes.values_of(frontier.segments[k].from);
        outcomes.push_back(is_exchanged ? Point{values.y, values.x} : values);
        SitesVerdict verdict = check_feasibility(problem, sites, control);
        for (const int axis : {0, 1}) {
            const SitesClaim claim{std::vector(sites.size(), Candidate{{}, NAN}), outcomes.back()[axis]};
            if (verdict.finding == Finding::verified)
                verdict = check_values(problem, axis == 0 ? maximin : minsum, claim, sites, value_tolerance);
        }
        if (verdict.finding != Finding::verified)
            return {verdict.finding, false, fmt::format("outcome {}: {}", k + 1, verdict.message)};
    }
    std::sort(outcomes.begin(), outcomes.end());
    if (!std::ranges::is_sorted(outcomes, {}, &Point::y))
        return {Finding::not_optimal, false, "one of the frontier's own outcomes beats another"};
    // Above each outcome's L, nothing may be cheaper than the next. Above the last there may be nothing at all.
    bool is_complete = tolerance < 1;
    for (std::size_t k = 0; k <= outcomes.size() && is_complete; ++k) {
        const double floor =
            k == 0 ? -infinity : outcomes[k - 1].x + refuting_share * tolerance * outcomes.back().x;
        const double cost = k == outcomes.size() ? infinity : outcomes[k].y / (1 + refuting_share * tolerance);
        Rivals rivals = find_rivals(problem, minsum, cost, floor, tolerance / 4, steps, control);
        if (!rivals.sites.empty()) return refuted_by(problem, minsum, std::move(rivals.sites));
        is_complete = rivals.is_complete;
        steps = rivals.steps_left;
    }
    return {
        Finding::verified, is_complete,
        fmt::format("the sites of {} are feasible and have their values, {}", counted(outcomes.size(), "outcome"),
                    is_complete ? "and no choice is beyond them"
                    : problem.has(Trait::candidates) && tolerance < 1
                        ? "but the search for better ones could not be finished"
                        : "but no search was made for better ones")};
}

}  // namespace nimby
