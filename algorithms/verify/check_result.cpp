#include "nimby/algorithms/verify/check_result.hpp"

#include <fmt/core.h>

#include "nimby/algorithms/verify/cover.hpp"
#include "nimby/algorithms/verify/layer_cover.hpp"
#include "nimby/algorithms/verify/verify_cloud.hpp"
#include "nimby/algorithms/verify/verify_layers.hpp"
#include "nimby/algorithms/verify/verify_sites.hpp"
#include "nimby/lib/geometry/exact_region.hpp"
#include "nimby/lib/model/surroundings.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {
namespace {

/// What a value or a bound that is truly zero may be computed as.
constexpr double noise_at_zero = 1e-12;

}  // namespace
namespace {
constexpr double tolerance = 1e-7;
/// A site may be outside the region or a rule by this share of the region's size.
constexpr double site_tolerance = 1e-9;
/// The check of a bound on a sum takes O(N) for each cell.
constexpr std::size_t most_points_for_bound = 1000;
constexpr double steps_for_several = usual_verify_steps / 10;

/// The stated value may be that of any site that rounds to the stated one. Returns how far it may be off.
template <class Evaluate>
double allowance_at(Point site, double rounding, const Evaluate& value_at) {
    const double reached = value_at(site);
    double allowance = tolerance * std::abs(reached);
    for (const Point near : Box{site, site}.grown(rounding).corners())
        allowance = std::max(allowance, 2 * std::abs(value_at(near) - reached));
    return allowance;
}

std::string fault_in_value(const Result& result, double reached, double allowance) {
    if (reached != result.value && !(std::abs(reached - result.value) <= allowance))
        return fmt::format("the value at the site is {}, not {}", reached, result.value);
    return std::isnan(result.bound) || contradicts(result.objective, result.value, result.bound)
               ? "the value is beyond the bound"
               : "";
}

std::string fault_among_layers(const Problem& problem, const Result& result, const Decay& decay,
                               const RunControl& control) {
    using namespace verification;
    const bool is_maximin = result.objective == Objective::maximin;
    const auto value_at = [&](Point site) {
        return is_maximin ? scanned_least_distance(problem, site)
                          : evaluate(problem.instance(), result.objective, site, decay);
    };
    double level = result.status == Status::infeasible ? -infinity : result.bound * (1 + tolerance);
    if (result.has_site()) {
        const Verdict verdict = check_site(problem, result.location, site_tolerance, control);
        if (verdict.finding != Verdict::Finding::verified) return verdict.explain({result.location, result.value});
        const double allowance = allowance_at(result.location, problem.rounding(), value_at);
        if (std::string fault = fault_in_value(result, value_at(result.location), allowance); !fault.empty())
            return fault;
        level = std::max(level, value_at(result.location) + allowance);
    }
    if (level == infinity || (!is_maximin && result.status != Status::infeasible)) return {};
    const auto better = find_uncovered(problem, problem.region().bounds(), level, tolerance, control).uncovered;
    if (!better) return control.stopped() ? "the check of the bound was stopped" : "";
    if (result.status == Status::infeasible) return fmt::format("({}, {}) is feasible", better->x, better->y);
    return fmt::format("({}, {}) has the value {}, above the bound {}", better->x, better->y, value_at(*better),
                       result.bound);
}

std::string fault_in_general(const Problem& problem, const Result& result, const RunControl& control) {
    if (!result.has_site() && result.status != Status::infeasible) return {};
    const double gap = result.has_site() ? std::abs(result.bound - result.value) / std::abs(result.value) : 0;
    // In another space the check of a bound on L is quick, unless it takes a run of Dijkstra's algorithm for each
    // town.
    const bool is_quick = problem.space() != SpaceKind::plane && result.objective == Objective::maximin &&
                          problem.limits().empty() &&
                          (!problem.measures_all_along() || problem.instance().has_equal_weights());
    const bool checks_bound =
        !result.has_site() || (gap < 0.5 && (is_quick || problem.instance().size() <= most_points_for_bound));
    if (problem.cloud() != nullptr) {
        const CloudVerdict verdict =
            verify_in_cloud(problem, result.full_goal(), result.coordinates, result.value,
                            checks_bound ? std::max(gap, usual_criteria_tolerance) : infinity, control);
        return verdict.finding == Verdict::Finding::verified ? fault_in_value(result, result.value, 0)
                                                             : verdict.message;
    }
    const Candidate claim{result.location, result.value};
    const Verdict verdict = verify(problem, result.full_goal(), claim,
                                   checks_bound ? std::max(gap, usual_criteria_tolerance) : infinity, control);
    if (verdict.finding != Verdict::Finding::verified) return verdict.explain(claim);
    return result.has_site() ? fault_in_value(result, result.value, 0) : "";
}

/// Each site of a shortlist is the answer to a problem of its own, and so is the lack of a further one.
std::string fault_in_shortlist(const Problem& problem, const Result& result, const Decay& decay,
                               const RunControl& control) {
    std::vector<Point> earlier{result.location};
    for (std::size_t k = 1; k < result.shortlist.count && k <= result.alternatives.size(); ++k) {
        const bool is_missing = k == result.alternatives.size();
        if (is_missing && stopped_early(result.status)) break;
        Result next = is_missing ? result_without_site(Status::infeasible, NAN)
                                 : Result{result.status, result.alternatives[k].location,
                                          result.alternatives[k].value, result.alternatives[k].bound};
        next.objective = result.objective;
        next.goal = result.goal;
        const std::string fault =
            fault_in(problem.apart_from(earlier, result.shortlist.apart), next, decay, control);
        if (!fault.empty()) return fmt::format("site {}: {}", k + 1, fault);
        earlier.push_back(next.location);
    }
    return {};
}

std::string fault_in_several(const Problem& problem, const Result& result, const RunControl& control) {
    if (!result.has_site() && result.status != Status::infeasible) return {};
    const SitesVerdict verdict =
        verify(problem, result.full_goal(), SitesClaim{result.sites, result.value, result.bound}, tolerance,
               steps_for_several, control);
    if (verdict.finding != Verdict::Finding::verified && verdict.finding != Verdict::Finding::stopped)
        return verdict.message;
    return result.has_site() ? fault_in_value(result, result.value, 0) : "";
}

}  // namespace

