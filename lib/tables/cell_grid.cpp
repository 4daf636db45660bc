#include "nimby/lib/tables/cell_grid.hpp"

#include <unordered_map>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/stopping.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/text/cell_number.hpp"

namespace nimby {
namespace {

class RecordGrid {
public:
    void add(const Json& record) {
        rows_.emplace_back();
        if (record.is_object()) return add_members("", record);
        for (const Json& item : record.items()) rows_.back().push_back(cell_of(item));
    }

    [[nodiscard]] bool has_header() const { return !columns_.empty(); }

    CellGrid grid() && {
        if (!has_header()) rows_.erase(rows_.begin());
        for (auto& row : rows_) row.resize(std::max(row.size(), columns_.size()));
        return std::move(rows_);
    }

private:
    static GridCell cell_of(const Json& value) {
        if (value.is_number()) return {value.decimal().text(), true};
        if (value.is_null()) return {};
        return {value.is_text() ? value.text() : value.dump()};
    }

    void add_members(const std::string& prefix, const Json& object) {
        for (const auto& [key, value] : object.members()) {
            if (value.is_object()) {
                add_members(prefix + key + '.', value);
                continue;
            }
            const auto [entry, is_new] = columns_.emplace(prefix + key, columns_.size());
            if (columns_.size() > limits::table_columns)
                refuse("the records have more keys than the limit of {}", limits::table_columns);
            if (is_new) rows_.front().push_back({entry->first});
            rows_.back().resize(std::max(rows_.back().size(), entry->second + 1));
            rows_.back()[entry->second] = cell_of(value);
        }
    }

    CellGrid rows_{1};  ///< The first is the header.
    std::unordered_map<std::string, std::size_t> columns_;
};

/// Under a header that the file does not have, row 8 of the table is record 7 of the file.
std::string by_record(std::string message, bool has_header) {
    const std::size_t at = message.starts_with("row ") ? 0 : message.find("from row ");
    if (at == std::string::npos) return message;
    const std::size_t start = message.find("row ", at);
    const std::size_t end = std::min(message.find_first_not_of("0123456789", start + 4), message.size());
    const auto row = parse_number(message.substr(start + 4, end - start - 4));
    return row ? message.replace(start, end - start, fmt::format("record {}", *row - (has_header ? 1 : 0)))
               : message;
}

void find_lists_of_objects(const Json& json, std::vector<const Json*>& found) {
    if (json.is_array() && !json.items().empty() && json.items()[0].is_object()) found.push_back(&json);
    if (!json.is_object()) return;
    // Open-data portals describe the columns in a list of their own.
    for (const auto& [key, value] : json.members()) {
        if (key != "fields" && key != "links") find_lists_of_objects(value, found);
    }
}

}  // namespace

PointSource read_grid(const CellGrid& rows, const TableOptions& options, Warnings& warnings,
                      const RowFilter& filter) {
    const auto may_have_comma_mark = [](const GridCell& cell) {
        const MarkEvidence evidence = cell.is_number ? MarkEvidence::none : mark_evidence(cell.text);
        return evidence == MarkEvidence::comma || evidence == MarkEvidence::ambiguous;
    };
    const bool hides_points = options.decimal_mark == ',' || std::ranges::any_of(rows, [&](const auto& row) {
                                  return std::ranges::any_of(row, may_have_comma_mark);
                              });
    std::string text;
    for (const std::vector<GridCell>& row : rows) {
        for (const GridCell& cell : row) {
            text += &cell == row.data() ? "\"" : "\t\"";
            for (const char letter :
                 cell.is_number&& hides_points ? without_point(cell.text) : printable(cell.text))
                text.append(letter == '"' ? 2 : 1, letter);
            text += '"';
        }
        text += '\n';
        heed_stop_now_and_then(static_cast<std::size_t>(&row - rows.data()));
    }
    return read_table(text, options, warnings, filter);
}

const Json* records_in(const Json& json) {
    if (json.is_array()) return &json;
    std::vector<const Json*> found;
    find_lists_of_objects(json, found);
    if (found.size() > 1)
        refuse("it is JSON with {} lists of records; save the one that is meant as a file of its own",
               found.size());
    return found.empty() ? nullptr : found[0];
}

PointSource read_records(const Json& records, const TableOptions& options, Warnings& warnings,
                         const RowFilter& filter) {
    RecordGrid grid;
    for (std::size_t k = 0; k < records.items().size(); ++k) {
        const Json& record = records.items()[k];
        if ((!record.is_object() && !record.is_array()) || record.is_object() != records.items()[0].is_object())
            refuse("record {}: the records must be all objects or all lists", k + 1);
        grid.add(record);
        heed_stop_now_and_then(k);
    }
    const bool has_header = grid.has_header();
    try {
        Warnings own;
        PointSource source = read_grid(std::move(grid).grid(), options, own, filter);
        for (const std::string& warning : own) warnings.push_back(by_record(warning, has_header));
        return source;
    } catch (const InputError& error) {
        throw InputError(by_record(error.what(), has_header));
    }
}

Json parse_json_or_lines(std::string_view text) {
    std::string_view rest = trim(text);
    const std::string_view first = trim(take_line(rest));
    if (!first.starts_with('{') || !first.ends_with('}') || !trim(rest).starts_with('{')) return Json::parse(text);
    Json::Array lines;
    for (std::size_t number = 1; !text.empty(); heed_stop_now_and_then(++number)) {
        const std::string_view line = trim(take_line(text));
        if (!line.empty())
            lines.push_back(in_context(fmt::format("line {}", number), [&] { return Json::parse(line); }));
    }
    return lines;
}

}  // namespace nimby
