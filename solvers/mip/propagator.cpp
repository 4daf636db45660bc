#include "nimby/solvers/mip/propagator.hpp"
#include "nimby/lib/support/invariant.hpp"
#include "nimby/solvers/mip/tolerances.hpp"

namespace nimby::mip {
namespace {

constexpr std::size_t longest_local_column = 30;
/// Bounds beyond this help nothing and harm the numbers.
constexpr double largest_bound = 1e9;

}  // namespace

Propagator::Propagator(const Model& model) : model_(&model), is_queued_(model.rows.size() + 1) {
    model.matrix.transpose_into(by_column_, model.column_count());
    bounds_.reserve(model.columns.size());
    for (int j = 0; j < model.column_count(); ++j) {
        bounds_.push_back(model.columns[j].bounds);
        if (model.columns[j].cost != 0) objective_.push_back({j, model.columns[j].cost});
    }
}

void Propagator::set_cutoff(double objective) {
    objective_range_.upper = objective - model_->offset;
    wake(model_->row_count());
}

void Propagator::wake(int row) {
    if (is_queued_[row] != 0) return;
    is_queued_[row] = 1;
    queue_.push_back(row);
}

void Propagator::wake_all() {
    for (int row = 0; row <= model_->row_count(); ++row) wake(row);
}

void Propagator::assume(const BoundChange& change) {
    trail_.push_back({change.column, bounds_[change.column]});
    bounds_[change.column] = change.bounds;
}

bool Propagator::tighten(int column, Range range, Reach reach) {
    const Range old = bounds_[column];
    if (model_->columns[column].is_integer) {
        range = {std::ceil(range.lower - integrality_tolerance), std::floor(range.upper + integrality_tolerance)};
        if (range.lower > old.upper || range.upper < old.lower || range.lower > range.upper) return false;
    }
    // Whether a continuous column is out of room is left to its rows, which know the size of their rounding
    // errors.
    range.lower = std::min(std::max(range.lower, old.lower), old.upper);
    range.upper = std::max(std::min(range.upper, old.upper), range.lower);
    if (range == old) return true;
    NIMBY_ASSERT(old.lower <= range.lower && range.lower <= range.upper && range.upper <= old.upper);
    assume({column, range});
    if (model_->columns[column].cost != 0 && objective_range_.upper < infinity) wake(model_->row_count());
    if (reach == Reach::local && by_column_[column].size() > longest_local_column) return true;
    for (const Entry& entry : by_column_[column]) wake(entry.index);
    return true;
}

bool Propagator::propagate_row(int row, Reach reach) {
    const Range wanted = row == model_->row_count() ? objective_range_ : model_->rows[row];
    const auto entries = entries_of(row);
    work_ += entries.size();
    const Activity activity(entries, [&](int column) { return bounds_[column]; });
    if (activity.misses(wanted)) return false;
    const Range reached = activity.range();
    const auto has_room = [&](double limit, double slack) {
        return std::isinf(limit) || (slack >= activity.widest && activity.widest < infinity);
    };
    if (has_room(wanted.upper, wanted.upper - reached.lower) &&
        has_room(wanted.lower, reached.upper - wanted.lower))
        return true;

    // The other columns' bounds may have been rounded when they were tightened, and a tiny coefficient magnifies
    // that.
    constexpr double earlier_rounding = 1e-12;
    const double noise = tolerances::sum_rounding / 2 * activity.size * static_cast<double>(entries.size());
    for (const auto& [column, coefficient] : entries) {
        const Range old = bounds_[column];
        if (old.is_fixed()) continue;
        Range implied = activity.room_for(old.times(coefficient), wanted);
        // An integer is rounded, so its bound must be safe. A continuous one only moves for a real gain, or two
        // columns could tighten each other for ever.
        const bool is_integer = model_->columns[column].is_integer;
        const double allowance = is_integer ? tolerances::whole_bound + noise : 0;
        implied = Range{implied.lower - allowance, implied.upper + allowance}.times(1 / coefficient);
        const double gain = is_integer
                                ? 0
                                : tolerances::feasibility + (noise + earlier_rounding) / std::abs(coefficient) +
                                      tolerances::least_bound_gain * std::min(old.width(), 1e3);
        if (!(implied.lower > old.lower + gain) || std::abs(implied.lower) > largest_bound)
            implied.lower = old.lower;
        if (!(implied.upper < old.upper - gain) || std::abs(implied.upper) > largest_bound)
            implied.upper = old.upper;
        if (implied != old && !tighten(column, implied, reach)) return false;
    }
    return true;
}

bool Propagator::propagate(Reach reach) {
    bool is_feasible = true;
    std::size_t budget = reach == Reach::local ? 200 : 1000 + 40 * is_queued_.size();
    while (!queue_.empty()) {
        const int row = queue_.front();
        queue_.pop_front();
        is_queued_[row] = 0;
        if (!is_feasible || budget == 0) continue;
        --budget;
        is_feasible = propagate_row(row, reach);
    }
    return is_feasible;
}

void Propagator::undo(std::size_t mark) {
    NIMBY_ASSERT(mark <= trail_.size());
    for (; trail_.size() > mark; trail_.pop_back()) bounds_[trail_.back().column] = trail_.back().bounds;
    for (const int row : queue_) is_queued_[row] = 0;
    queue_.clear();
}

std::vector<BoundChange> Propagator::changes_since(std::size_t mark) const {
    std::vector<BoundChange> changes;
    for (const BoundChange& change : std::span(trail_).subspan(mark))
        changes.push_back({change.column, bounds_[change.column]});
    std::ranges::sort(changes, {}, &BoundChange::column);
    changes.erase(std::ranges::unique(changes, {}, &BoundChange::column).begin(), changes.end());
    return changes;
}

}  // namespace nimby::mip
