#include "nimby/lib/tables/records.hpp"

#include <algorithm>
#include <array>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/text/cell_number.hpp"

namespace nimby {
namespace {

bool starts_comment(std::string_view line) {
    // A spreadsheet's error value is a faulty cell, which must be reported.
    constexpr std::array errors{"#N/A",  "#DIV/0!", "#VALUE!", "#REF!", "#NAME?",
                                "#NUM!", "#NULL!",  "#SPILL!", "#CALC!"};
    if (line.starts_with('#'))
        return std::ranges::none_of(errors, [&](const char* error) { return line.starts_with(error); });
    return line.starts_with('%') || line.starts_with("//") || line.starts_with("```");
}

class Splitter {
public:
    Splitter(std::string_view text, std::size_t position, char delimiter)
        : text_(text), position_(position), delimiter_(delimiter) {}

    /// Whether a quote was opened that its own line does not close.
    bool has_long_quote = false;

    std::size_t split(Record& record) {
        record.cells.clear();
        record.offset = position_;
        record.open_quote = record.stray_quote = false;
        skip_padding();
        const std::string_view rest = text_.substr(position_);
        record.comment = starts_comment(rest);
        for (;;) {
            if (record.cells.size() == limits::table_columns) {
                refuse("a row has more cells than the limit of {}", limits::table_columns);
            }
            if (!take_quoted(record)) take_plain(record);
            if (delimiter_ == ' ') skip_padding();
            if (at_line_end()) return std::min(position_ + 1, text_.size());
            if (delimiter_ != ' ') ++position_;
            skip_padding();
        }
    }

private:
    [[nodiscard]] bool at_line_end() const {
        return position_ >= text_.size() || text_[position_] == '\n' || text_[position_] == '\r';
    }
    [[nodiscard]] bool at_cell_end() const {
        return at_line_end() || text_[position_] == delimiter_ || (delimiter_ == ' ' && text_[position_] == '\t');
    }
    void skip_padding() {
        while (!at_line_end() && (text_[position_] == ' ' || (text_[position_] == '\t' && delimiter_ != '\t'))) {
            ++position_;
        }
    }

    void take_plain(Record& record) {
        const std::size_t start = position_;
        while (!at_cell_end()) ++position_;
        record.cells.push_back({trim(text_.substr(start, position_ - start)), false});
    }

    bool take_quoted(Record& record) {
        if (at_line_end() || text_[position_] != '"') return false;
        const std::size_t start = position_;
        std::size_t close = text_.find('"', start + 1);
        while (close != std::string_view::npos && text_.substr(close).starts_with("\"\"")) {
            close = text_.find('"', close + 2);
        }
        const std::string_view inside = text_.substr(start + 1, close - start - 1);
        const bool on_one_line =
            close != std::string_view::npos && inside.find_first_of("\r\n") == std::string_view::npos;
        has_long_quote = has_long_quote || !on_one_line;
        if (close != std::string_view::npos && (on_one_line || !record.comment)) {
            position_ = close + 1;
            if (delimiter_ != ' ') skip_padding();
            if (at_cell_end()) {
                record.cells.push_back({trim(inside), true});
                return true;
            }
        }
        // A quote that closes in mid-cell is part of the text, as in "Old" Town.
        record.open_quote = record.open_quote || !on_one_line;
        position_ = start;
        return false;
    }

    std::string_view text_;
    std::size_t position_;
    char delimiter_;
};

/// The line at `position` as a record of its own, and where it ends.
std::size_t split_line(std::string_view text, std::size_t position, char delimiter, Record& record) {
    const std::size_t end = std::min(text.find_first_of("\r\n", position), text.size());
    Splitter(text.substr(0, end), position, delimiter).split(record);
    return end;
}

/// Whether two lines have the same number of cells, and numbers in two of the same columns.
bool are_alike(const Record& one, const Record& other) {
    if (one.cells.size() != other.cells.size()) return false;
    std::size_t numbers = 0;
    for (std::size_t k = 0; k < one.cells.size(); ++k)
        numbers += looks_numeric(one.cells[k].raw) && looks_numeric(other.cells[k].raw) ? 1 : 0;
    return numbers >= 2;
}

/// Tab-separated files are often written with no quoting at all. A line with a lone quote is then a whole row: it
/// looks like the next line, and is as wide as one that lies outside the quotes, which `closed` follows.
bool is_whole_row(std::string_view text, const Record& line, std::size_t end, std::size_t closed, char delimiter) {
    Record other;
    const auto split_from = [&](std::size_t position) {
        position = text.find_first_not_of("\r\n", position);
        if (position != std::string_view::npos) split_line(text, position, delimiter, other);
        return position != std::string_view::npos;
    };
    if (split_from(end) && !are_alike(line, other) && closed > end + 1) return false;
    const std::size_t before = text.substr(0, line.offset).find_last_not_of("\r\n");
    const auto is_as_wide = [&](std::size_t position) {
        const auto has_quote = [](const Record::Cell& cell) {
            return !cell.quoted && cell.raw.find('"') != std::string_view::npos;
        };
        return split_from(position) && other.cells.size() == line.cells.size() &&
               std::ranges::none_of(other.cells, has_quote);
    };
    return (before != std::string_view::npos && is_as_wide(text.find_last_of("\r\n", before) + 1)) ||
           is_as_wide(closed);
}

}  // namespace

std::string Record::Cell::text() const {
    std::string plain;
    for (std::size_t i = 0; i < raw.size(); ++i) {
        plain += raw[i];
        if (quoted && raw[i] == '"') ++i;
    }
    return plain;
}

std::size_t Record::filled_width() const {
    std::size_t width = cells.size();
    while (width > 0 && cells[width - 1].raw.empty()) --width;
    return width;
}

std::size_t read_record(std::string_view text, std::size_t position, char delimiter, Record& record) {
    Splitter splitter(text, position, delimiter);
    const std::size_t next = splitter.split(record);
    // With other delimiters, a quote that is never closed means that the file was cut short.
    if (!splitter.has_long_quote || record.comment || (record.open_quote && delimiter != '\t')) return next;
    Record line;
    const std::size_t end = split_line(text, position, delimiter, line);
    if (!is_whole_row(text, line, end, next, delimiter)) return next;
    record = std::move(line);
    record.open_quote = false;
    record.stray_quote = true;
    return std::min(end + 1, text.size());
}

std::string csv_cell(std::string_view text) {
    const std::string_view start = trim(text);
    const bool is_formula = start.find_first_of("=+-@") == 0 && !parse_number(start);
    if (!is_formula && text.find_first_of(",;\"\r\n\t#") == std::string_view::npos) return std::string(text);
    std::string cell = is_formula ? "\"'" : "\"";
    for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
    return cell + '"';
}

}  // namespace nimby
