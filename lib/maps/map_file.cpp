#include "nimby/lib/maps/map_file.hpp"

#include "nimby/lib/maps/gdal.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/tables/cell_number.hpp"
#include "nimby/lib/tables/column_roles.hpp"
#include "nimby/lib/tables/table.hpp"
#include "nimby/lib/text/json.hpp"
#include "nimby/lib/text/wkt.hpp"

namespace nimby::maps {
namespace {

bool is_point(const RawLayer::Feature& feature) {
    return feature.geometry.starts_with("POINT") || feature.geometry.starts_with("MULTIPOINT");
}

bool has_geometry(const RawLayer::Feature& feature) {
    return !feature.geometry.empty();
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

std::vector<RawLayer> layers_of(const MapFile& file) {
    // GDAL takes JSON only in UTF-8, so any other is passed on as a copy.
    const FileContents contents = FileContents::read(file.path);
    const std::string ending = lowercase(std::filesystem::path(file.path).extension().string());
    if (ending != ".json" && ending != ".geojson" && !trim(contents.view().substr(0, 100)).starts_with('{'))
        return read_layers(file.path);
    const ScratchFolder scratch;
    const std::string copy = scratch.file("layer.geojson");
    const FileContents text = contents.decoded();
    write_file(copy, text.view());
    require_proper_features(text.view());
    return read_layers(copy);
}

/// The layers that hold the wanted kind of feature. Those of a KML file are only its folders, so they all count.
template <class IsWanted>
std::vector<RawLayer> choose(std::vector<RawLayer> layers, const MapFile& file, const IsWanted& is_wanted) {
    std::vector<std::string> names;
    for (const RawLayer& layer : layers) names.push_back(layer.name);
    if (!file.layer.empty() && std::ranges::find(names, file.layer) == names.end())
        throw InputError(unknown_name("layer", file.layer, names));
    std::erase_if(layers, [&](const RawLayer& layer) {
        return (!file.layer.empty() && layer.name != file.layer) ||
               std::ranges::none_of(layer.features, is_wanted);
    });
    if (layers.size() > 1 && !lowercase(file.path).ends_with(".kml") && !lowercase(file.path).ends_with(".kmz")) {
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
    for (const RawLayer::Feature& row : sheet.features) add_row(row.values);
    return read_table(text, options, warnings);
}

void add_feature(DemandTable& table, const RawLayer::Feature& feature, const ColumnRoles& roles,
                 const std::vector<std::string>& fields) {
    for (const auto& point : parse_wkt(feature.geometry).lines) {
        table.x.push_back(point.at(0).x.value);
        table.y.push_back(point.at(0).y.value);
        table.name.push_back(roles.name ? feature.values[*roles.name] : "");
        for (const Field field : all_fields) {
            const auto column = roles[field];
            if (!column) continue;
            const std::string& cell = feature.values[*column];
            const auto value = parse_number(
                plain_spelling(cell, mark_evidence(cell) == MarkEvidence::comma ? ',' : '.').value_or(""));
            if (!value)
                refuse("{} {}", in_quotes(fields[*column]),
                       cell.empty() ? "is empty" : "holds " + in_quotes(cell) + ", which is not a number");
            if (const auto complaint = complaint_about(field, *value); !complaint.empty())
                refuse("{} {}", in_quotes(fields[*column]), complaint);
            table.column(field).push_back(*value);
        }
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
    std::vector<RawLayer> layers = layers_of(file);
    if (std::ranges::none_of(
            layers, [](const RawLayer& layer) { return std::ranges::any_of(layer.features, has_geometry); })) {
        layers = choose(std::move(layers), file, [](const RawLayer::Feature& /*row*/) { return true; });
        if (layers.empty()) refuse("there are no points");
        return read_sheet(layers[0], !lowercase(file.path).ends_with(".xlsx"), options, warnings);
    }
    if (!(options.x + options.y + options.longitude + options.latitude).empty())
        refuse("a map's coordinates come from its geometry, not from columns");
    PointSource source;
    std::size_t others = 0;
    for (const RawLayer& layer : choose(std::move(layers), file, is_point)) {
        source.crs = layer.crs;
        ColumnRoles roles;
        add_attribute_roles(roles, layer.fields, options, warnings);
        for (std::size_t k = 0; k < layer.features.size(); ++k) {
            const RawLayer::Feature& feature = layer.features[k];
            if (!has_geometry(feature)) refuse("feature {} has no location", k + 1);
            if (is_point(feature))
                in_context(fmt::format("feature {}", k + 1),
                           [&] { add_feature(source.table, feature, roles, layer.fields); });
            others += is_point(feature) ? 0 : 1;
        }
    }
    if (source.table.size() == 0)
        refuse("there are no points, only lines or areas; those can be given to --region or --forbid");
    if (others > 0) warnings.push_back(fmt::format("{} other than points left out", counted(others, "feature")));
    return source;
}

MapShape read_shape(const MapFile& file, bool prefers_areas) {
    std::vector<RawLayer> layers = layers_of(file);
    const auto is_area = [](const RawLayer::Feature& feature) {
        return feature.geometry.find("POLYGON") != std::string::npos;
    };
    const bool takes_areas = prefers_areas && std::ranges::any_of(layers, [&](const RawLayer& layer) {
                                 return (file.layer.empty() || layer.name == file.layer) &&
                                        std::ranges::any_of(layer.features, is_area);
                             });
    const auto is_wanted = [&](const RawLayer::Feature& feature) {
        return takes_areas ? is_area(feature) : has_geometry(feature);
    };
    MapShape found;
    for (const RawLayer& layer : choose(std::move(layers), file, is_wanted)) {
        found.crs = layer.crs;
        for (std::size_t k = 0; k < layer.features.size(); ++k) {
            if (is_wanted(layer.features[k]))
                found.shape.append(in_context(fmt::format("feature {}", k + 1),
                                              [&] { return parse_wkt(layer.features[k].geometry); }));
        }
    }
    if (found.shape.polygons.empty() && found.shape.lines.empty()) refuse("it has no geometry");
    return found;
}

}  // namespace nimby::maps
