#include <algorithm>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/tables/records.hpp"
#include "nimby/lib/tables/table_layout.hpp"
#include "nimby/lib/text/cell_number.hpp"

namespace nimby {
namespace {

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
        refuse(
            "{} may have a decimal comma or a thousands separator; say which with --decimal comma or --decimal "
            "point",
            place);
    }
    const char mark = others == 0 ? shown : others;
    warnings.push_back(fmt::format("{} was read as {}; if that is wrong, use --decimal {}", place,
                                   plain_spelling(cell, mark).value_or(""), mark == '.' ? "comma" : "point"));
    return mark;
}

}  // namespace

void find_decimal_marks(TableLayout& layout, std::string_view text, const TableOptions& options,
                        Warnings& warnings) {
    const std::string_view rows = text.substr(layout.data_offset);
    const bool may_hold_commas = rows.find(layout.delimiter == ',' ? '"' : ',') != std::string_view::npos;
    if (options.decimal_mark != 0 || (!may_hold_commas && layout.delimiter != ';')) {
        layout.decimal_marks.fill(options.decimal_mark == 0 ? '.' : options.decimal_mark);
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
}

}  // namespace nimby
