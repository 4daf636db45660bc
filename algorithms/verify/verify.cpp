#include "nimby/algorithms/verify/verify.hpp"

#include "nimby/algorithms/verify/cover.hpp"
#include "nimby/algorithms/verify/exact_distance.hpp"
#include "nimby/algorithms/verify/tolerance.hpp"
#include "nimby/algorithms/verify/verify_layers.hpp"
#include "nimby/lib/geometry/exact_region.hpp"
#include "nimby/lib/model/exact_demand.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {
namespace {

using Finding = Verdict::Finding;

bool is_near_region(const std::vector<ExactCell>& pieces, Point site, double reach) {
    const Box around = Box{site, site}.grown(reach);
    return std::ranges::any_of(pieces, [&](const ExactCell& piece) { return !clip(piece, around).empty(); });
}

/// Whether some point's weighted distance from the site is at most `value`, once `extra` is added to the distance.
bool has_point_within(const Instance& instance, Point site, double value, double extra) {
    const ExactDemand demand(instance);
    for (std::size_t i = 0; i < instance.size(); ++i) {
        if (instance.weight(i) == infinity) continue;
        const double away = distance(instance.metric(), instance.location(i), site);
        if (away * (1 - tolerances::distance_rounding) - 2 * std::abs(extra) > value / instance.weight(i))
            continue;
        const Rational radius = value / demand.weight(i) - extra;
        if (verification::compare_distance(instance.metric(), {site.x, site.y}, demand.location(i), radius) <= 0)
            return true;
    }
    return false;
}

/// L at the site with `extra` added to every distance.
double padded_value(const Instance& instance, Point site, double extra) {
    double least = infinity;
    for (std::size_t i = 0; i < instance.size(); ++i) {
        if (instance.weight(i) == infinity) continue;
        least = std::min(least,
                         instance.weight(i) * (distance(instance.metric(), instance.location(i), site) + extra));
    }
    return least;
}

}  // namespace

std::string_view name_of(Finding finding) {
    constexpr std::array names{"verified",    "outside_region", "wrong_value",
                               "not_optimal", "stopped",        "breaks_rule"};
    return names.at(static_cast<std::size_t>(finding));
}

std::string Verdict::explain(const Candidate& claim) const {
    const std::string site = fmt::format("({}, {})", claim.location.x, claim.location.y);
    const std::string improvement = better ? fmt::format("({}, {}) is better, with the value {}",
                                                         better->location.x, better->location.y, better->value)
                                           : "";
    if (std::isnan(claim.location.x) && finding != Finding::stopped)
        return better ? fmt::format("({}, {}) is feasible", better->location.x, better->location.y)
                      : "no site is feasible";
    switch (finding) {
        case Finding::verified:
            return fmt::format("{} is in the region and has the value {}, and no site is better", site,
                               claim.value);
        case Finding::outside_region:
            return site + " is outside the region";
        case Finding::breaks_rule:
            return fmt::format("{} breaks the rule to be {}", site, rule);
        case Finding::wrong_value:
            return fmt::format("the value at {} is {}, not {}{}", site, value_at_site, claim.value,
                               better ? "; " + improvement : "");
        case Finding::not_optimal:
            return fmt::format("{} is not optimal: {}", site, improvement);
        case Finding::stopped:
            break;
    }
    return "the check was stopped before it was complete";
}

Verdict verify(const Problem& given, const Candidate& claim, double tolerance, const RunControl& control) {
    if (given.has(Trait::several))
        refuse("the problem has several facilities, so the claim needs all their sites");
    const Goal maximin = Goal::of(criterion_of(Objective::maximin));
    const Problem problem = given.reduced_to(maximin.criteria());
    if (problem.has_general_criteria() || problem.space() != SpaceKind::plane)
        return verify(problem, maximin, claim, tolerance, control);
    verification::require_tolerance(tolerance);
    require_something_to_avoid(problem);
    if (!problem.is_classic() || std::isnan(claim.location.x))
        return verification::verify_among_layers(problem, claim, tolerance, control);
    const Instance& instance = problem.instance();
    const Point site = claim.location;
    const Box& bounds = instance.region().bounds();
    const double rounding = std::max(tolerances::moved_site * bounds.resolution(), tolerances::least_length);
    const double reach = tolerance * bounds.longer_side() + 2 * rounding;
    Verdict verdict{.finding = Finding::outside_region};
    if (!bounds.grown(2 * reach).contains(site)) return verdict;
    std::vector<ExactCell> pieces;
    try {
        pieces = stoppably(control, [&] { return exact_pieces(instance.region().description()); });
    } catch (const Stopped&) {
        return {.finding = Finding::stopped};
    }
    verdict.value_at_site = padded_value(instance, site, 0);
    if (!is_near_region(pieces, site, reach)) return verdict;

    const bool is_honest =
        claim.value >= 0 && claim.value <= 1e100 &&
        has_point_within(instance, site, claim.value * (1 + tolerance), -rounding) &&
        (claim.value == 0 || !has_point_within(instance, site, claim.value * (1 - tolerance), rounding));
    // No site may beat what the rounding of this one could have hidden.
    const double level =
        std::max(is_honest ? claim.value : 0, padded_value(instance, site, 2 * rounding)) * (1 + tolerance / 2);
    const auto cover =
        verification::find_uncovered(instance, std::move(pieces), level, tolerance / 2, rounding, control);
    verdict.boxes = cover.boxes;
    if (cover.uncovered) verdict.better = {*cover.uncovered, padded_value(instance, *cover.uncovered, 0)};
    if (!is_honest) {
        verdict.finding = Finding::wrong_value;
    } else if (verdict.better) {
        verdict.finding = Finding::not_optimal;
    } else {
        verdict.finding = control.stopped() ? Finding::stopped : Finding::verified;
    }
    return verdict;
}

}  // namespace nimby
