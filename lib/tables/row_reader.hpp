#pragma once

#include <fast_float/fast_float.h>

#include <algorithm>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/large_array.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/stopping.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/tables/column_names.hpp"
#include "nimby/lib/tables/records.hpp"
#include "nimby/lib/tables/table.hpp"
#include "nimby/lib/tables/table_layout.hpp"
#include "nimby/lib/text/angle.hpp"
#include "nimby/lib/text/cell_number.hpp"
#include "nimby/lib/text/wkt.hpp"

namespace nimby::detail {

/// Reads a run of whole rows into a table of its own.
class RowReader {
public:
    RowReader(std::string_view text, const TableLayout& layout, const TableOptions& options)
        : text_(text),
          layout_(&layout),
          keep_long_numbers_(options.keep_long_numbers),
          takes_shapes_(options.shapes != TableOptions::Shapes::refuse),
          skips_incomplete_(options.skips_incomplete),
          plan_(layout.header.size()) {
        for (const Field field : all_fields) {
            const auto column = layout.roles[field];
            if (column || field == Field::x || field == Field::y) fields_.push_back(field);
            if (!column) continue;
            has_shortcut_ = has_shortcut_ && !plan_[*column].field && column != layout.roles.name;
            plan_[*column] = {field, layout.decimal_marks.at(static_cast<std::size_t>(field))};
        }
        has_shortcut_ = has_shortcut_ && !keep_long_numbers_ && !layout.roles.geometry && !layout.roles.pair &&
                        layout.roles.texts.empty() && (layout.delimiter != ',' || options.decimal_mark != ',');
        texts.resize(layout.roles.texts.size());
    }

    void reserve(std::size_t rows) {
        for (const Field field : fields_) {
            table.column(field).reserve(rows);
            prefer_huge_pages(table.column(field).data(), rows * sizeof(double));
        }
        if (layout_->roles.name) table.name.reserve(rows);
    }

    /// Most of the time of reading is spent in this loop, so all that a clean row needs is inlined into it.
    [[gnu::flatten]] void read(std::size_t position, std::size_t end) {
        for (std::size_t steps = 0; position < end; heed_stop_now_and_then(++steps)) {
            if (text_[position] == '\n' || text_[position] == '\r') {
                ++position;
            } else if (!has_shortcut_ || !read_clean_row(position)) {
                position = read_any_row(position);
            }
        }
        number_the_rows();
    }

    /// Reads only the rows from `position` on that pass the filter. The others may hold anything.
    void read_filtered(std::size_t position, const RowFilter& filter) {
        std::vector<Record> rows;
        while (position < text_.size()) {
            position = read_record(text_, position, layout_->delimiter, record_);
            if (holds_a_row()) rows.push_back(record_);
            heed_stop_now_and_then(rows.size());
        }
        const std::vector<bool> is_kept =
            filter(layout_->header, rows.size(), [&](std::size_t row, std::size_t column) {
                return column < rows[row].cells.size() ? rows[row].cells[column].text() : "";
            });
        for (std::uint32_t row = 0; row < rows.size(); ++row) {
            if (is_kept[row]) read_any_row(rows[row].offset);
            positions.resize(table.size(), row);
        }
    }

    DemandTable table;
    Features shapes;
    std::vector<std::vector<std::string>> texts;
    std::vector<std::uint32_t> positions;
    std::size_t incomplete_rows = 0;
    std::optional<std::size_t> first_incomplete_row;
    std::optional<std::size_t> first_stray_quote;
    std::optional<std::size_t> first_short_row;
    std::optional<std::size_t> first_marked_row;  ///< One that starts like a comment and reads like a point.

private:
    /// A row lacks a value that is needed.
    struct Incomplete : InputError {
        using InputError::InputError;
    };

    /// Gives the rows that were read since the last call their positions, once any row is left out.
    void number_the_rows() {
        while (skips_incomplete_ && positions.size() < table.size())
            positions.push_back(static_cast<std::uint32_t>(positions.size() + incomplete_rows));
    }

    struct ColumnPlan {
        std::optional<Field> field;
        char decimal_mark = '.';
    };

    /// Moves `at` past a valid number, or returns false and leaves it.
    bool read_number(const char*& at, const char* end, Field field, char mark) {
        double& value = value_of(field);
        const auto parsed = fast_float::from_chars_advanced(
            at, end, value, fast_float::parse_options(fast_float::chars_format::general, mark));
        const bool is_coordinate = field == Field::x || field == Field::y;
        if (parsed.ec != std::errc() || !(is_coordinate ? limits::is_coordinate(value) : limits::is_weight(value)))
            return false;
        at = parsed.ptr;
        return true;
    }

