#include "nimby/lib/io/load.hpp"

#include "nimby/lib/io/file.hpp"
#include "nimby/lib/io/instance_json.hpp"
#include "nimby/lib/io/region_text.hpp"
#include "nimby/lib/io/table.hpp"
#include "nimby/lib/io/tsplib.hpp"
#include "nimby/lib/support/embedded.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/stopwatch.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {
namespace {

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
    if (std::error_code ignored; std::filesystem::is_directory(input, ignored)) refuse("it is a folder, not a file");
    refuse("there is no such file, and it is not a built-in dataset ({})", join(names));
}

RegionDescription load_region(const std::string& argument) {
    if (is_region_text(argument)) return parse_region(argument);
    if (!is_file(argument)) {
        refuse("{} is no file, and not bbox, hull, X0,Y0,X1,Y1, WKT or a list of inequalities", in_quotes(argument));
    }
    return in_context(printable(argument), [&] { return parse_region(read_text(argument)); });
}

Shape load_forbidden(const std::string& argument) {
    RegionDescription area = load_region(argument);
    if (area.kind == RegionDescription::Kind::inequalities) {
        const Region bounded(area);
        for (const ConvexCell& piece : bounded.pieces()) {
            Shape::Path ring;
            for (const Point vertex : piece) ring.push_back({vertex.x, vertex.y});
            area.shape.add_cell(std::move(ring));
        }
    } else if (area.kind != RegionDescription::Kind::shape) {
        refuse("give a box, WKT, inequalities or a file, not {}", in_quotes(argument));
    }
    return std::move(area.shape);
}

InstanceFile read_any(const FileContents& contents, const TableOptions& options, Warnings& warnings) {
    std::string guessed;
    const FileContents decoded = contents.decoded(options.encoding, &guessed);
    const std::string_view text = decoded.view();
    InstanceFile file;
    if (trim(text.substr(0, 4096)).starts_with('{')) {
        file = read_instance_json(Json::parse(text), options, warnings);
    } else if (is_tsplib(text)) {
        if (!(options.x + options.y + options.longitude + options.latitude + options.name + options.weight +
              options.protection + options.service_weight).empty()) {
            refuse("a TSPLIB file has no columns to choose from");
        }
        file.points = read_tsplib(text, options.keep_long_numbers);
    } else {
        file.points = read_table(text, options, warnings);
    }
    if (!guessed.empty() && !file.points.table.name.empty()) {
        warnings.push_back(fmt::format("it is not UTF-8 and was read as {}; if names look wrong, use --encoding", guessed));
    }
    return file;
}

template <class Open>
LoadedInstance load(const std::string& label, const Open& open, const LoadOptions& options) {
    const Stopwatch clock;
    std::optional<RegionDescription> region;
    if (!options.region.empty()) region = in_context("--region", [&] { return load_region(options.region); });
    Shape forbidden;
    for (const auto& area : options.forbid) forbidden.append(in_context("--forbid", [&] { return load_forbidden(area); }));

    return in_context(label, [&] {
        Warnings warnings;
        InstanceFile file = read_any(open(), options.table, warnings);
        if (!file.points.crs.empty()) {
            refuse("its coordinates are longitude and latitude; project them first, or pass them to --x and --y");
        }
        forbidden.append(file.region.forbidden);
        if (region) file.region = std::move(*region);
        file.region.forbidden = std::move(forbidden);
        if (const auto zeros = std::ranges::count(file.points.table.protection, 0.0); zeros > 0) {
            warnings.push_back(fmt::format("{} with protection 0: the facility may stand next to such a point",
                                           counted(static_cast<std::size_t>(zeros), "row")));
        }
        for (std::string& warning : warnings) warning = fmt::format("{}: {}", label, warning);
        const double read_seconds = clock.seconds();
        Instance instance(std::move(file.points.table), options.metric.value_or(file.metric), std::move(file.region));
        return LoadedInstance{std::move(instance), std::move(warnings), read_seconds, clock.seconds() - read_seconds};
    });
}

}  // namespace

LoadedInstance load_instance(const std::string& input, const LoadOptions& options) {
    return load(input == "-" ? "standard input" : printable(input), [&] { return open_input(input); }, options);
}

LoadedInstance parse_instance(std::string contents, const LoadOptions& options) {
    return load("input", [&] { return FileContents(std::move(contents)); }, options);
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
