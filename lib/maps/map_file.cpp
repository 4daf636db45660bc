#include "nimby/lib/maps/map_file.hpp"

#include "nimby/lib/maps/gdal.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/tables/column_roles.hpp"
#include "nimby/lib/tables/table.hpp"
#include "nimby/lib/text/cell_number.hpp"
#include "nimby/lib/text/json.hpp"

namespace nimby::maps {
namespace {

using Paths = std::span<const Features::Path>;

bool is_point(Paths paths) {
    return !paths.empty() && std::ranges::all_of(paths, [](const Features::Path& path) { return path.size == 1; });
}

bool has_location(Paths paths) {
    return !paths.empty();
}

bool has_area(Paths paths) {
    return std::ranges::find(paths, Features::Kind::shell, &Features::Path::kind) != paths.end();
}

template <class Test>
bool has_any(const RawLayer& layer, const Test& test) {
    for (std::uint32_t k = 0; k < layer.features.count; ++k) {
        if (test(layer.features.paths_of(k))) return true;
    }
    return false;
}

/// The fields that the options could refer to. What is wrong with them is said later, for the layers that count.
std::vector<bool> wanted_fields(const std::vector<std::string>& fields, const TableOptions& options) {
    ColumnRoles roles;
    try {
        Warnings ignored;
        add_attribute_roles(roles, fields, options, ignored);
    } catch (const InputError&) {
        roles = {};
    }
    std::vector<bool> wanted;
    for (std::size_t k = 0; k < fields.size(); ++k) {
        wanted.push_back(roles.name == k || std::ranges::find(roles.numbers, k) != roles.numbers.end() ||
                         std::ranges::find(roles.texts, k) != roles.texts.end() ||
                         mentions_field(options.where, fields[k]));
    }
    return wanted;
}

/// GDAL reads a feature with a misspelt type, but drops its weights and its name without a word.
void require_proper_features(std::string_view geojson) {
    Json json;
    try {
        json = Json::parse(geojson);
    } catch (const InputError&) {
        return;  // GDAL's JSON is more lenient than ours, and it has its own message.
    }
    const Json* features = json.is_object() ? json.find("features") : nullptr;
    for (std::size_t k = 0; features != nullptr && k < features->items().size(); ++k) {
        in_context(fmt::format("feature {}", k + 1), [&] {
            const std::string& type = features->items()[k].at("type").text();
            if (type != "Feature") refuse("its type is {}, not Feature", in_quotes(type));
        });
    }
}

std::vector<RawLayer> layers_of(const MapFile& file, const TableOptions& options, bool as_typed) {
    const VectorRequest request{file.layer, as_typed,
                                [&](const auto& fields) { return wanted_fields(fields, options); }};

    // GDAL takes JSON only in UTF-8, so any other is passed on as a copy.
    const FileContents contents = FileContents::read(file.path);
    const std::string ending = lowercase(std::filesystem::path(file.path).extension().string());
    if (ending != ".json" && ending != ".geojson" && !trim(contents.view().substr(0, 100)).starts_with('{'))
        return read_layers(file.path, request);
    const ScratchFolder scratch;
    const std::string copy = scratch.file("layer.geojson");
    const FileContents text = contents.decoded();
    write_file(copy, text.view());
    require_proper_features(text.view());
    return read_layers(copy, request);
}

bool is_kml(const MapFile& file) {
    return lowercase(file.path).ends_with(".kml") || lowercase(file.path).ends_with(".kmz");
}

/// The layers that hold the wanted kind of feature. Those of a KML file are only its folders, so they all count.
template <class IsWanted>
std::vector<RawLayer> choose(std::vector<RawLayer> layers, const MapFile& file, const IsWanted& is_wanted) {
    std::vector<std::string> names;
    for (const RawLayer& layer : layers) names.push_back(layer.name);
    if (!file.layer.empty() && std::ranges::find(names, file.layer) == names.end())
        throw InputError(unknown_name("layer", file.layer, names));
    std::erase_if(layers, [&](const RawLayer& layer) { return !has_any(layer, is_wanted); });
    if (layers.size() > 1 && !is_kml(file)) {
        refuse("it has several layers that could be meant ({}); name one after a colon, as in {}:{}",
               printable(join(names)), printable(std::filesystem::path(file.path).filename().string()),
               printable(layers[0].name));
    }
    return layers;
}

/// A sheet goes through the reader of tables, which knows about titles, headers and numbers typed as text.
PointSource read_sheet(const RawLayer& sheet, bool has_header, const TableOptions& options, Warnings& warnings) {
    std::string text;
    const auto add_row = [&](const std::vector<std::string>& cells) {
        for (const std::string& cell : cells) {
            text += &cell == cells.data() ? "\"" : "\t\"";
            for (const char letter : printable(cell)) text.append(letter == '"' ? 2 : 1, letter);
            text += '"';
        }
        text += '\n';
    };
    if (has_header) add_row(sheet.fields);
    for (std::size_t row = 0; row < sheet.features.count; ++row) {
        std::vector<std::string> cells;
        for (const std::vector<std::string>& column : sheet.cells) cells.push_back(column[row]);
        add_row(cells);
    }
    return read_table(text, options, warnings, filter_for(options.where));
}

/// Adds a row with the attributes of feature `k` and the geometry of `paths`.
void add_row(PointSource& source, const RawLayer& layer, std::uint32_t k, Paths paths, const ColumnRoles& roles) {
    DemandTable& table = source.table;
    source.shapes.start();
    for (const Features::Path& path : paths) source.shapes.add_path(layer.features.vertices_of(path), path.kind);
    table.x.push_back(layer.features.vertices[paths[0].first].x);
    table.y.push_back(layer.features.vertices[paths[0].first].y);
    table.name.push_back(roles.name ? layer.cells[*roles.name][k] : "");
    for (std::size_t column = 0; column < roles.texts.size(); ++column)
        source.texts[column].push_back(layer.cells[roles.texts[column]][k]);
    for (const Field field : all_fields) {
        const auto column = roles[field];
        if (!column) continue;
        const std::string& cell = layer.cells[*column][k];
        const auto value = parse_number(
            plain_spelling(cell, mark_evidence(cell) == MarkEvidence::comma ? ',' : '.').value_or(""));
        const std::string complaint = value          ? complaint_about(field, *value)
                                      : cell.empty() ? "is empty"
                                                     : "holds " + in_quotes(cell) + ", which is not a number";
        if (!complaint.empty()) refuse("feature {}: {} {}", k + 1, in_quotes(layer.fields[*column]), complaint);
        table.column(field).push_back(*value);
    }
}

/// The features that were read, and those that were not.
struct Tally {
    std::uint32_t features = 0;
    std::size_t not_points = 0;
    std::size_t not_located = 0;
};

void add_layer(PointSource& source, const RawLayer& layer, const TableOptions& options, Tally& tally,
               Warnings& warnings) {
    source.crs = layer.crs;
    ColumnRoles roles;
    add_attribute_roles(roles, layer.fields, options, warnings);
    source.texts.resize(roles.texts.size());
    const RowFilter filter = filter_for(options.where);
    const std::vector<bool> is_kept =
        filter ? filter(layer.fields, layer.features.count,
                        [&](std::size_t row, std::size_t column) { return layer.cells[column][row]; })
               : std::vector(layer.features.count, true);
    for (std::uint32_t k = 0; k < layer.features.count; ++k, ++tally.features) {
        if (!is_kept[k]) continue;
        const Paths paths = layer.features.paths_of(k);
        if (paths.empty()) {
            if (options.shapes != TableOptions::Shapes::prefer) refuse("feature {} has no location", k + 1);
            ++tally.not_located;
        } else if (is_point(paths)) {
            for (const Features::Path& point : paths) add_row(source, layer, k, {&point, 1}, roles);
        } else if (options.shapes == TableOptions::Shapes::refuse) {
            ++tally.not_points;
        } else {
            add_row(source, layer, k, paths, roles);
        }
        source.positions.resize(source.table.size(), tally.features);
    }
}

}  // namespace

MapFile MapFile::named(const std::string& argument) {
    const std::size_t colon = argument.rfind(':');
    std::error_code ignored;
    if (colon == std::string::npos || std::filesystem::exists(argument, ignored) ||
        !std::filesystem::is_regular_file(argument.substr(0, colon), ignored))
        return {argument, ""};
    return {argument.substr(0, colon), argument.substr(colon + 1)};
}

bool is_map_file(const std::string& path, std::string_view start) {
    const std::string ending = lowercase(std::filesystem::path(path).extension().string());
    if (std::ranges::count(words(".geojson .gpkg .shp .kml .kmz .xlsx"), ending) > 0) return true;
    start = trim(start.substr(0, 4096));
    const auto has = [&](std::string_view part) { return start.find(part) != std::string_view::npos; };
    return start.starts_with("SQLite format 3") ||
           (start.starts_with('{') && !has("\"columns\"") && (has("\"features\"") || has("\"coordinates\"")));
}

PointSource read_points(const MapFile& file, const TableOptions& options, Warnings& warnings) {
    std::vector<RawLayer> layers = layers_of(file, options, false);
    const auto any_layer = [&](const auto& test) {
        return std::ranges::any_of(layers, [&](const RawLayer& layer) { return has_any(layer, test); });
    };
    if (!any_layer(has_location)) {
        layers = choose(std::move(layers), file, [](Paths /*row*/) { return true; });
        if (layers.empty()) refuse("there are no points");
        return read_sheet(layers[0], !lowercase(file.path).ends_with(".xlsx"), options, warnings);
    }
    if (!(options.x + options.y + options.longitude + options.latitude).empty())
        refuse("a map's coordinates come from its geometry, not from columns");

    // Among several layers, one of points is the input, unless they are only the folders of one drawing.
    using Shapes = TableOptions::Shapes;
    const bool wants_points = options.shapes == Shapes::refuse ||
                              (options.shapes == Shapes::take && any_layer(is_point) && !is_kml(file));
    PointSource source;
    Tally tally;
    for (const RawLayer& layer : choose(std::move(layers), file, wants_points ? is_point : has_location))
        add_layer(source, layer, options, tally, warnings);
    if (source.table.size() == 0) refuse("there are no points, only lines or areas; load_problem takes those");
    if (tally.not_points > 0)
        warnings.push_back(fmt::format("{} other than points left out", counted(tally.not_points, "feature")));
    if (tally.not_located > 0)
        warnings.push_back(fmt::format("{} without a location left out", counted(tally.not_located, "feature")));
    if (source.shapes.are_points()) source.shapes = {};
    if (source.table.size() == tally.features && tally.not_located + tally.not_points == 0 &&
        options.where.empty())
        source.positions.clear();
    return source;
}

MapFeatures read_geometry(const MapFile& file, bool prefers_areas, bool as_typed) {
    std::vector<RawLayer> layers = layers_of(file, {.reads_weights = false}, as_typed);
    const bool takes_areas = prefers_areas && std::ranges::any_of(layers, [](const RawLayer& layer) {
                                 return layer.features.has_areas();
                             });
    const auto is_wanted = takes_areas ? has_area : has_location;
    MapFeatures found;
    for (const RawLayer& layer : choose(std::move(layers), file, is_wanted)) {
        found.crs = layer.crs;
        std::vector<std::uint32_t> kept;
        for (std::uint32_t k = 0; k < layer.features.count; ++k) {
            if (is_wanted(layer.features.paths_of(k))) kept.push_back(k);
        }
        found.features.append(layer.features.only(kept));
    }
    if (found.features.count == 0) refuse("it has no geometry");
    return found;
}

}  // namespace nimby::maps