    static bool skip_quote(const char*& at, const char* end) {
        if (at == end || *at != '"') return false;
        ++at;
        return true;
    }

    bool read_quoted_number(const char*& at, const char* end, Field field, char mark) {
        return skip_quote(at, end) && read_number(at, end, field, mark) && skip_quote(at, end);
    }

    /// Takes a row of plain, valid numbers in one pass. For anything else it changes nothing and returns false.
    bool read_clean_row(std::size_t& position) {
        const char* at = text_.data() + position;
        const char* const end = text_.data() + text_.size();
        if (*at == '#' || *at == '%' || *at == '/') return false;
        const char delimiter = layout_->delimiter;
        std::string_view name;
        for (std::size_t column = 0; column < plan_.size(); ++column) {
            if (column > 0) {
                if (at == end || *at != delimiter) return false;
                ++at;
            }
            if (const auto [field, mark] = plan_[column]; field) {
                if (!read_number(at, end, *field, mark) && !read_quoted_number(at, end, *field, mark))
                    return false;
                continue;
            }
            const bool is_quoted = skip_quote(at, end);
            const char* start = at;
            while (at != end && (is_quoted || *at != delimiter) && static_cast<unsigned char>(*at) >= ' ' &&
                   *at != '"')
                ++at;
            if (at == start && delimiter == ' ') return false;
            if (column == layout_->roles.name) name = {start, at};
            if (is_quoted && !skip_quote(at, end)) return false;
        }
        if (at != end && *at != '\n' && *at != '\r') return false;
        commit();
        if (layout_->roles.name) table.name.emplace_back(trim(name));
        position = static_cast<std::size_t>(at - text_.data()) + 1;
        return true;
    }

    [[gnu::noinline]] std::size_t read_any_row(std::size_t position) {
        std::size_t next = 0;
        try {
            next = read_record(text_, position, layout_->delimiter, record_);
            if (!holds_a_row()) return next;
            parse_record();
        } catch (const Incomplete& error) {
            if (record_.comment) return next;
            if (!skips_incomplete_)
                refuse("row {}: {}; --skip-incomplete leaves such rows out", line_number(text_, position),
                       error.what());
            number_the_rows();
            if (incomplete_rows++ == 0) first_incomplete_row = position;
            return next;
        } catch (const InputError& error) {
            if (record_.comment && next != 0) return next;
            refuse("row {}: {}", line_number(text_, position), error.what());
        }
        if (record_.stray_quote && !first_stray_quote) first_stray_quote = position;
        if (record_.comment && !first_marked_row) first_marked_row = position;
        if (record_.cells.size() < plan_.size() && !first_short_row) first_short_row = position;
        commit();
        const auto text_in = [&](std::size_t column) {
            return column < record_.cells.size() ? record_.cells[column].text() : "";
        };
        if (const auto column = layout_->roles.name) table.name.push_back(text_in(*column));
        for (std::size_t k = 0; k < texts.size(); ++k) texts[k].push_back(text_in(layout_->roles.texts[k]));
        if (layout_->roles.geometry && takes_shapes_) shapes.append(geometry_);
        return next;
    }

    [[nodiscard]] bool holds_a_row() const {
        return record_.filled_width() > 0 && !repeats_header() &&
               (!record_.comment || record_.cells.size() == plan_.size());
    }

    [[nodiscard]] bool repeats_header() const {
        return record_.filled_width() == plan_.size() &&
               std::equal(layout_->header.begin(), layout_->header.end(), record_.cells.begin(),
                          [](const std::string& name, const Record::Cell& cell) { return name == cell.raw; });
    }

    void parse_record() {
        if (record_.open_quote) refuse("a quote is opened and not closed");
        const std::size_t width = record_.filled_width();
        require_all_values();
        if (width > plan_.size() || (width < plan_.size() && layout_->delimiter == ' ')) {
            refuse("it has {} but the table has {}{}", counted(width, "cell"), counted(plan_.size(), "column"),
                   width > plan_.size() ? fmt::format("; a cell that holds {} needs quotes",
                                                      in_quotes(std::string{layout_->delimiter}))
                                        : "");
        }
        if (const auto column = layout_->roles.geometry) {
            const std::string_view text = cell(*column);
            const auto point = in_context(layout_->describe(*column), [&] { return parse_geometry(text); });
            take(Field::x, *column, point.x.text());
            take(Field::y, *column, point.y.text());
        }
        if (const auto column = layout_->roles.pair) parse_pair(*column);
        for (const Field field : fields_) {
            const auto column = layout_->roles[field];
            if (!column) continue;
            const char mark = layout_->decimal_marks.at(static_cast<std::size_t>(field));
            const std::string_view text = cell(*column);
            const auto spelling = plain_spelling(text, mark);
            if (!spelling && field <= Field::y && layout_->roles.geographic && !looks_numeric(text)) {
                if (const auto angle = parse_angle(text)) {
                    take_angle(field, *column, *angle);
                    continue;
                }
            }
            if (!spelling) {
                refuse("{} holds {}, {}", layout_->describe(*column), in_quotes(text),
                       looks_numeric(text) ? fmt::format("but its decimal mark is '{}'", mark)
                                           : "which is not a number");
            }
            take(field, *column, *spelling);
        }
    }

