#include "nimby/lib/tables/table.hpp"

#include <algorithm>
#include <charconv>
#include <numeric>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/parallel.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/tables/records.hpp"
#include "nimby/lib/tables/row_reader.hpp"
#include "nimby/lib/tables/table_layout.hpp"
#include "nimby/lib/text/wkt.hpp"

namespace nimby {
namespace {

using detail::RowReader;

/// A last row is the sum of those above it if it agrees with that to this share.
constexpr double typed_sum_rounding = 1e-9;
/// Surveyed degrees have more than three decimals. Below 360, reading a decimal moves it by far less than
/// `decimal_rounding`.
constexpr double third_decimal = 1e-3;
constexpr double decimal_rounding = 1e-9;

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
               std::abs(std::reduce(column.begin(), column.end() - 1) / column.back() - 1) < typed_sum_rounding;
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
        text, layout.data_offset, options,
        !filter && !layout.roles.geometry && layout.roles.texts.empty() && !options.skips_incomplete);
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
    if (all.first_stray_quote) {
        warnings.push_back(fmt::format("row {} has a lone quote, which was taken as text",
                                       line_number(text, *all.first_stray_quote)));
    }
    if (all.first_incomplete_row) {
        const std::size_t first = line_number(text, *all.first_incomplete_row);
        if (all.table.size() == 0) refuse("every row from row {} on lacks a coordinate or a weight", first);
        warnings.push_back(fmt::format("{} left out for lack of a coordinate or a weight, from row {} on",
                                       counted(all.incomplete_rows, "row"), first));
    }
    if (all.shapes.are_points()) all.shapes = {};
    if (all.shapes.count == 0) drop_total_row(all.table, warnings);
    for (std::vector<std::string>& column : all.texts) column.resize(all.table.size());
    if (!all.positions.empty()) all.positions.resize(all.table.size());
    PointSource source{std::move(all.table),    "", false, std::move(all.shapes), std::move(all.texts),
                       std::move(all.positions)};
    settle_coordinates(source, layout.roles,
                       layout.names_with_units.empty() ? layout.header : layout.names_with_units, warnings);
    if (layout.roles.geometry) guess_crs_of_wkt(source, text.substr(layout.data_offset));
    return source;
}

void guess_crs_of_wkt(PointSource& source, std::string_view text) {
    source.crs = crs_of_wkt(text);
    if (!source.crs.empty()) return;
    Box bounds = bounding_box(source.shapes.vertices);
    for (std::size_t i = 0; i < source.table.size(); ++i)
        bounds.include(Point{source.table.x[i], source.table.y[i]});
    source.is_crs_guessed = Box{{-180, -90}, {180, 90}}.contains(bounds);
    constexpr double widest_map = 30;
    const auto is_fine = [](Point vertex) {
        return std::abs(std::remainder(vertex.x, third_decimal)) > decimal_rounding;
    };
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
