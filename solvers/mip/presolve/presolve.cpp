#include "nimby/solvers/mip/presolve/presolve.hpp"

#include <bit>
#include <utility>

#include "nimby/solvers/mip/presolve/editable_model.hpp"

namespace nimby::mip {
namespace {

/// Whether `inner` lies in `outer`, but for the rounding of numbers of this size.
bool is_within(Range inner, Range outer, double size) {
    const double slack = 1e-12 * std::max(size, 1.0);
    return inner.lower >= outer.lower - slack && inner.upper <= outer.upper + slack;
}

bool is_whole(double value) {
    return value == std::round(value);
}

/// In a·x ≤ b, a binary whose one value already makes the row redundant needs only the coefficient that just does.
void tighten_coefficients(EditableModel& model, int row, const Activity& activity) {
    Range& range = model.rows[row].range;
    if (std::isinf(range.lower) == std::isinf(range.upper)) return;
    const double sign = range.upper < infinity ? 1 : -1;
    const double excess = sign > 0 ? activity.range().upper - range.upper : range.lower - activity.range().lower;
    if (excess < 1e-6) return;
    for (auto& [column, coefficient] : model.rows[row].entries) {
        const Range bounds = model.columns[column].bounds;
        if (!model.columns[column].is_integer || std::abs(coefficient) <= excess * (1 + 1e-9)) continue;
        const double tightened = std::copysign(excess, coefficient);
        range = range.plus((tightened - coefficient) * (sign * coefficient > 0 ? bounds.upper : bounds.lower));
        coefficient = tightened;
    }
}

/// Whether an equation can be solved for a column without losing integrality, accuracy or sparsity.
bool can_substitute(const EditableModel& model, int row, Entry own, const Activity& activity) {
    const auto& [entries, range, is_alive, has_changed] = model.rows[row];
    const auto& column = model.columns[own.index];
    for (const auto& [other, coefficient] : entries) {
        if (std::abs(coefficient) > 1e3 * std::abs(own.value)) return false;
        if (column.is_integer && (!model.columns[other].is_integer || !is_whole(coefficient / own.value)))
            return false;
    }
    if (column.is_integer && (entries.size() > 2 || !is_whole(range.lower / own.value))) return false;
    if (entries.size() == 2 || column.size == 1) return true;
    const Range term = column.bounds.times(own.value);
    const bool is_implied_free = is_within(activity.room_for(term, range), term, activity.size);
    return is_implied_free && (column.size - 2) * (std::ssize(entries) - 2) <= 2;
}

void reduce_row(EditableModel& model, int row) {
    Range& range = model.rows[row].range;
    const std::vector<Entry>& entries = model.rows[row].entries;
    const Activity activity = model.activity(row);
    if (activity.misses(range)) {
        model.is_infeasible = true;
    } else if (entries.empty() || is_within(activity.range(), range, activity.size)) {
        model.remove_row(row);
    } else if (entries.size() == 1) {
        // The row was just found to be satisfiable in its own scale, so the column's scale must not say otherwise.
        const Range reached = activity.range();
        const Range wanted{std::min(range.lower, reached.upper), std::max(range.upper, reached.lower)};
        model.restrict(entries[0].index, wanted.times(1 / entries[0].value));
        model.remove_row(row);
    } else if (range.is_fixed()) {
        const Entry* best = nullptr;
        for (const Entry& entry : entries) {
            if (best != nullptr && model.columns[entry.index].size > model.columns[best->index].size) continue;
            if (can_substitute(model, row, entry, activity)) best = &entry;
        }
        if (best != nullptr) model.substitute(best->index, row);
    } else {
        if (is_within(activity.range(), Range::at_least(range.lower), activity.size)) range.lower = -infinity;
        if (is_within(activity.range(), Range::at_most(range.upper), activity.size)) range.upper = infinity;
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
    const Range needed =
        model.activity(lock.index).room_for(own.bounds.times(lock.value), tight).times(1 / lock.value);
    if (direction > 0 ? needed.upper > own.bounds.upper : needed.lower < own.bounds.lower) return;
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

void merge_parallel_rows(EditableModel& model) {
    std::vector<std::pair<std::uint64_t, int>> keyed;
    for (int i = 0; i < std::ssize(model.rows); ++i) {
        std::vector<Entry>& entries = model.rows[i].entries;
        if (entries.size() < 2) continue;
        std::ranges::sort(entries, {}, &Entry::index);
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
        const Range more = other.range.times(kept.entries[0].value / other.entries[0].value);
        const Range both{std::max(kept.range.lower, more.lower), std::min(kept.range.upper, more.upper)};
        if (both.width() < -1e-12 * (1 + std::abs(both.lower)))
            continue;  // The LP judges whether that is infeasible.
        kept.range = {std::min(both.lower, both.upper), both.upper};
        kept.has_changed = true;
        model.remove_row(keyed[k].second);
    }
}

}  // namespace

std::optional<Presolved> presolve(const Model& model, std::span<const Range> bounds, const RunControl& control) {
    EditableModel edited(model, bounds);
    for (int round = 0; round < 30 && !control.should_stop(); ++round) {
        const std::size_t before = edited.edits;
        for (int i = 0; i < model.row_count() && !edited.is_infeasible; ++i) {
            while (edited.rows[i].is_alive && std::exchange(edited.rows[i].has_changed, false))
                reduce_row(edited, i);
        }
        if (edited.is_infeasible) return std::nullopt;
        for (int j = 0; j < model.column_count(); ++j) {
            if (edited.columns[j].is_alive) reduce_column(edited, j);
        }
        if (edited.edits == before) merge_parallel_rows(edited);
        if (edited.edits == before) break;
    }
    auto [reduced, postsolve] = std::move(edited).finish();
    return Presolved{std::move(reduced), std::move(postsolve)};
}

}  // namespace nimby::mip
