#include <algorithm>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/tables/records.hpp"
#include "nimby/lib/tables/table_layout.hpp"
#include "nimby/lib/text/cell_number.hpp"

namespace nimby {
namespace {

constexpr const char* say_which =
    "may have a decimal comma or a thousands separator; say which with --decimal comma or --decimal point";

struct ColumnEvidence {
    std::size_t column = 0;
    char* mark = nullptr;
    std::string_view ambiguous_cell;
};

void gather(std::vector<ColumnEvidence>& columns, const TableLayout& layout, std::string_view text) {
    Record record;
    const auto undecided = [](const ColumnEvidence& evidence) { return *evidence.mark == 0; };
    for (std::size_t position = layout.data_offset;
         position < text.size() && std::ranges::any_of(columns, undecided);) {
        position = read_record(text, position, layout.delimiter, record);
        for (ColumnEvidence& evidence : columns) {
            if (record.comment || *evidence.mark != 0 || evidence.column >= record.cells.size()) continue;
            const std::string_view cell = record.cells[evidence.column].raw;
            const MarkEvidence found = mark_evidence(cell);
            if (found == MarkEvidence::point) *evidence.mark = '.';
            if (found == MarkEvidence::comma) *evidence.mark = ',';
            if (found == MarkEvidence::ambiguous && evidence.ambiguous_cell.empty())
                evidence.ambiguous_cell = cell;
        }
    }
}

/// The mark for a column all of whose cells, like 1,234, can be read both ways. `others` is the mark that the
/// other columns agree on, or 0.
char settle(const ColumnEvidence& evidence, char others, const TableLayout& layout, std::string_view text,
            Warnings& warnings) {
    const std::string_view cell = evidence.ambiguous_cell;
    const char shown = cell.find(',') == std::string_view::npos ? '.' : ',';
    if (shown == others || (shown == '.' && others == 0 && layout.delimiter != ';')) return shown;
    const std::string place =
        fmt::format("row {}, {}: {}", line_number(text, static_cast<std::size_t>(cell.data() - text.data())),
                    layout.describe(evidence.column), in_quotes(cell));
    if (others == 0 && layout.delimiter != ';') {
        refuse("{} {}", place, say_which);
    }
    const char mark = others == 0 ? shown : others;
    warnings.push_back(fmt::format("{} was read as {}; if that is wrong, use --decimal {}", place,
                                   plain_spelling(cell, mark).value_or(""), mark == '.' ? "comma" : "point"));
    return mark;
}

/// Weights such as 12.000 and 3.500 beside 850 are more likely people than thousandths.
void warn_of_dotted_thousands(const TableLayout& layout, std::string_view text, Warnings& warnings) {
    constexpr int sampled_rows = 200;
    for (const Field field : {Field::weight, Field::protection, Field::service_weight}) {
        const auto column = layout.roles[field];
        std::string_view dotted;
        bool has_whole_number = false;
        bool is_settled = !column;
        Record record;
        std::size_t position = layout.data_offset;
        for (int row = 0; row < sampled_rows && position < text.size() && column && !is_settled; ++row) {
            position = read_record(text, position, layout.delimiter, record);
            if (record.comment || *column >= record.cells.size()) continue;
            const std::string_view cell = record.cells[*column].raw;
            const MarkEvidence found = mark_evidence(cell);
            is_settled = found == MarkEvidence::point || found == MarkEvidence::comma;
            has_whole_number = has_whole_number || (found == MarkEvidence::none && cell.size() == 3);
            if (found == MarkEvidence::ambiguous && cell.find('.') != std::string_view::npos) dotted = cell;
        }
        if (!column || is_settled || !has_whole_number || dotted.empty()) continue;
        warnings.push_back(
            fmt::format("{}: {} was read with a decimal point; if the point groups thousands, remove it",
                        layout.describe(*column), in_quotes(dotted)));
    }
}

/// Whether the first row settles that every column has a decimal point, which spares a search of the whole file.
bool starts_with_decimal_points(const TableLayout& layout, std::string_view rows) {
    if (rows.empty()) return false;
    Record first;
    read_record(rows, 0, layout.delimiter, first);
    return !first.comment && std::ranges::all_of(layout.roles.numbers, [&](const ColumnRoles::Column& column) {
        return !column ||
               (*column < first.cells.size() && mark_evidence(first.cells[*column].raw) == MarkEvidence::point);
    });
}

}  // namespace

char decimal_mark_of(std::span<const std::string> cells, char given, std::string_view column, Warnings& warnings) {
    if (given != 0) return given;
    std::string_view ambiguous;
    for (const std::string& cell : cells) {
        const MarkEvidence found = mark_evidence(cell);
        if (found == MarkEvidence::point || found == MarkEvidence::comma)
            return found == MarkEvidence::point ? '.' : ',';
        if (found == MarkEvidence::ambiguous && ambiguous.find(',') == std::string_view::npos) ambiguous = cell;
    }
    if (ambiguous.find(',') != std::string_view::npos)
        refuse("{}: {} {}", in_quotes(column), in_quotes(ambiguous), say_which);
    if (!ambiguous.empty())
        warnings.push_back(
            fmt::format("{}: {} was read with a decimal point; if that is wrong, use --decimal comma",
                        in_quotes(column), in_quotes(ambiguous)));
    return '.';
}

void find_decimal_marks(TableLayout& layout, std::string_view text, const TableOptions& options,
                        Warnings& warnings) {
    const std::string_view rows = text.substr(layout.data_offset);
    const bool may_hold_commas = !starts_with_decimal_points(layout, rows) &&
                                 rows.find(layout.delimiter == ',' ? '"' : ',') != std::string_view::npos;
    if (options.decimal_mark != 0 || (!may_hold_commas && layout.delimiter != ';')) {
        layout.decimal_marks.fill(options.decimal_mark == 0 ? '.' : options.decimal_mark);
        if (options.decimal_mark == 0) warn_of_dotted_thousands(layout, text, warnings);
        return;
    }
    std::vector<ColumnEvidence> columns;
    for (std::size_t field = 0; field < all_fields.size(); ++field) {
        if (const auto column = layout.roles.numbers.at(field))
            columns.push_back({*column, &layout.decimal_marks.at(field), {}});
    }
    gather(columns, layout, text);
    const auto uses = [&](char mark) {
        return std::ranges::find(layout.decimal_marks, mark) != layout.decimal_marks.end();
    };
    char agreed = 0;
    if (uses('.') != uses(',')) agreed = uses('.') ? '.' : ',';
    for (const ColumnEvidence& evidence : columns) {
        if (*evidence.mark != 0) continue;
        *evidence.mark = evidence.ambiguous_cell.empty() ? '.' : settle(evidence, agreed, layout, text, warnings);
    }
    if (agreed != ',' && (agreed == '.' || layout.delimiter != ';'))
        warn_of_dotted_thousands(layout, text, warnings);
}

}  // namespace nimby
