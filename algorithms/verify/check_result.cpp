#include "nimby/algorithms/verify/check_result.hpp"

#include <fmt/core.h>

#include "nimby/algorithms/verify/cover.hpp"
#include "nimby/lib/geometry/exact_region.hpp"

namespace nimby {
namespace {
constexpr double tolerance = 1e-7;
}

std::string fault_in(const Instance& instance, const Result& result, const Decay& decay,
                     const RunControl& control) {
    const Box& bounds = instance.region().bounds();
    const double rounding = std::max(4 * bounds.resolution(), 1e-100);
    const Point site = result.location;
    if (!(distance(Metric::l2, instance.region().closest_point(site), site) <=
          1e-9 * bounds.longer_side() + 2 * rounding)) {
        return "the site is outside the region";
    }
    // The value may be that of any site that rounds to this one.
    const double reached = evaluate(instance, result.objective, site, decay);
    double allowance = tolerance * std::abs(reached);
    for (const Point near : Box{site, site}.grown(rounding).corners()) {
        allowance = std::max(allowance, 2 * std::abs(evaluate(instance, result.objective, near, decay) - reached));
    }
    if (reached != result.value && !(std::abs(reached - result.value) <= allowance)) {
        return fmt::format("the value at the site is {}, not {}", reached, result.value);
    }
    if (std::isnan(result.bound) || contradicts(result.objective, result.value, result.bound))
        return "the value is beyond the bound";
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
    return excess > tolerance * std::max(std::abs(value), std::abs(bound)) + 1e-12;
}

}  // namespace nimby
