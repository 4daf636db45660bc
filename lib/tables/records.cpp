#include "nimby/lib/tables/records.hpp"

#include <algorithm>
#include <array>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"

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

    std::size_t split(Record& record) {
        record.cells.clear();
        record.offset = position_;
        record.open_quote = false;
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
    return Splitter(text, position, delimiter).split(record);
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
