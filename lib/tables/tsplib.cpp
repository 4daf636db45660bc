#include "nimby/lib/tables/tsplib.hpp"

#include <cmath>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {
namespace {

/// The lower-case keyword of a line, and what follows its colon.
std::pair<std::string, std::string_view> entry_of(std::string_view line) {
    const std::size_t colon = std::min(line.find(':'), line.size());
    return {lowercase(trim(line.substr(0, colon))), trim(line.substr(std::min(colon + 1, line.size())))};
}

void add_node(DemandTable& table, std::string_view line, bool keep_long_numbers) {
    const auto cells = words(line);
    if (cells.size() != 3)
        refuse("a node needs its number and two coordinates, but there are {}", counted(cells.size(), "value"));
    const std::size_t row = table.size();
    for (const Field field : {Field::x, Field::y}) {
        const std::string_view text = cells[field == Field::x ? 1 : 2];
        const auto value = parse_number(text);
        if (!value) refuse("{} is not a number", in_quotes(text));
        if (const auto complaint = complaint_about(field, *value); !complaint.empty())
            refuse("{} {}", name_of(field), complaint);
        table.column(field).push_back(*value);
        if (keep_long_numbers && outgrows_double(text)) table.long_numbers[{field, row}] = text;
    }
    table.name.push_back("node " + std::string(cells[0]));
}

void convert_degrees_and_minutes(DemandTable& table) {
    std::swap(table.x, table.y);
    table.long_numbers.clear();
    for (auto* column : {&table.x, &table.y}) {
        for (double& angle : *column) angle = std::trunc(angle) + (angle - std::trunc(angle)) * 100 / 60;
    }
}

}  // namespace

bool is_tsplib(std::string_view text) {
    text = text.substr(0, 65536);
    while (!text.empty()) {
        const std::string_view line = take_line(text);
        if (line.size() > 200) continue;
        const auto [keyword, value] = entry_of(line);
        if (keyword == "node_coord_section" || (keyword == "edge_weight_type" && !value.empty())) return true;
    }
    return false;
}

PointSource read_tsplib(std::string_view text, bool keep_long_numbers) {
    PointSource source;
    std::optional<double> dimension;
    bool in_nodes = false;
    std::size_t row = 0;
    try {
        while (!text.empty()) {
            ++row;
            const std::string_view line = trim(take_line(text));
            if (line.empty() || line.starts_with('#')) continue;
            if (in_nodes && line[0] >= '0' && line[0] <= '9') {
                add_node(source.table, line, keep_long_numbers);
                continue;
            }
            const auto [keyword, value] = entry_of(line);
            if (keyword == "eof") break;
            if (keyword.ends_with("_section")) {
                in_nodes = source.table.size() == 0 &&
                           (keyword == "node_coord_section" || keyword == "display_data_section");
            } else if (in_nodes && line.find(':') == std::string_view::npos) {
                refuse("{} is not a node", in_quotes(line));
            }
            if (keyword == "dimension") dimension = require_number(value);
            if (keyword == "edge_weight_type")
                source.crs = lowercase(value) == "geo" ? longitude_and_latitude : "";
        }
    } catch (const InputError& error) {
        refuse("row {}: {}", row, error.what());
    }
    if (source.table.size() == 0) refuse("there are no points: this TSPLIB file has no coordinates");
    if (dimension && *dimension != static_cast<double>(source.table.size())) {
        refuse("DIMENSION is {} but there are {}; the file may have been cut short", *dimension,
               counted(source.table.size(), "node"));
    }
    if (!source.crs.empty()) convert_degrees_and_minutes(source.table);
    return source;
}

}  // namespace nimby
