#include "nimby/lib/maps/map_file.hpp"

#include "nimby/lib/maps/map_layers.hpp"
#include "nimby/lib/maps/xml_census.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/tables/cell_grid.hpp"
#include "nimby/lib/tables/column_roles.hpp"
#include "nimby/lib/tables/table_layout.hpp"
#include "nimby/lib/text/cell_number.hpp"
#include "nimby/lib/text/folding.hpp"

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

/// The one layer that holds the wanted kind of feature, or null.
template <class IsWanted>
RawLayer* choose(std::vector<RawLayer>& layers, const MapFile& file, const IsWanted& is_wanted,
                 Warnings& warnings) {
    std::vector<std::string> names;
    std::vector<std::string> others;
    std::vector<RawLayer*> found;
    for (RawLayer& layer : layers) {
        names.push_back(layer.name);
        if (has_any(layer, is_wanted)) {
            found.push_back(&layer);
        } else if (has_any(layer, has_location)) {
            others.push_back(layer.name);
        }
    }
    if (found.size() > 1) {
        refuse("it has several layers that could be meant ({}); name one after a colon, as in {}:{}",
               printable(join(names)), printable(file.shown_name()), printable(found[0]->name));
    }
    for (const RawLayer& layer : layers) {
        if (layer.error.empty()) continue;
        if (found.empty()) refuse("its layer {} cannot be read: {}", in_quotes(layer.name), layer.error);
        warnings.push_back(
            fmt::format("its layer {} cannot be read, and was left out: {}", in_quotes(layer.name), layer.error));
    }
    if (!found.empty() && !others.empty())
        warnings.push_back(
            fmt::format("only its layer {} was read, and not {}; a colon after the file's name chooses a layer",
                        in_quotes(found[0]->name), printable(join(others))));
    return found.empty() ? nullptr : found[0];
}

/// GDAL gives a column of a sheet one type, so it is the workbook's own texts that tell text from numbers.
std::set<std::string> texts_like_numbers(const std::string& workbook) {
    std::set<std::string> texts;
    for (const ZipMember& member : members_of_zip(workbook)) {
        if (member.name.ends_with(".xml")) add_texts_like_numbers(read_from_zip(workbook, member), texts);
    }
    return texts;
}

/// A layer without any geometry. `texts` is null unless it is the sheet of a workbook.
CellGrid grid_of(RawLayer& sheet, const std::set<std::string>* texts) {
    CellGrid rows(texts == nullptr ? 1 : 0);
    for (std::size_t k = 0; texts == nullptr && k < sheet.fields.size(); ++k) rows[0].push_back({sheet.fields[k]});
    for (std::size_t row = 0; row < sheet.features.count; ++row) {
        rows.emplace_back();
        for (std::size_t k = 0; k < sheet.cells.size(); ++k) {
            std::string& cell = sheet.cells[k][row];
            const bool is_number =
                parse_number(cell) && (texts == nullptr ? sheet.holds_numbers[k] : !texts->contains(cell));
            rows.back().push_back({std::move(cell), is_number});
        }
    }
    return rows;
}

/// Makes a row of each feature of a layer, or of each point of a multipoint.
class RowMaker {
public:
    RowMaker(const RawLayer& layer, const TableOptions& options, Warnings& warnings)
        : layer_(&layer), options_(&options) {
        source_.crs = layer.crs;
        add_attribute_roles(roles_, layer.fields, options, warnings);
        source_.texts.resize(roles_.texts.size());
        for (const Field field : all_fields) {
            const auto column = roles_[field];
            marks_.push_back(!column || layer.holds_numbers[*column]
                                 ? '.'
                                 : decimal_mark_of(layer.cells[*column], options.decimal_mark,
                                                   layer.fields[*column], warnings));
        }
    }

