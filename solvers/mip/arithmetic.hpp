#pragma once

#include <cstdint>

#include "nimby/solvers/lp/model.hpp"

namespace nimby::mip {

/// What branch and bound may do to the numbers of a model.
///
/// A reduction or a cut that rounds a row by δ moves the optimum by δ times the row's price. That is harmless
/// while the costs are alike, but a penalty of 1e12 turns the last digit of a row into more than an ordinary cost.
enum class Arithmetic : std::uint8_t {
    rounding,  ///< Any reduction and any cut.
    careful,   ///< None that divides inexactly or adds a large cost to small ones, and no Gomory cuts.
};

/// Costs that differ by more than this factor need careful arithmetic.
inline constexpr double widest_cost_ratio = 1e5;
/// So does a row or a column that must stay this far from zero, where doubles have few digits after the point.
inline constexpr double farthest_from_zero = 1e7;

/// The least and the greatest size of the costs that are not zero. It is empty if there are none.
inline lp::Range cost_sizes(const lp::Model& model) {
    lp::Range sizes{infinity, 0};
    for (const lp::Column& column : model.columns) {
        const double size = std::abs(column.cost);
        if (size > 0) sizes = {std::min(sizes.lower, size), std::max(sizes.upper, size)};
    }
    return sizes;
}

inline bool are_wide(const lp::Range& costs) {
    return costs.upper > widest_cost_ratio * costs.lower;
}

inline Arithmetic arithmetic_for(const lp::Model& model) {
    const auto is_far = [](const lp::Range& range) { return range.violation(0) > farthest_from_zero; };
    const bool needs_care = are_wide(cost_sizes(model)) || std::ranges::any_of(model.rows, is_far) ||
                            std::ranges::any_of(model.columns, is_far, &lp::Column::bounds);
    return needs_care ? Arithmetic::careful : Arithmetic::rounding;
}

}  // namespace nimby::mip
