#include "nimby/solvers/mip/presolve/presolve.hpp"

#include <bit>
#include <utility>

#include <array>
#include "nimby/solvers/mip/presolve/editable_model.hpp"
#include "nimby/solvers/mip/tolerances.hpp"

namespace nimby::mip {
namespace {

constexpr int most_rounds = 30;
/// Presolve reads each coefficient at most about this often.
constexpr std::size_t work_per_coefficient = 100;
/// Solving an equation for a column may multiply coefficients, or the least cost, by no more than this.
constexpr double greatest_growth = 1e3;

/// By how much a row's activity may pass its bound and still count as within it: rounding, and no more.
double slack_for(const EditableModel& model, double size) {
    return model.is_careful
               ? 0
               : std::max(tolerances::row_rounding * std::min(size, 1e3), tolerances::sum_rounding * size);
}

bool is_within(Range inner, Range outer, double slack) {
    return inner.lower >= outer.lower - slack && inner.upper <= outer.upper + slack;
}

bool is_whole(double value) {
    return value == std::round(value);
}

bool divides_exactly(double number, double divisor) {
    return std::isinf(number) || std::fma(number / divisor, divisor, -number) == 0;
}

/// In a·x ≤ b, a binary whose one value already makes the row redundant needs only the coefficient that just does.
void tighten_coefficients(EditableModel& model, int row, const Activity& activity) {
    Range& range = model.rows[row].range;
    if (std::isinf(range.lower) == std::isinf(range.upper)) return;
    const double sign = range.upper < infinity ? 1 : -1;
    const double excess = sign > 0 ? activity.range().upper - range.upper : range.lower - activity.range().lower;
    if (excess < tolerances::least_excess) return;
    for (auto& [column, coefficient] : model.rows[row].entries) {
        const Range bounds = model.columns[column].bounds;
        if (!model.columns[column].is_integer ||
            std::abs(coefficient) <= excess * (1 + tolerances::least_tightening))
            continue;
        const double tightened = std::copysign(excess, coefficient);
        range = range.plus((tightened - coefficient) * (sign * coefficient > 0 ? bounds.upper : bounds.lower));
        coefficient = tightened;
    }
}

/// Whether an equation can be solved for a column without losing integrality, accuracy or sparsity.
/// `greatest` is the size of the row's greatest coefficient.
bool can_substitute(const EditableModel& model, int row, Entry own, const Activity& activity, double greatest) {
    const std::vector<Entry>& entries = model.rows[row].entries;
    const Range range = model.rows[row].range;
    const auto& column = model.columns[own.index];
    const double growth = greatest / std::abs(own.value);
    if (growth > greatest_growth) return false;
    if (model.is_careful &&
        !(divides_exactly(1, own.value) && std::abs(column.cost) * growth <= greatest_growth * model.costs.lower))
        return false;
    // After 0.8 − 0.7, nothing shows that the rest is 0.1 but for rounding, and a penalty would be paid on that.
    if (are_wide(model.costs) &&
        !std::ranges::all_of(std::array{range.lower, column.bounds.lower, column.bounds.upper}, is_whole))
        return false;
    const auto keeps_whole = [&](Entry entry) {
        return model.columns[entry.index].is_integer && is_whole(entry.value / own.value);
    };
    if (column.is_integer &&
        (entries.size() > 2 || !is_whole(range.lower / own.value) || !std::ranges::all_of(entries, keeps_whole)))
        return false;
    if (entries.size() == 2 || column.size == 1) return true;
    // This adds no coefficient, but takes away a column whose bounds might have tightened a big M later.
    if (model.gives_up_bounds && entries.size() == 3 && column.size == 2) return true;
    const Range term = column.bounds.times(own.value);
    const bool is_implied_free = is_within(activity.room_for(term, range), term, slack_for(model, activity.size));
    return is_implied_free && (column.size - 2) * (std::ssize(entries) - 2) <= 2;
}

/// A row with one entry becomes bounds of its column.
void absorb_singleton(EditableModel& model, int row, const Activity& activity) {
    const auto [column, coefficient] = model.rows[row].entries[0];
    // The row was just found to be satisfiable in its own scale, so the column's scale must not say otherwise.
    const Range range = model.rows[row].range;
    const Range reached = activity.range();
    const Range wanted{std::min(range.lower, reached.upper), std::max(range.upper, reached.lower)};
    Range bounds{wanted.lower / coefficient, wanted.upper / coefficient};
    if (coefficient < 0) std::swap(bounds.lower, bounds.upper);
    if (model.columns[column].is_integer) {
        // With a big M, a value that is nearly whole is far from satisfying the row.
        const double slack = integrality_tolerance / std::max(std::abs(coefficient), 1.0);
        bounds = {std::ceil(bounds.lower - slack), std::floor(bounds.upper + slack)};
    } else if (model.is_careful &&
               !(divides_exactly(wanted.lower, coefficient) && divides_exactly(wanted.upper, coefficient))) {
        return;
    }
    model.restrict(column, bounds);
    model.remove_row(row);
}

void substitute_sparsest(EditableModel& model, int row, const Activity& activity) {
    const std::vector<Entry>& entries = model.rows[row].entries;
    double greatest = 0;
    for (const Entry& entry : entries) greatest = std::max(greatest, std::abs(entry.value));
    const Entry* best = nullptr;
    for (const Entry& entry : entries) {
        if (best != nullptr && model.columns[entry.index].size > model.columns[best->index].size) continue;
        if (can_substitute(model, row, entry, activity, greatest)) best = &entry;
    }
    if (best != nullptr) model.substitute(best->index, row);
}

void reduce_row(EditableModel& model, int row) {
    Range& range = model.rows[row].range;
    const std::vector<Entry>& entries = model.rows[row].entries;
    const Activity activity = model.activity(row);
    const double slack = slack_for(model, std::max(activity.size, 1.0));
    if (activity.misses(range)) {
        model.is_infeasible = true;
    } else if (entries.empty() || is_within(activity.range(), range, slack)) {
        model.remove_row(row);
    } else if (entries.size() == 1) {
        absorb_singleton(model, row, activity);
    } else if (range.is_fixed()) {
        substitute_sparsest(model, row, activity);
    } else {
        if (is_within(activity.range(), Range::at_least(range.lower), slack)) range.lower = -infinity;
        if (is_within(activity.range(), Range::at_most(range.upper), slack)) range.upper = infinity;
        tighten_coefficients(model, row, activity);
    }
}

/// If only one row keeps a column from moving the way its cost likes, and the column can always move as far as
/// that row lets it, then the row may as well be tight.
void make_tight(EditableModel& model, int column, double direction, Entry lock) {
    auto& row = model.rows[lock.index];
    const auto& own = model.columns[column];
    if (row.range.is_fixed() || row.entries.size() != 2) return;
    const Range tight = Range::exactly(direction * lock.value > 0 ? row.range.upper : row.range.lower);
    const Entry other = row.entries[row.entries[0].index == column ? 1 : 0];
    if (own.is_integer && !(model.columns[other.index].is_integer && is_whole(other.value / lock.value) &&
                            is_whole(tight.lower / lock.value)))
        return;
    const Activity activity = model.activity(lock.index);
    const Range needed = activity.room_for(own.bounds.times(lock.value), tight).times(1 / lock.value);
    const double beyond = direction > 0 ? needed.upper - own.bounds.upper : own.bounds.lower - needed.lower;
    if (beyond * std::abs(lock.value) > slack_for(model, activity.size)) return;
    row.range = tight;
    row.has_changed = true;
    ++model.edits;
}

void reduce_column(EditableModel& model, int column) {
    const auto& own = model.columns[column];
    if (own.bounds.is_fixed()) {
        model.fix(column, own.bounds.lower);
        return;
    }
    if (own.size == 0 && own.cost == 0) {
        model.fix(column, std::min(std::max(0.0, own.bounds.lower), own.bounds.upper));
        return;
    }
    const std::vector<Entry>& entries = model.entries_of(column);
    for (const double direction : {-1.0, 1.0}) {
        if (direction * own.cost > 0) continue;
        const auto is_lock = [&](Entry entry) {
            return model.rows[entry.index].range.times(direction * entry.value).upper < infinity;
        };
        const auto first = std::ranges::find_if(entries, is_lock);
        const double end = direction > 0 ? own.bounds.upper : own.bounds.lower;
        if (first == entries.end() && std::isfinite(end)) {
            model.fix(column, end);
            return;
        }
        if (first != entries.end() && std::none_of(first + 1, entries.end(), is_lock))
            make_tight(model, column, direction, *first);
    }
}

/// Drops the bounds of a column that a short inequality implies, if a short equation can be solved for the column.
/// The equation's row then has one side only, and holds back fewer of the other columns.
void drop_implied_bounds(EditableModel& model, int column) {
    if (!model.columns[column].is_alive || model.columns[column].size != 2) return;
    const std::vector<Entry>& entries = model.entries_of(column);
    const auto is_equation = [&](Entry entry) { return model.rows[entry.index].range.is_fixed(); };
    const auto is_short = [&](Entry entry) { return model.rows[entry.index].entries.size() <= 3; };
    if (is_equation(entries[0]) == is_equation(entries[1]) || !std::ranges::all_of(entries, is_short)) return;
    const auto [row, coefficient] = entries[is_equation(entries[0]) ? 1 : 0];
    Range& bounds = model.columns[column].bounds;
    const Activity activity = model.activity(row);
    const Range implied =
        activity.room_for(bounds.times(coefficient), model.rows[row].range).times(1 / coefficient);
    const double slack = slack_for(model, activity.size) / std::abs(coefficient);
    if (implied.lower >= bounds.lower - slack) bounds.lower = -infinity;
    if (implied.upper <= bounds.upper + slack) bounds.upper = infinity;
}

void merge_parallel_rows(EditableModel& model) {
    std::vector<std::pair<std::uint64_t, int>> keyed;
    for (int i = 0; i < std::ssize(model.rows); ++i) {
        const std::vector<Entry>& entries = model.rows[i].entries;
        if (entries.size() < 2) continue;
        model.work += entries.size();
        std::uint64_t key = 0;
        for (const auto& [column, coefficient] : entries) {
            key = (key * 31 + static_cast<std::uint64_t>(column)) * 0x9E3779B97F4A7C15U +
                  std::bit_cast<std::uint64_t>(coefficient / entries[0].value);
        }
        keyed.emplace_back(key, i);
    }
    std::ranges::sort(keyed);
    for (std::size_t first = 0, k = 1; k < keyed.size(); ++k) {
        auto& kept = model.rows[keyed[first].second];
        const auto& other = model.rows[keyed[k].second];
        const auto is_alike = [&](Entry a, Entry b) {
            return a.index == b.index && a.value / kept.entries[0].value == b.value / other.entries[0].value;
        };
        if (keyed[k].first != keyed[first].first || !std::ranges::equal(kept.entries, other.entries, is_alike)) {
            first = k;
            continue;
        }
        if (model.is_careful && std::abs(kept.entries[0].value) != std::abs(other.entries[0].value)) continue;
        const Range more = other.range.times(kept.entries[0].value / other.entries[0].value);
        const Range both{std::max(kept.range.lower, more.lower), std::min(kept.range.upper, more.upper)};
        if (both.width() < -tolerances::row_rounding * (1 + std::abs(both.lower)))
            continue;  // The LP judges whether that is infeasible.
        kept.range = {std::min(both.lower, both.upper), both.upper};
        kept.has_changed = true;
        model.remove_row(keyed[k].second);
    }
}

}  // namespace

std::optional<Presolved> presolve(const Model& model, std::span<const Range> bounds, Arithmetic arithmetic,
                                  const RunControl& control) {
    EditableModel edited(model, bounds, arithmetic);
    for (int j = 0; edited.is_linear && j < model.column_count(); ++j) drop_implied_bounds(edited, j);
    const std::size_t budget = work_per_coefficient * (model.matrix.nonzeros() + 100);
    for (int round = 0; round < most_rounds && edited.work < budget && !control.should_stop(); ++round) {
        const std::size_t before = edited.edits;
        for (int i = 0; i < model.row_count() && !edited.is_infeasible; ++i) {
            while (edited.rows[i].is_alive && edited.work < budget &&
                   std::exchange(edited.rows[i].has_changed, false))
                reduce_row(edited, i);
        }
        if (edited.is_infeasible) return std::nullopt;
        for (int j = 0; j < model.column_count(); ++j) {
            if (edited.columns[j].is_alive) reduce_column(edited, j);
        }
        if (edited.edits == before && edited.is_linear && !std::exchange(edited.gives_up_bounds, true)) {
            for (auto& row : edited.rows) row.has_changed = row.has_changed || row.range.is_fixed();
            continue;
        }
        if (edited.edits == before) merge_parallel_rows(edited);
        if (edited.edits == before) break;
    }
    auto [reduced, postsolve] = std::move(edited).finish();
    return Presolved{std::move(reduced), std::move(postsolve)};
}

}  // namespace nimby::mip
