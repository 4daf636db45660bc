#pragma once

#include <deque>

#include "nimby/solvers/lp/model.hpp"
#include "nimby/solvers/mip/tolerances.hpp"

namespace nimby::mip {

using lp::Entry;
using lp::Model;
using lp::Range;

/// A value this close to a whole number counts as one.
inline constexpr double integrality_tolerance = 1e-6;

struct BoundChange {
    int column;
    Range bounds;
};

/// The range of a row's activity over the columns' bounds, with the infinite terms counted apart.
class Activity {
public:
    template <class BoundsOf>
    Activity(std::span<const Entry> row, const BoundsOf& bounds_of) {
        for (const auto& [column, coefficient] : row) {
            const Range term = bounds_of(column).times(coefficient);
            const double least = term.lower == -infinity ? 0 : term.lower;
            const double greatest = term.upper == infinity ? 0 : term.upper;
            unbounded_below_ += static_cast<int>(term.lower == -infinity);
            unbounded_above_ += static_cast<int>(term.upper == infinity);
            finite_ = {finite_.lower + least, finite_.upper + greatest};
            size = std::max({size, std::abs(least), std::abs(greatest)});
            widest = std::max(widest, term.width());
        }
    }

    [[nodiscard]] Range range() const {
        return {unbounded_below_ > 0 ? -infinity : finite_.lower, unbounded_above_ > 0 ? infinity : finite_.upper};
    }

    /// The range that the row's own range leaves for one of its terms.
    [[nodiscard]] Range room_for(Range term, Range row) const {
        const auto rest = [](double sum, int unbounded, double own, double endless) {
            if (unbounded > static_cast<int>(own == endless)) return endless;
            return own == endless ? sum : sum - own;
        };
        return {row.lower - rest(finite_.upper, unbounded_above_, term.upper, infinity),
                row.upper - rest(finite_.lower, unbounded_below_, term.lower, -infinity)};
    }

    /// Whether no values within the bounds satisfy the row, even allowing for rounding.
    [[nodiscard]] bool misses(Range row) const {
        const double slack = tolerances::feasibility + tolerances::activity_rounding * size;
        return range().lower > row.upper + slack || range().upper < row.lower - slack;
    }

    double size = 0;    ///< Of the largest finite term.
    double widest = 0;  ///< The greatest width of a term.

private:
    Range finite_{0, 0};
    int unbounded_below_ = 0;
    int unbounded_above_ = 0;
};

/// Tightens the columns' bounds to what the rows and the objective's cutoff imply, and can undo that.
/// The model is a minimisation, and must outlive the propagator.
class Propagator {
public:
    /// `local` does not follow a change through a column that is in very many rows, so it takes constant time.
    enum class Reach : bool { local, everywhere };

    explicit Propagator(const Model& model);

    [[nodiscard]] Range bounds(int column) const { return bounds_[column]; }
    [[nodiscard]] const std::vector<Range>& all_bounds() const { return bounds_; }
    [[nodiscard]] bool is_free_integer(int column) const {
        return model_->columns[column].is_integer && !bounds_[column].is_fixed();
    }

    /// Only solutions with an objective of at most this matter.
    void set_cutoff(double objective);
    /// Makes the next `propagate` look at every row.
    void wake_all();

    /// Intersects a column's bounds with `range`. False if nothing is left.
    bool tighten(int column, Range range, Reach reach = Reach::everywhere);
    /// Sets bounds whose consequences are already known.
    void assume(const BoundChange& change);
    /// False if the bounds leave no solution.
    bool propagate(Reach reach = Reach::everywhere);

    /// How many coefficients propagation has read so far.
    [[nodiscard]] std::size_t work() const { return work_; }

    /// A place in the history of changes to return to.
    [[nodiscard]] std::size_t mark() const { return trail_.size(); }
    void undo(std::size_t mark);
    /// The columns changed since a mark, each once, with their present bounds.
    [[nodiscard]] std::vector<BoundChange> changes_since(std::size_t mark) const;

private:
    [[nodiscard]] std::span<const Entry> entries_of(int row) const {
        return row == model_->row_count() ? objective_ : model_->matrix[row];
    }
    void wake(int row);
    bool propagate_row(int row, Reach reach);

    const Model* model_;
    lp::SparseMatrix by_column_;
    std::vector<Entry> objective_;  ///< It counts as one more row.
    Range objective_range_;
    std::vector<Range> bounds_;
    std::vector<BoundChange> trail_;  ///< With the bounds before each change.
    std::deque<int> queue_;
    std::vector<char> is_queued_;
    std::size_t work_ = 0;
};

}  // namespace nimby::mip