    PointSource read(Warnings& warnings) && {
        const RawLayer& layer = *layer_;
        const RowFilter filter = filter_for(options_->where);
        const std::vector<bool> is_kept =
            filter ? filter(layer.fields, layer.features.count,
                            [&](std::size_t row, std::size_t column) { return layer.cells[column][row]; })
                   : std::vector(layer.features.count, true);
        for (std::uint32_t k = 0; k < layer.features.count; ++k) {
            if (is_kept[k]) add_feature(k);
            source_.positions.resize(source_.table.size(), k);
        }
        if (source_.table.size() == 0 && incomplete_ > 0) refuse("every feature lacks a location or a weight");
        if (source_.table.size() == 0)
            refuse("there are no points, only lines or areas; load_problem takes those");
        if (not_points_ > 0)
            warnings.push_back(fmt::format("{} other than points left out", counted(not_points_, "feature")));
        if (incomplete_ > 0)
            warnings.push_back(fmt::format("{} without a location{} left out", counted(incomplete_, "feature"),
                                           options_->skips_incomplete ? " or a weight" : ""));
        if (source_.shapes.are_points()) source_.shapes = {};
        if (source_.table.size() == layer.features.count && incomplete_ + not_points_ == 0 && !filter)
            source_.positions.clear();
        return std::move(source_);
    }

private:
    void add_feature(std::uint32_t k) {
        const Paths paths = layer_->features.paths_of(k);
        if (!paths.empty() && !is_point(paths) && options_->shapes == TableOptions::Shapes::refuse) {
            ++not_points_;
        } else if (const std::string lack = lack_of(k); !lack.empty()) {
            if (!options_->skips_incomplete &&
                (!paths.empty() || options_->shapes != TableOptions::Shapes::prefer))
                refuse("feature {}{}; --skip-incomplete leaves such features out", k + 1, lack);
            ++incomplete_;
        } else if (is_point(paths)) {
            for (const Features::Path& point : paths) add_row(k, {&point, 1});
        } else {
            add_row(k, paths);
        }
    }

    /// What a feature lacks, as the end of a sentence.
    [[nodiscard]] std::string lack_of(std::uint32_t k) const {
        if (layer_->features.paths_of(k).empty()) return " has no location";
        for (const ColumnRoles::Column& column : roles_.numbers) {
            if (column && is_missing(layer_->cells[*column][k]))
                return fmt::format(": {} is empty", in_quotes(layer_->fields[*column]));
        }
        return {};
    }

    void add_row(std::uint32_t k, Paths paths) {
        const RawLayer& layer = *layer_;
        DemandTable& table = source_.table;
        source_.shapes.start();
        for (const Features::Path& path : paths)
            source_.shapes.add_path(layer.features.vertices_of(path), path.kind);
        table.x.push_back(layer.features.vertices[paths[0].first].x);
        table.y.push_back(layer.features.vertices[paths[0].first].y);
        table.name.push_back(roles_.name ? layer.cells[*roles_.name][k] : "");
        for (std::size_t column = 0; column < roles_.texts.size(); ++column) {
            std::string& cell = source_.texts[column].emplace_back(layer.cells[roles_.texts[column]][k]);
            if (layer.holds_numbers[roles_.texts[column]]) cell = without_point(cell);
        }
        for (const Field field : all_fields) {
            const auto column = roles_[field];
            if (!column) continue;
            const std::string& cell = layer.cells[*column][k];
            const char mark = marks_[static_cast<std::size_t>(field)];
            const auto value = parse_number(plain_spelling(cell, mark).value_or(""));
            const std::string complaint =
                value ? complaint_about(field, *value)
                      : fmt::format("holds {}, {}", in_quotes(cell),
                                    looks_numeric(cell) ? fmt::format("but its decimal mark is '{}'", mark)
                                                        : "which is not a number");
            if (!value || !complaint.empty())
                refuse("feature {}: {} {}", k + 1, in_quotes(layer.fields[*column]), complaint);
            table.column(field).push_back(*value);
        }
    }

    const RawLayer* layer_;
    const TableOptions* options_;
    ColumnRoles roles_;
    std::string marks_;  ///< The decimal mark of each Field.
    PointSource source_;
    std::size_t not_points_ = 0;
    std::size_t incomplete_ = 0;
};

}  // namespace

