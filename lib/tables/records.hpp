#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace nimby {

/// One row of a delimited text file.
struct Record {
    struct Cell {
        std::string_view raw;  ///< Trimmed, and without its enclosing quotes.
        bool quoted = false;

        /// With doubled quotes undone.
        [[nodiscard]] std::string text() const;
    };

    std::vector<Cell> cells;
    std::size_t offset = 0;  ///< Where it starts in the text.
    bool comment = false;    ///< It starts with #, % or //.
    bool open_quote = false;
    bool stray_quote = false;  ///< A quote was taken as text, because the line is a whole row without it.

    /// The number of cells up to the last that is not empty.
    [[nodiscard]] std::size_t filled_width() const;
};

/// Splits the record at `position` and returns where the next one starts. A space as `delimiter` stands for any
/// run of spaces and tabs. A quoted cell may hold delimiters and line ends, but a quote that would swallow whole
/// rows is text.
std::size_t read_record(std::string_view text, std::size_t position, char delimiter, Record& record);

/// `text` as one cell of a CSV file. Text that a spreadsheet would run as a formula gets an apostrophe in front.
std::string csv_cell(std::string_view text);

}  // namespace nimby
