#include "nimby/lib/load/sources.hpp"

#include "nimby/lib/load/load.hpp"
#include "nimby/lib/maps/projection.hpp"
#include "nimby/lib/maps/raster.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/tables/table.hpp"
#include "nimby/lib/tables/tsplib.hpp"
#include "nimby/lib/text/region_text.hpp"
#include "nimby/lib/text/wkt.hpp"

namespace nimby::loading {
namespace {

using maps::MapFile;

/// GDAL reads only files, so what came through a pipe or from memory is given to it as a copy.
template <class Read>
auto through_gdal(const MapFile& file, std::string_view contents, const Read& read) {
    if (std::error_code ignored; std::filesystem::is_regular_file(file.path, ignored)) return read(file);
    const ScratchFolder scratch;
    const std::string copy =
        scratch.file(trim(contents.substr(0, 100)).starts_with('{') ? "input.geojson" : "input.gpkg");
    write_file(copy, contents);
    return read(MapFile{copy, file.layer});
}

bool looks_like_json(std::string_view text) {
    for (text = trim(text.substr(0, 4096)); text.starts_with("//"); text = trim(text)) take_line(text);
    return text.starts_with('{');
}

bool chooses_coordinates(const TableOptions& options) {
    return !(options.x + options.y + options.longitude + options.latitude).empty();
}

void require_no_columns(const TableOptions& options, std::string_view kind) {
    if (!options.text_columns.empty())
        refuse("{} is no length, and {} has no columns to take one from", in_quotes(options.text_columns[0]),
               kind);
    if (chooses_coordinates(options) ||
        !(options.name + options.weight + options.protection + options.service_weight + options.where).empty())
        refuse("{} has no columns to choose from", kind);
}

Source read_raster(const MapFile& file, const SourceRequest& request, Warnings& warnings) {
    if (file.layer.empty() && request.is_demand) {
        if (chooses_coordinates(request.table) || !request.table.where.empty())
            refuse("a raster has no columns but value; its cells are chosen by listing their values");
        return {{maps::read_raster_demand(file.path, request.table, warnings)}};
    }
    require_no_columns(request.table, "a raster's area");
    std::vector<double> values;
    for (const std::string& value : file.layer.empty() ? std::vector<std::string>() : split(file.layer, ','))
        values.push_back(in_context("the raster's values", [&] { return require_number(value); }));
    maps::RasterAreas areas = maps::read_raster_areas(file.path, values, request.window, warnings);
    return {{std::move(areas.source)}, areas.is_whole};
}

/// Text that is nothing but WKT, with lines or areas in it. A list of points is a table.
std::optional<PointSource> read_bare_wkt(std::string_view text, const TableOptions& options) {
    if (options.shapes == TableOptions::Shapes::refuse || !is_wkt(text)) return std::nullopt;
    Features features;
    try {
        features = Features::of_parts(parse_wkt(text));
    } catch (const InputError&) {
        // A table without a header has more cells after its first geometry.
        std::string_view rest = text;
        const std::string_view line = trim(take_line(rest));
        if (line.ends_with(')') || line.find(')') == std::string_view::npos) throw;
        return std::nullopt;
    }
    if (features.count == 0) refuse("it has no geometry");
    if (features.are_points() && lowercase(text).find("multipoint") == std::string::npos &&
        text.find('\n') != std::string_view::npos)
        return std::nullopt;
    require_no_columns(options, "WKT");
    PointSource source = source_of(std::move(features), "");
    guess_crs_of_wkt(source, text);
    return source;
}

}  // namespace

bool is_file(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::exists(path, ignored) && !std::filesystem::is_directory(path, ignored);
}

std::string beside(const std::filesystem::path& folder, const std::string& name) {
    const std::string path = folder / name;
    return !name.empty() && is_file(MapFile::named(path).path) ? path : name;
}

FileContents open_input(const std::string& input) {
    if (input == "-" || is_file(input)) return FileContents::read(input);
    if (is_wkt(input)) return FileContents(input);
    std::vector<std::string> names;
    for (const Dataset& dataset : datasets()) {
        if (dataset.name == lowercase(input)) return FileContents(std::string(dataset.contents));
        names.push_back(dataset.name);
    }
    if (std::error_code ignored; std::filesystem::is_directory(input, ignored))
        refuse("it is a folder, not a file");
    refuse("there is no such file, and it is not a built-in dataset ({})", join(names));
}

Source read_source(const MapFile& name, const FileContents& contents, const SourceRequest& request,
                   Warnings& warnings) {
    const TableOptions& options = request.table;
    if (maps::is_raster(contents.view()))
        return through_gdal(name, contents.view(),
                            [&](const MapFile& real) { return read_raster(real, request, warnings); });
    InstanceFile file;
    if (maps::is_map_file(name.path, contents.view())) {
        file.points = through_gdal(name, contents.view(), [&](const MapFile& real) {
            return maps::read_points(real, options, warnings);
        });
        return {std::move(file)};
    }
    if (!name.layer.empty()) refuse("only a map file has layers");
    std::string guessed;
    const FileContents decoded = contents.decoded(options.encoding, &guessed);
    const std::string_view text = decoded.view();
    if (looks_like_json(text)) {
        if (!options.where.empty()) refuse("an instance file cannot be filtered");
        file = read_instance_json(Json::parse(text), options, warnings);
    } else if (is_tsplib(text)) {
        require_no_columns(options, "a TSPLIB file");
        file.points = read_tsplib(text, options.keep_long_numbers);
    } else if (auto shapes = read_bare_wkt(text, options)) {
        file.points = std::move(*shapes);
    } else {
        file.points = read_table(text, options, warnings, maps::filter_for(options.where));
    }
    if (!guessed.empty() && !file.points.table.name.empty())
        warnings.push_back(
            fmt::format("it is not UTF-8 and was read as {}; if names look wrong, use --encoding", guessed));
    return {std::move(file)};
}

Source read_layer_source(const std::string& argument, const SourceRequest& request, bool is_on_globe,
                         Warnings& warnings) {
    const MapFile name = MapFile::named(argument);
    if (!is_file(name.path) && is_region_text(argument) && !is_wkt(argument)) {
        require_no_columns(request.table, "a box");
        return {{source_of(GivenArea{parse_region(argument, is_on_globe), {}}.features(), "")}};
    }
    Source source = read_source(name, open_input(name.path), request, warnings);
    if (!source.file.layers.empty()) refuse("it is an instance with layers of its own, and can only be the INPUT");
    if (const auto centre = source.file.centre) source.file.points.crs = maps::local_plane(*centre)->definition();
    return source;
}

Features take_features(PointSource& source) {
    return source.has_shapes() ? std::exchange(source.shapes, {})
                               : Features::of_points(source.table.x, source.table.y);
}

PointSource source_of(Features features, std::string crs) {
    PointSource source{.crs = std::move(crs)};
    for (const Features::Path& path : features.paths) {
        if (path.feature < source.table.size()) continue;
        source.table.x.push_back(features.vertices[path.first].x);
        source.table.y.push_back(features.vertices[path.first].y);
    }
    if (!features.are_points()) source.shapes = std::move(features);
    return source;
}

Shape GivenArea::shape() const {
    if (!typed) return read.features.shape();
    if (typed->kind == RegionDescription::Kind::shape) return typed->shape;
    if (typed->kind != RegionDescription::Kind::inequalities)
        refuse("give a box, WKT, inequalities or a file, not bbox or hull");
    BasicShape<double> bounded;
    bounded.add_cell(Region(*typed).pieces().front());
    return bounded.mapped<Decimal>([](Point vertex) { return BasicPoint<Decimal>{vertex.x, vertex.y}; });
}

GivenArea read_area(const std::string& argument, bool is_on_globe, bool prefers_areas, bool as_typed,
                    Warnings& warnings) {
    const MapFile file = MapFile::named(argument);
    const std::string word = lowercase(argument);
    if (word == "bbox" || word == "hull" || (!is_file(file.path) && is_region_text(argument)))
        return {parse_region(argument, is_on_globe), {}};
    if (!is_file(file.path))
        refuse("{} is no file, and not bbox, hull, X0,Y0,X1,Y1, WKT or a list of inequalities",
               in_quotes(argument));
    return in_context(printable(argument), [&]() -> GivenArea {
        const FileContents contents = FileContents::read(file.path);
        const auto as_a_layer = [&]() -> GivenArea {
            const SourceRequest request{
                {.shapes = TableOptions::Shapes::prefer, .reads_weights = false}, false, {}};
            Warnings own;
            Source source = read_source(file, contents, request, own);
            PointSource& rows = source.file.points;
            if (const auto centre = source.file.centre) rows.crs = maps::local_plane(*centre)->definition();
            for (const std::string& warning : own)
                warnings.push_back(fmt::format("{}: {}", printable(argument), warning));
            return {{}, {take_features(rows), rows.is_crs_guessed ? "" : rows.crs}};
        };
        if (maps::is_raster(contents.view())) return as_a_layer();
        if (maps::is_map_file(file.path, contents.view())) {
            if (lowercase(file.path).ends_with(".xlsx")) return as_a_layer();
            return {{}, through_gdal(file, contents.view(), [&](const MapFile& real) {
                        return maps::read_geometry(real, prefers_areas, as_typed);
                    })};
        }
        const FileContents text = contents.decoded();
        try {
            return {parse_region(text.view(), is_on_globe), {}};
        } catch (const InputError& as_text) {
            try {
                return as_a_layer();
            } catch (const InputError&) {
                if (is_region_text(text.view())) throw InputError(as_text.what());
                throw;
            }
        }
    });
}

}  // namespace nimby::loading