MapFile MapFile::named(const std::string& argument) {
    const std::size_t colon = argument.rfind(':');
    std::error_code ignored;
    if (colon == std::string::npos || std::filesystem::exists(argument, ignored) ||
        !std::filesystem::is_regular_file(argument.substr(0, colon), ignored))
        return {argument, ""};
    return {argument.substr(0, colon), argument.substr(colon + 1)};
}

std::string MapFile::shown_name() const {
    return given_name.empty() ? std::filesystem::path(path).filename().string() : given_name;
}

std::string map_ending(const std::string& path, std::string_view start) {
    std::string ending = ending_of(path);
    if (ending == ".topojson") return ".geojson";
    if (is_among(ending, ".geojson .gpkg .shp .kml .gpx .fgb .xlsx")) return ending;
    if (start.starts_with("SQLite format 3")) return ".gpkg";
    if (start.starts_with("fgb\x03")) return ".fgb";
    start = trim(start.substr(0, 4096));
    const auto has = [&](std::string_view part) { return start.find(part) != std::string_view::npos; };
    if (start.starts_with('<') && (has("<kml") || has("<gpx"))) return has("<kml") ? ".kml" : ".gpx";
    return start.starts_with('{') && !has("\"columns\"") && (has("\"features\"") || has("\"Topology\""))
               ? ".geojson"
               : "";
}

PointSource read_points(const MapFile& file, const TableOptions& options, Warnings& warnings) {
    const bool is_workbook = ending_of(file.path) == ".xlsx";
    const std::set<std::string> texts = is_workbook ? texts_like_numbers(file.path) : std::set<std::string>();
    MapLayers found = read_map_layers(file, options, false, warnings);
    const auto any_layer = [&](const auto& test) {
        return std::ranges::any_of(found.layers, [&](const RawLayer& layer) { return has_any(layer, test); });
    };
    if (!any_layer(has_location)) {
        RawLayer* sheet = choose(found.layers, file, [](Paths /*row*/) { return true; }, warnings);
        if (sheet == nullptr) refuse("there are no points");
        return read_grid(grid_of(*sheet, is_workbook ? &texts : nullptr), options, warnings,
                         filter_for(options.where));
    }
    if (!(options.x + options.y + options.longitude + options.latitude).empty())
        refuse("a map's coordinates come from its geometry, not from columns");

    // Among several layers, one of points is the input.
    const bool wants_points = options.shapes != TableOptions::Shapes::prefer && any_layer(is_point);
    const RawLayer* layer = choose(found.layers, file, wants_points ? is_point : has_location, warnings);
    PointSource source = RowMaker(*layer, options, warnings).read(warnings);
    source.doubt = std::move(found.doubt);
    return source;
}

MapFeatures read_geometry(const MapFile& file, bool prefers_areas, bool as_typed, const std::string& encoding,
                          Warnings& warnings) {
    const TableOptions options{.encoding = encoding, .reads_weights = false};
    MapLayers all = read_map_layers(file, options, as_typed, warnings);
    const bool takes_areas = prefers_areas && std::ranges::any_of(all.layers, [](const RawLayer& layer) {
                                 return layer.features.has_areas();
                             });
    RawLayer* layer = choose(all.layers, file, takes_areas ? has_area : has_location, warnings);
    if (layer == nullptr) refuse("it has no geometry");
    ColumnRoles roles;
    add_attribute_roles(roles, layer->fields, options, warnings);
    MapFeatures found{.crs = layer->crs, .doubt = std::move(all.doubt)};
    for (std::uint32_t k = 0; k < layer->features.count; ++k) {
        if (layer->features.paths_of(k).empty()) continue;
        found.positions.push_back(k);
        if (roles.name) found.names.push_back(std::move(layer->cells[*roles.name][k]));
    }
    const std::size_t missing = layer->features.count - found.positions.size();
    if (missing > 0)
        warnings.push_back(fmt::format("{} without a location left out", counted(missing, "feature")));
    found.features = missing > 0 ? layer->features.only(found.positions) : std::move(layer->features);
    return found;
}

}  // namespace nimby::maps
