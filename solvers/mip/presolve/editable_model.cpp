#include "nimby/solvers/mip/presolve/editable_model.hpp"
#include "nimby/solvers/mip/tolerances.hpp"

namespace nimby::mip {
namespace {

/// A row's side that is below this share of all that was subtracted from it has cancelled to zero.
constexpr double side_cancellation = 2 * epsilon;

/// Where a column's entry is in a row, or would be.
std::vector<Entry>::iterator place_in(std::vector<Entry>& entries, int column) {
    return std::ranges::lower_bound(entries, column, {}, &Entry::index);
}

}  // namespace

void EditableModel::Row::subtract(double constant) {
    range = range.plus(-constant);
    subtracted += std::abs(constant);
    for (double* side : {&range.lower, &range.upper}) {
        if (std::abs(*side) <= side_cancellation * subtracted) *side = 0;
    }
}

EditableModel::EditableModel(const Model& model, std::span<const Range> bounds, Arithmetic arithmetic)
    : is_careful(arithmetic == Arithmetic::careful),
      costs(cost_sizes(model)),
      rows(model.rows.size()),
      columns(model.columns.size()),
      offset_(model.offset) {
    postsolve_.column_count = model.column_count();
    for (int j = 0; j < model.column_count(); ++j) {
        static_cast<lp::Column&>(columns[j]) = model.columns[j];
        columns[j].bounds = bounds[j];
        if (bounds[j].is_fixed()) fix(j, bounds[j].lower);
        if (columns[j].is_alive && columns[j].is_integer) is_linear = false;
    }
    for (int i = 0; i < model.row_count(); ++i) {
        rows[i].range = model.rows[i];
        rows[i].entries.reserve(model.matrix[i].size());
        for (const auto& [j, coefficient] : model.matrix[i]) {
            if (columns[j].is_alive) {
                if (columns[j].rows.empty()) columns[j].rows.reserve(4);
                rows[i].entries.push_back({j, coefficient});
                columns[j].rows.push_back(i);
                ++columns[j].size;
            } else {
                rows[i].subtract(coefficient * bounds[j].lower);
            }
        }
        if (!std::ranges::is_sorted(rows[i].entries, {}, &Entry::index))
            std::ranges::sort(rows[i].entries, {}, &Entry::index);
    }
}

const std::vector<Entry>& EditableModel::entries_of(int column) {
    found_.clear();
    std::vector<int>& listed = columns[column].rows;
    if (!std::ranges::is_sorted(listed)) std::ranges::sort(listed);
    for (const int row : listed) {
        const auto entry = place_in(rows[row].entries, column);
        if (entry != rows[row].entries.end() && entry->index == column &&
            (found_.empty() || found_.back().index != row))
            found_.push_back({row, entry->value});
    }
    work += listed.size();
    listed.resize(found_.size());
    std::ranges::transform(found_, listed.begin(), &Entry::index);
    return found_;
}

void EditableModel::remove_row(int row) {
    for (const Entry& entry : rows[row].entries) --columns[entry.index].size;
    rows[row].entries.clear();
    rows[row].is_alive = false;
    ++edits;
}

void EditableModel::restrict(int column, Range range) {
    Range& bounds = columns[column].bounds;
    if (columns[column].is_integer) {
        range = {std::ceil(range.lower - integrality_tolerance), std::floor(range.upper + integrality_tolerance)};
    }
    const Range old = bounds;
    bounds = {std::max(range.lower, old.lower), std::min(range.upper, old.upper)};
    if (bounds.lower > bounds.upper) {
        is_infeasible =
            is_infeasible ||
            -bounds.width() > tolerances::feasibility + tolerances::activity_rounding * std::abs(bounds.upper);
        bounds = Range::exactly(std::min(std::max(bounds.upper, old.lower), old.upper));
    }
    if (bounds == old || columns[column].size > 100) return;
    for (const int row : columns[column].rows) rows[row].has_changed = true;
}

void EditableModel::fix(int column, double value) {
    replace(column, value, {});
}

void EditableModel::add_term(int row, Entry term) {
    std::vector<Entry>& entries = rows[row].entries;
    const auto found = place_in(entries, term.index);
    if (found == entries.end() || found->index != term.index) {
        entries.insert(found, term);
        columns[term.index].rows.push_back(row);
        ++columns[term.index].size;
        return;
    }
    // Thousands of terms that cancel, as in the sum of all distances, leave more than one rounding error.
    const double rounding = std::max(tolerances::cancellation, epsilon * ++rows[row].additions);
    if (found->value += term.value; std::abs(found->value) <= rounding * std::abs(term.value)) {
        entries.erase(found);
        --columns[term.index].size;
    }
}

void EditableModel::replace(int column, double constant, std::span<const Entry> terms) {
    for (const auto& [row, coefficient] : entries_of(column)) {
        rows[row].entries.erase(place_in(rows[row].entries, column));
        rows[row].subtract(coefficient * constant);
        rows[row].has_changed = true;
        for (const Entry& term : terms) add_term(row, {term.index, coefficient * term.value});
    }
    offset_ += columns[column].cost * constant;
    for (const Entry& term : terms) {
        columns[term.index].cost += columns[column].cost * term.value;
        postsolve_.terms.add(term.index, term.value);
    }
    postsolve_.terms.end_line();
    postsolve_.removed.push_back({column, constant});
    columns[column].is_alive = false;
    ++edits;
}

void EditableModel::substitute(int column, int row) {
    std::vector<Entry>& entries = rows[row].entries;
    const auto own = place_in(entries, column);
    const double pivot = own->value;
    entries.erase(own);
    std::vector<Entry> terms = entries;
    for (Entry& term : terms) term.value /= -pivot;
    const double side = rows[row].range.lower;
    rows[row].range = columns[column].bounds.times(-pivot).plus(side);
    rows[row].has_changed = true;
    replace(column, side / pivot, terms);
}

std::pair<Model, Postsolve> EditableModel::finish() && {
    Model model;
    model.offset = offset_;
    std::vector<int> renamed(columns.size());
    for (int j = 0; j < std::ssize(columns); ++j) {
        if (!columns[j].is_alive) continue;
        renamed[j] = model.add_column(columns[j]);
        postsolve_.kept.push_back(j);
    }
    for (Row& row : rows) {
        if (!row.is_alive) continue;
        for (Entry& entry : row.entries) entry.index = renamed[entry.index];
        model.add_row(row.entries, row.range);
    }
    return {std::move(model), std::move(postsolve_)};
}

}  // namespace nimby::mip
