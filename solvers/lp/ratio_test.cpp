#include "nimby/solvers/lp/ratio_test.hpp"
#include "nimby/solvers/lp/tolerances.hpp"

namespace nimby::lp {
namespace {

/// The older the factors, the less a small pivot can be told from noise.
double least_pivot(const Tableau& tableau) {
    return tableau.factors.updates() == 0 ? tolerances::least_fresh_pivot : tolerances::least_updated_pivot;
}

}  // namespace

int DualRatioTest::choose(const Tableau& tableau, double excess, bool by_blands_rule) {
    flips.clear();
    breakpoints_.clear();
    const double least = least_pivot(tableau);
    for (const int j : tableau.pivot_row.places) {
        const double pivot = excess > 0 ? tableau.pivot_row[j] : -tableau.pivot_row[j];
        if (std::abs(pivot) <= least || !(pivot > 0 ? tableau.can_rise(j) : tableau.can_fall(j))) continue;
        breakpoints_.push_back(
            {j, std::abs(pivot), pivot > 0 ? tableau.reduced_cost[j] : -tableau.reduced_cost[j]});
    }
    if (by_blands_rule) {
        const auto first = std::ranges::min_element(breakpoints_, {}, [](const Breakpoint& point) {
            return std::pair(point.slack < tolerances::degenerate_step ? 0 : point.slack / point.pivot,
                             point.variable);
        });
        return first == breakpoints_.end() ? -1 : first->variable;
    }

    double remaining = std::abs(excess);
    Breakpoint fallback{-1, 0, 0};
    std::size_t fallback_flips = 0;
    for (auto next = breakpoints_.begin(); next != breakpoints_.end();) {
        double reach = infinity;
        for (const Breakpoint& point : std::span(next, breakpoints_.end())) {
            const double room = std::max(point.slack, 0.0) + tableau.dual_tolerance / 2;
            if (room < reach * point.pivot) reach = room / point.pivot;
        }
        const auto end = std::partition(next, breakpoints_.end(), [&](const Breakpoint& point) {
            return point.slack <= reach * point.pivot * (1 + tolerances::ratio_rounding);
        });
        if (end == next) break;
        const std::span group(next, end);
        const Breakpoint largest = *std::ranges::max_element(group, {}, &Breakpoint::pivot);
        for (const Breakpoint& point : group) remaining -= point.pivot * tableau.bounds[point.variable].width();
        if (largest.pivot >= std::min(tolerances::share_of_last_pivot * fallback.pivot, tolerances::safe_pivot)) {
            fallback = largest;
            fallback_flips = flips.size();
        }
        if (remaining <= tableau.primal_tolerance) {
            // If the last group has only poor pivots, this steps back to the last one that had a good pivot.
            flips.resize(fallback_flips);
            return fallback.variable;
        }
        for (const Breakpoint& point : group) flips.push_back(point.variable);
        next = end;
    }
    return -1;
}

PrimalStep primal_ratio_test(const Tableau& tableau, int entering, double direction, bool by_blands_rule) {
    const SparseVector& column = tableau.pivot_column;
    const double least = least_pivot(tableau);
    const auto step_to_bound = [&](int row, double allowance) -> PrimalStep {
        const double rate = -direction * column[row];
        const auto [lower, upper] = tableau.bounds[tableau.basic[row]];
        const double value = tableau.value[tableau.basic[row]];
        const bool is_low = value < lower - tableau.primal_tolerance;
        const bool is_high = value > upper + tableau.primal_tolerance;
        if (std::abs(rate) <= least || (rate > 0 ? is_high : is_low)) return {};
        const bool meets_upper = rate > 0 ? !is_low : is_high;
        return {row, std::max(((meets_upper ? upper : lower) - value) / rate + allowance / std::abs(rate), 0.0),
                meets_upper ? Place::at_upper : Place::at_lower};
    };
    double reach = infinity;
    for (const int row : column.places) {
        reach = std::min(
            reach,
            step_to_bound(row, by_blands_rule ? tolerances::ratio_rounding : tableau.primal_tolerance / 2).length);
    }
    PrimalStep best{-1, tableau.bounds[entering].width()};
    if (best.length <= reach) return best;
    for (const int row : column.places) {
        const PrimalStep step = step_to_bound(row, 0);
        if (step.length > reach) continue;
        if (best.row < 0 || (by_blands_rule ? tableau.basic[row] < tableau.basic[best.row]
                                            : std::abs(column[row]) > std::abs(column[best.row]))) {
            best = step;
        }
    }
    return best;
}

}  // namespace nimby::lp
