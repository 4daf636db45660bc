#include "nimby/lib/load/load.hpp"

#include <functional>
#include <utility>

#include "nimby/lib/geometry/buffer.hpp"
#include "nimby/lib/maps/placing.hpp"
#include "nimby/lib/maps/projection.hpp"
#include "nimby/lib/support/embedded.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/stopwatch.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/tables/table.hpp"
#include "nimby/lib/tables/tsplib.hpp"
#include "nimby/lib/text/region_text.hpp"

namespace nimby {
namespace {

using Kind = RegionDescription::Kind;
using maps::MapFile;
using maps::MapShape;

bool is_file(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::exists(path, ignored) && !std::filesystem::is_directory(path, ignored);
}

FileContents open_input(const std::string& input) {
    if (input == "-" || is_file(input)) return FileContents::read(input);
    std::vector<std::string> names;
    for (const Dataset& dataset : datasets()) {
        if (dataset.name == lowercase(input)) return FileContents(std::string(dataset.contents));
        names.push_back(dataset.name);
    }
    if (std::error_code ignored; std::filesystem::is_directory(input, ignored))
        refuse("it is a folder, not a file");
    refuse("there is no such file, and it is not a built-in dataset ({})", join(names));
}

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

/// An area as an option gave it, in the coordinates that it was written in.
struct GivenArea {
    RegionDescription description;
    std::string crs;
};

GivenArea load_area(const std::string& argument, bool is_on_globe, bool prefers_areas) {
    const MapFile file = MapFile::named(argument);
    const std::string word = lowercase(argument);
    if (word == "bbox" || word == "hull" || (!is_file(file.path) && is_region_text(argument)))
        return {parse_region(argument, is_on_globe), {}};
    if (!is_file(file.path))
        refuse("{} is no file, and not bbox, hull, X0,Y0,X1,Y1, WKT or a list of inequalities",
               in_quotes(argument));
    return in_context(printable(argument), [&]() -> GivenArea {
        const FileContents contents = FileContents::read(file.path);
        if (!maps::is_map_file(file.path, contents.view()))
            return {parse_region(contents.decoded().view(), is_on_globe), {}};
        MapShape found = through_gdal(file, contents.view(),
                                      [&](const MapFile& real) { return maps::read_shape(real, prefers_areas); });
        return {RegionDescription::of(std::move(found.shape)), found.crs};
    });
}

MapShape shape_of(GivenArea area) {
    if (area.description.kind == Kind::inequalities) {
        BasicShape<double> bounded;
        bounded.add_cell(Region(area.description).pieces().front());
        area.description.shape =
            bounded.mapped<Decimal>([](Point vertex) { return BasicPoint<Decimal>{vertex.x, vertex.y}; });
    } else if (area.description.kind != Kind::shape) {
        refuse("give a box, WKT, inequalities or a file, not bbox or hull");
    }
    return {std::move(area.description.shape), area.crs};
}

bool looks_like_json(std::string_view text) {
    for (text = trim(text.substr(0, 4096)); text.starts_with("//"); text = trim(text)) take_line(text);
    return text.starts_with('{');
}

InstanceFile read_any(const MapFile& source, const FileContents& contents, const TableOptions& options,
                      Warnings& warnings) {
    InstanceFile file;
    if (maps::is_map_file(source.path, contents.view())) {
        file.points = through_gdal(source, contents.view(), [&](const MapFile& real) {
            return maps::read_points(real, options, warnings);
        });
        return file;
    }
    if (!source.layer.empty()) refuse("only a map file has layers");
    std::string guessed;
    const FileContents decoded = contents.decoded(options.encoding, &guessed);
    const std::string_view text = decoded.view();
    if (looks_like_json(text)) {
        file = read_instance_json(Json::parse(text), options, warnings);
    } else if (is_tsplib(text)) {
        if (!(options.x + options.y + options.longitude + options.latitude + options.name + options.weight +
              options.protection + options.service_weight)
                 .empty()) {
            refuse("a TSPLIB file has no columns to choose from");
        }
        file.points = read_tsplib(text, options.keep_long_numbers);
    } else {
        file.points = read_table(text, options, warnings);
    }
    if (!guessed.empty() && !file.points.table.name.empty()) {
        warnings.push_back(
            fmt::format("it is not UTF-8 and was read as {}; if names look wrong, use --encoding", guessed));
    }
    return file;
}

/// Applies the options' region and forbidden areas to a file, and brings a map onto its plane, which it returns.
std::shared_ptr<const Geography> apply_areas(InstanceFile& file, const LoadOptions& options, Warnings& warnings) {
    PointSource& points = file.points;
    const bool is_plain = lowercase(options.crs) == "none";
    if (file.centre && !options.crs.empty())
        refuse("it is on a plane of its own already, so --crs does not apply");
    if (!options.crs.empty()) points.crs = is_plain ? "" : options.crs;
    const bool is_on_globe = file.centre || (!points.crs.empty() && maps::is_in_degrees(points.crs));

    std::vector<MapShape> forbidden;
    for (const std::string& area : options.forbid) {
        forbidden.push_back(
            in_context("--forbid", [&] { return shape_of(load_area(area, is_on_globe, options.buffer == 0)); }));
    }
    GivenArea allowed{file.region, {}};
    if (!options.region.empty())
        allowed = in_context("--region", [&] { return load_area(options.region, is_on_globe, true); });
    const bool is_map = file.centre || !points.crs.empty();
    std::optional<MapShape> outline;
    if (is_map && (!file.centre || !options.region.empty()) && allowed.description.kind >= Kind::shape)
        outline = shape_of(allowed);

    std::shared_ptr<const Geography> plane;
    if (file.centre) {
        plane = maps::local_plane(*file.centre);
        if (outline) maps::place_on_plane(*outline, *plane);
        for (MapShape& shape : forbidden) maps::place_on_plane(shape, *plane);
    } else if (is_map) {
        forbidden.push_back({std::exchange(file.region.forbidden, {}), {}});
        plane = maps::place_on_plane(points, outline ? &*outline : nullptr, forbidden, warnings);
    } else if (!is_plain && (!allowed.crs.empty() || std::ranges::any_of(forbidden, [](const MapShape& shape) {
                   return !shape.crs.empty();
               }))) {
        warnings.emplace_back(
            "an area comes from a map but the points name no coordinate system, so all were taken as one plain "
            "plane; "
            "if the points are longitude and latitude, add --crs EPSG:4326");
    }
    Shape left_out = std::move(file.region.forbidden);
    for (const MapShape& area : forbidden)
        left_out.append(options.buffer > 0 ? buffered(area.shape, options.buffer) : area.shape);
    file.region = outline ? RegionDescription::of(std::move(outline->shape)) : std::move(allowed.description);
    file.region.forbidden = std::move(left_out);
    return plane;
}

void add_remarks(const Instance& instance, Warnings& warnings) {
    if (const std::size_t zeros = instance.size() - instance.protected_columns().size; zeros > 0) {
        warnings.push_back(fmt::format("{} with protection 0: the facility may stand next to such a point",
                                       counted(zeros, "row")));
    }
    if (const double distortion = instance.distortion(); distortion > 0.01) {
        warnings.push_back(fmt::format(
            "the map is so large that its projection distorts distances by up to {:.1f}%", 100 * distortion));
    }
    const Box& region = instance.region().bounds();
    const double extent = std::max(region.longer_side(), instance.point_bounds().longer_side());
    if (instance.geography() == nullptr && instance.size() > 1 &&
        nearest_distance(Metric::linf, region, instance.point_bounds()) > 5 * extent) {
        warnings.emplace_back(
            "the region is far from every point; x and y may be swapped, or the two may be in different "
            "coordinate systems");
    }
}

LoadedInstance load(const std::string& label, const MapFile& source, const std::function<FileContents()>& open,
                    const LoadOptions& options) {
    const Stopwatch clock;
    Warnings warnings;
    InstanceFile file = in_context(label, [&] { return read_any(source, open(), options.table, warnings); });
    LoadedInstance loaded = in_context(label, [&] { return make_instance(std::move(file), options); });
    loaded.warnings.insert(loaded.warnings.begin(), warnings.begin(), warnings.end());
    for (std::string& warning : loaded.warnings) warning = fmt::format("{}: {}", label, warning);
    loaded.read_seconds = clock.seconds() - loaded.setup_seconds;
    return loaded;
}

}  // namespace

char decimal_mark_named(std::string_view name) {
    const std::string mark = lowercase(name);
    if (mark == "point" || mark == ".") return '.';
    if (mark != "comma" && mark != ",") refuse("--decimal: expected point or comma");
    return ',';
}

LoadedInstance make_instance(InstanceFile file, const LoadOptions& options) {
    if (!(options.buffer >= 0 && options.buffer <= limits::coordinate))
        refuse("--buffer must be a distance of zero or more");
    if (options.buffer > 0 && options.forbid.empty())
        refuse("--buffer is the distance to keep from the areas of --forbid, and there are none");
    Warnings warnings;
    if (file.points.is_crs_guessed && options.crs.empty()) {
        warnings.emplace_back(
            "its points were taken as longitude and latitude; if they are on a plain plane, add --crs none");
    }
    const auto plane = apply_areas(file, options, warnings);
    const Stopwatch clock;
    const Instance instance = Instance(std::move(file.points.table), options.metric.value_or(file.metric),
                                       std::move(file.region), options.table.threads)
                                  .with_geography(plane);
    const double setup_seconds = clock.seconds();
    add_remarks(instance, warnings);
    return {instance, std::move(warnings), 0, setup_seconds};
}

LoadedInstance load_instance(const std::string& input, const LoadOptions& options) {
    const MapFile source = MapFile::named(input);
    return load(
        input == "-" ? "standard input" : printable(input), source, [&] { return open_input(source.path); },
        options);
}

LoadedInstance parse_instance(std::string contents, const LoadOptions& options) {
    return load("input", {}, [&] { return FileContents(std::move(contents)); }, options);
}

std::vector<Dataset> datasets() {
    std::vector<Dataset> all;
    for (const EmbeddedFile& file : embedded_datasets()) {
        const Json json = Json::parse(file.contents);
        all.push_back({json.at("name").text(), json.at("source").text(), file.contents});
    }
    return all;
}

}  // namespace nimby
