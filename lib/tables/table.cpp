#include "nimby/lib/tables/table.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <charconv>
#include <numeric>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/large_array.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/parallel.hpp"
#include "nimby/lib/support/stopping.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/tables/records.hpp"
#include "nimby/lib/tables/table_layout.hpp"
#include "nimby/lib/text/cell_number.hpp"
#include "nimby/lib/text/wkt.hpp"

namespace nimby {
namespace {

/// Reads a run of whole rows into a table of its own.
class RowReader {
public:
    RowReader(std::string_view text, const TableLayout& layout, const TableOptions& options)
        : text_(text),
          layout_(&layout),
          keep_long_numbers_(options.keep_long_numbers),
          takes_shapes_(options.shapes != TableOptions::Shapes::refuse),
          plan_(layout.header.size()) {
        for (const Field field : all_fields) {
            const auto column = layout.roles[field];
            if (column || field == Field::x || field == Field::y) fields_.push_back(field);
            if (!column) continue;
            has_shortcut_ = has_shortcut_ && !plan_[*column].field && column != layout.roles.name;
            plan_[*column] = {field, layout.decimal_marks.at(static_cast<std::size_t>(field))};
        }
        has_shortcut_ = has_shortcut_ && !keep_long_numbers_ && !layout.roles.geometry &&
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

    void read(std::size_t position, std::size_t end) {
        for (std::size_t steps = 0; position < end; heed_stop_now_and_then(++steps)) {
            if (text_[position] == '\n' || text_[position] == '\r') {
                ++position;
            } else if (!has_shortcut_ || !read_clean_row(position)) {
                position = read_any_row(position);
            }
        }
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
    std::optional<std::size_t> first_short_row;
    std::optional<std::size_t> first_marked_row;  ///< One that starts like a comment and reads like a point.

private:
    struct ColumnPlan {
        std::optional<Field> field;
        char decimal_mark = '.';
    };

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
                double& value = value_of(*field);
                const auto parsed = fast_float::from_chars_advanced(
                    at, end, value, fast_float::parse_options(fast_float::chars_format::general, mark));
                const bool is_coordinate = *field == Field::x || *field == Field::y;
                if (parsed.ec != std::errc() ||
                    !(is_coordinate ? limits::is_coordinate(value) : limits::is_weight(value))) {
                    return false;
                }
                at = parsed.ptr;
                continue;
            }
            const char* start = at;
            while (at != end && *at != delimiter && static_cast<unsigned char>(*at) >= ' ' && *at != '"') ++at;
            if (at == start && delimiter == ' ') return false;
            if (column == layout_->roles.name) name = {start, at};
        }
        if (at != end && *at != '\n' && *at != '\r') return false;
        commit();
        if (layout_->roles.name) table.name.emplace_back(trim(name));
        position = static_cast<std::size_t>(at - text_.data()) + 1;
        return true;
    }