std::string fault_in(const Problem& given, const Result& result, const Decay& usual, const RunControl& control) {
    const DecayCurve curve = result.decay.value_or(given.measures().decay.value_or(DecayCurve(usual)));
    const Decay decay = curve.standard().value_or(usual);
    const Problem problem = with_decay(given, curve).reduced_to(result.full_goal().criteria());
    if (problem.has(Trait::several)) return fault_in_several(problem, result, control);
    if (std::string fault = fault_in_shortlist(problem, result, decay, control); !fault.empty()) return fault;
    if (is_other(result.objective) || problem.has_general_criteria() || problem.space() != SpaceKind::plane)
        return fault_in_general(problem, result, control);
    if (!problem.is_classic()) return fault_among_layers(problem.with_points_as_layer(), result, decay, control);
    const Instance& instance = problem.instance();
    const Box& bounds = instance.region().bounds();
    const double rounding = std::max(tolerances::moved_site * bounds.resolution(), tolerances::least_length);
    const Point site = result.location;
    if (!(distance(Metric::l2, instance.region().closest_point(site), site) <=
          site_tolerance * bounds.longer_side() + 2 * rounding)) {
        return "the site is outside the region";
    }
    const auto value_at = [&](Point place) { return evaluate(instance, result.objective, place, decay); };
    const double reached = value_at(site);
    const double allowance = allowance_at(site, rounding, value_at);
    if (std::string fault = fault_in_value(result, reached, allowance); !fault.empty()) return fault;
    if (result.objective != Objective::maximin || result.bound == infinity) return {};
    const double level = std::max(result.bound * (1 + tolerance), reached + allowance);
    const auto cover = verification::find_uncovered(instance, exact_pieces(instance.region().description()), level,
                                                    tolerance, rounding, control);
    if (!cover.uncovered) return control.stopped() ? "the check of the bound was stopped" : "";
    return fmt::format("({}, {}) has the value {}, above the bound {}", cover.uncovered->x, cover.uncovered->y,
                       least_distance(instance, *cover.uncovered), result.bound);
}

bool contradicts(Objective objective, double value, double bound) {
    const double excess = is_maximised(objective) ? value - bound : bound - value;
    return excess > tolerance * std::max(std::abs(value), std::abs(bound)) + noise_at_zero;
}

}  // namespace nimby