    /// Returns its first vertex.
    BasicPoint<Decimal> parse_geometry(std::string_view text) {
        if (!takes_shapes_) return parse_wkt_point(text);
        const Shape shape = parse_wkt(text);
        if (shape.polygons.empty() && shape.lines.empty()) refuse("{} has no location", in_quotes(text));
        geometry_ = Features::of(shape);
        return shape.polygons.empty() ? shape.lines[0][0] : shape.polygons[0][0][0];
    }

    [[nodiscard]] std::string_view cell(std::size_t column) const {
        return column < record_.cells.size() ? record_.cells[column].raw : "";
    }

    void require_all_values() const {
        const auto require = [&](const ColumnRoles::Column& column) {
            if (!column) return;
            const std::string_view text = cell(*column);
            const bool is_empty_shape =
                column == layout_->roles.geometry && text.find('(') == std::string_view::npos && is_wkt(text);
            if (!is_missing(text) && !is_empty_shape) return;
            throw Incomplete(text.empty()
                                 ? layout_->describe(*column) + " is empty"
                                 : fmt::format("{} holds {}, which is {}", layout_->describe(*column),
                                               in_quotes(text), is_empty_shape ? "no location" : "not a number"));
        };
        // A row that is too wide, or has fewer cells between spaces, has its values in the wrong columns.
        if (record_.filled_width() > plan_.size() ||
            (layout_->delimiter == ' ' && record_.filled_width() < plan_.size() && !skips_incomplete_))
            return;
        require(layout_->roles.geometry);
        require(layout_->roles.pair);
        std::ranges::for_each(layout_->roles.numbers, require);
    }

    void parse_pair(std::size_t column) {
        const auto pair = parse_coordinate_pair(cell(column));
        if (!pair)
            refuse("{} holds {}, which is not two coordinates", layout_->describe(column),
                   in_quotes(cell(column)));
        const auto& [first, second] = *pair;
        const bool has_y_first = first.hemisphere == 0 ? layout_->roles.has_y_first : first.is_latitude();
        take_angle(Field::x, column, has_y_first ? second : first);
        take_angle(Field::y, column, has_y_first ? first : second);
    }

    void take_angle(Field field, std::size_t column, Angle angle) {
        if (field == Field::x ? angle.is_latitude() : angle.is_longitude())
            refuse("{} holds {}, which is a {}", layout_->describe(column), in_quotes(cell(column)),
                   field == Field::x ? "latitude" : "longitude");
        if (angle.hemisphere == 'O') {
            const char meaning = meaning_of_o(layout_->header[column]);
            if (meaning == 0)
                refuse("{} holds {}, but O is east in German and west in Spanish; write E or W",
                       layout_->describe(column), in_quotes(cell(column)));
            if (meaning == 'W') angle.degrees = -angle.degrees;
        }
        take(field, column, fmt::format("{}", angle.degrees));
    }

    void take(Field field, std::size_t column, const std::string& spelling) {
        const double value = parse_number(spelling).value_or(NAN);
        if (const std::string complaint = complaint_about(field, value); !complaint.empty()) {
            refuse("{} {}", layout_->describe(column), complaint);
        }
        value_of(field) = value;
        if (!keep_long_numbers_) return;
        table.long_numbers.erase({field, table.size()});
        if (outgrows_double(spelling)) table.long_numbers[{field, table.size()}] = spelling;
    }

    double& value_of(Field field) { return values_[static_cast<std::size_t>(field)]; }

    void commit() {
        table.x.push_back(value_of(Field::x));
        table.y.push_back(value_of(Field::y));
        for (const Field field : std::span(fields_).subspan(2)) table.column(field).push_back(value_of(field));
    }

    std::string_view text_;
    const TableLayout* layout_;
    bool keep_long_numbers_;
    bool takes_shapes_;
    bool skips_incomplete_;
    bool has_shortcut_ = true;
    std::vector<ColumnPlan> plan_;
    std::vector<Field> fields_;
    std::array<double, all_fields.size()> values_{};
    Record record_;
    Features geometry_;
};

}  // namespace nimby::detail