    std::size_t read_any_row(std::size_t position) {
        std::size_t next = 0;
        try {
            next = read_record(text_, position, layout_->delimiter, record_);
            if (!holds_a_row()) return next;
            parse_record();
        } catch (const InputError& error) {
            if (record_.comment && next != 0) return next;
            refuse("row {}: {}", line_number(text_, position), error.what());
        }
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
        for (const Field field : fields_) {
            const auto column = layout_->roles[field];
            if (!column) continue;
            const char mark = layout_->decimal_marks.at(static_cast<std::size_t>(field));
            const std::string_view text = cell(*column);
            const auto spelling = plain_spelling(text, mark);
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
        if (column >= record_.cells.size() || record_.cells[column].raw.empty()) {
            refuse("{} is empty", layout_->describe(column));
        }
        return record_.cells[column].raw;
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
    bool has_shortcut_ = true;
    std::vector<ColumnPlan> plan_;
    std::vector<Field> fields_;
    std::array<double, all_fields.size()> values_{};
    Record record_;
    Features geometry_;
};

/// Offsets that cut the rows into runs for the threads. With quotes about, a line end may be inside a cell.
std::vector<std::size_t> cut_into_runs(std::string_view text, std::size_t start, const TableOptions& options,
                                       bool is_plain) {
    std::vector<std::size_t> cuts{start};
    const auto runs = std::min(static_cast<std::size_t>(options.threads), (text.size() - start) >> 20U);
    if (runs > 1 && is_plain && !options.keep_long_numbers && text.find('"', start) == std::string_view::npos) {
        for (std::size_t run = 1; run < runs; ++run) {
            cuts.push_back(
                std::min(text.find_first_of("\r\n", start + (text.size() - start) / runs * run), text.size()));
        }
    }
    cuts.push_back(text.size());
    return cuts;
}

/// A little more than the number of rows in `rows`, judged by its start.
std::size_t estimate_rows(std::string_view rows) {
    const std::string_view sample = rows.substr(0, 65536);
    const auto lines = static_cast<double>(line_number(sample, sample.size()));
    const double estimate =
        1.05 * lines * static_cast<double>(rows.size()) / static_cast<double>(sample.size() + 1);
    return std::min(static_cast<std::size_t>(estimate), rows.size() / 4) + 16;
}

/// Leaves out a last row that adds up the others: one with a label that says so, or whose coordinates are the
/// sums.
void drop_total_row(DemandTable& table, Warnings& warnings) {
    if (table.size() < 3) return;
    const std::string label = table.name.empty() ? "" : lowercase(table.name.back());
    const bool is_labelled =
        label == "total" || label == "totals" || label == "grand total" || label == "sum" || label == "total:";
    const auto is_sum = [](const std::vector<double>& column) {
        return column.back() != 0 &&
               std::abs(std::reduce(column.begin(), column.end() - 1) / column.back() - 1) < 1e-9;
    };
    if (!is_labelled) {
        if (table.size() > 4 && is_sum(table.x) && is_sum(table.y))
            warnings.emplace_back("the last row is the sum of the others, but was read as a point");
        return;
    }
    warnings.push_back(
        fmt::format("the last row, {}, was taken as a total and left out", in_quotes(table.name.back())));
    table.name.pop_back();
    for (const Field field : all_fields) {
        table.long_numbers.erase({field, table.name.size()});
        if (!table.column(field).empty()) table.column(field).pop_back();
    }
}

}  // namespace

PointSource read_table(std::string_view text, const TableOptions& options, Warnings& warnings,
                       const RowFilter& filter) {
    const TableLayout layout = find_layout(text, options, warnings);
    const std::vector<std::size_t> cuts = cut_into_runs(
        text, layout.data_offset, options, !filter && !layout.roles.geometry && layout.roles.texts.empty());
    std::vector<RowReader> readers(cuts.size() - 1, RowReader(text, layout, options));
    std::vector<std::string> errors(readers.size());
    parallel_for(readers.size(), options.threads, [&](std::size_t run) {
        // A reader of its own keeps each thread off the cache lines of the others. The first takes in all the
        // rest.
        RowReader reader = readers[run];
        reader.reserve(estimate_rows(text.substr(cuts[run], run == 0 ? text.size() : cuts[run + 1] - cuts[run])));
        try {
            filter ? reader.read_filtered(cuts[run], filter) : reader.read(cuts[run], cuts[run + 1]);
        } catch (const InputError& error) {
            errors[run] = error.what();
        }
        readers[run] = std::move(reader);
    });
    RowReader& all = readers.front();
    for (std::size_t run = 0; run < readers.size(); ++run) {
        if (!errors[run].empty()) throw InputError(errors[run]);
        if (run == 0) continue;
        DemandTable more = std::move(readers[run].table);
        parallel_for(all_fields.size(), options.threads, [&](std::size_t k) {
            std::vector<double>& column = all.table.column(all_fields.at(k));
            const std::vector<double>& rest = more.column(all_fields.at(k));
            column.insert(column.end(), rest.begin(), rest.end());
        });
        std::ranges::move(more.name, std::back_inserter(all.table.name));
        if (!all.first_short_row) all.first_short_row = readers[run].first_short_row;
        if (!all.first_marked_row) all.first_marked_row = readers[run].first_marked_row;
    }
    if (all.first_short_row) {
        warnings.push_back(fmt::format("row {} has fewer cells than the header; the last ones were taken as empty",
                                       line_number(text, *all.first_short_row)));
    }
    if (all.first_marked_row) {
        warnings.push_back(fmt::format("row {} starts like a comment, but is a full row and was read as a point",
                                       line_number(text, *all.first_marked_row)));
    }
    if (all.shapes.are_points()) all.shapes = {};
    if (all.shapes.count == 0) drop_total_row(all.table, warnings);
    for (std::vector<std::string>& column : all.texts) column.resize(all.table.size());
    if (filter) all.positions.resize(all.table.size());
    PointSource source{std::move(all.table),
                       layout.roles.geographic ? longitude_and_latitude : "",
                       false,
                       std::move(all.shapes),
                       std::move(all.texts),
                       std::move(all.positions)};
    if (layout.roles.geometry) guess_crs_of_wkt(source, text.substr(layout.data_offset));
    return source;
}

void guess_crs_of_wkt(PointSource& source, std::string_view text) {
    const std::string start = lowercase(text.substr(0, 65536));
    if (const std::size_t at = start.find("srid="); at != std::string::npos) {
        source.crs = "EPSG:" + start.substr(at + 5, start.find(';', at) - at - 5);
        return;
    }
    Box bounds = bounding_box(source.shapes.vertices);
    for (std::size_t i = 0; i < source.table.size(); ++i)
        bounds.include(Point{source.table.x[i], source.table.y[i]});
    source.is_crs_guessed = Box{{-180, -90}, {180, 90}}.contains(bounds);
    constexpr double widest_map = 30;
    const auto is_fine = [](Point vertex) { return std::abs(std::remainder(vertex.x, 1e-3)) > 1e-9; };
    const bool looks_surveyed =
        bounds.longer_side() <= widest_map && std::ranges::any_of(source.shapes.vertices, is_fine);
    if (source.is_crs_guessed && (!source.has_shapes() || looks_surveyed)) source.crs = longitude_and_latitude;
}

std::string to_csv(const DemandTable& table) {
    std::vector<Field> fields;
    std::ranges::copy_if(all_fields, std::back_inserter(fields),
                         [&](Field field) { return !table.column(field).empty(); });
    std::string text = table.name.empty() ? "" : "name,";
    for (const Field field : fields) text.append(name_of(field)).push_back(field == fields.back() ? '\n' : ',');
    std::array<char, 400> digits{};
    for (std::size_t row = 0; row < table.size(); ++row) {
        if (!table.name.empty()) text += csv_cell(table.name[row]) + ',';
        for (const Field field : fields) {
            text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), table.column(field)[row],
                                                     std::chars_format::fixed)
                                           .ptr);
            text += field == fields.back() ? '\n' : ',';
        }
    }
    return text;
}

}  // namespace nimby
