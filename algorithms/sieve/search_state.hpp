#pragma once

#include <vector>

#include "nimby/algorithms/sieve/lattice_block.hpp"
#include "nimby/lib/model/result.hpp"
#include "nimby/lib/model/run_control.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby::sieve {

/// A weighted distance is computed to within 3ε of itself. A bound that exceeds a value by less than this share,
/// and by `SearchState::rounding`, may be that same value, so its box is finished. That is the sense of "optimal
/// to rounding error".
inline constexpr double value_rounding = tolerances::one_distance;

/// A box whose best site is too close to the best of all for doubles to tell which is better.
struct NearTie {
    Box square;  ///< The grid's square that it lies in.
    Box box;     ///< In the rectilinear frame, which is turned for `linf`.
    double value = 0;
    std::vector<std::uint32_t> points;  ///< All that can be nearest in it.
};

/// What one task of the search knows. Tasks share nothing while they run.
struct SearchState {
    const RunControl* control = nullptr;
    /// The change in L that the rounding of a coordinate can cause.
    double rounding = 0;
    /// If positive, boxes within this of the incumbent are not pruned but kept as near ties.
    double tie_margin = 0;

    Incumbent best;
    std::vector<NearTie> near_ties;
    std::size_t boxes = 0;
    std::size_t leaves = 0;
    /// If it is set, it holds whatever the incumbent, and each leaf that is above it becomes a near tie.
    std::optional<double> fixed_threshold;
    /// Whether a whole block of a lattice may be kept as a near tie, and those that were.
    bool keeps_blocks = false;
    std::vector<LatticeBlock> tied_blocks;

    /// A box whose upper bound is at most this is finished.
    [[nodiscard]] double threshold() const {
        if (fixed_threshold) return *fixed_threshold;
        return tie_margin > 0 ? best.value - tie_margin : best.value * (1 + value_rounding) + rounding;
    }

    /// The slack of Dominance where L is at most `bound`. A near tie needs all of its points.
    [[nodiscard]] double slack(double bound) const {
        return tie_margin > 0 ? -tie_margin : rounding + value_rounding / 2 * bound;
    }

    /// A fresh task that starts from this one's incumbent.
    [[nodiscard]] SearchState fork() const {
        return {control, rounding, tie_margin, best, {}, 0, 0, fixed_threshold, keeps_blocks};
    }

    void join(SearchState&& task) {
        best.offer(task.best.location, task.best.value);
        for (NearTie& tie : task.near_ties) {
            if (tie.value >= threshold()) near_ties.push_back(std::move(tie));
        }
        std::ranges::move(task.tied_blocks, std::back_inserter(tied_blocks));
        boxes += task.boxes;
        leaves += task.leaves;
    }
};

}  // namespace nimby::sieve
