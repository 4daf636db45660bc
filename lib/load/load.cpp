#include "nimby/lib/load/load.hpp"

#include "nimby/lib/load/assembly.hpp"
#include "nimby/lib/load/dimensions.hpp"
#include "nimby/lib/load/layer_set.hpp"
#include "nimby/lib/load/measuring.hpp"
#include "nimby/lib/load/plan.hpp"
#include "nimby/lib/support/embedded.hpp"
#include "nimby/lib/support/stopwatch.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {
namespace {

using maps::MapFile;

/// Without an INPUT, the options for its columns go to the layers of demand.
LoadOptions for_layers_of_demand(LoadOptions options) {
    const TableOptions& given = options.table;
    const auto is_demand = [](const LayerSpec& spec) { return spec.role == Layer::Role::demand; };
    for (const auto column : {&TableOptions::x, &TableOptions::y, &TableOptions::longitude,
                              &TableOptions::latitude, &TableOptions::name, &TableOptions::weight,
                              &TableOptions::protection, &TableOptions::service_weight, &TableOptions::where}) {
        if ((given.*column).empty()) continue;
        if (std::ranges::none_of(options.layers, is_demand))
            refuse(
                "{} is meant for the columns of the INPUT, and there is none; in a plan, each layer can name its "
                "own",
                in_quotes(given.*column));
        for (LayerSpec& spec : options.layers) {
            if (!is_demand(spec)) continue;
            if (column == &TableOptions::weight || column == &TableOptions::protection)
                spec.table.weight = spec.table.protection = "";
            spec.table.*column = given.*column;
        }
    }
    options.table.where.clear();
    return options;
}

/// A rule may name the input by its file.
LoadOptions with_input_named(LoadOptions options, const std::string& input) {
    for (LayerSpec& spec : options.layers) {
        if (spec.source == input && spec.is_reference) spec.source = "input";
    }
    return options;
}

std::vector<std::string> filters_of(const LoadOptions& options) {
    std::vector<std::string> sentences;
    const auto add = [&](const std::string& rows, const std::string& condition) {
        const std::string sentence =
            fmt::format("The rows of {} that fail the condition {} were left out.", rows, condition);
        if (!condition.empty() && std::ranges::count(sentences, sentence) == 0) sentences.push_back(sentence);
    };
    add("the input", options.table.where);
    for (const LayerSpec& spec : options.layers) {
        if (!spec.table.where.empty())
            add(in_quotes(spec.name.empty() ? default_layer_name(spec.source) : spec.name), spec.table.where);
    }
    return sentences;
}

LoadedProblem assembled(std::optional<InstanceFile> input, const LoadOptions& options) {
    LoadedProblem loaded = loading::assemble(std::move(input), options);
    loaded.filters = filters_of(options);
    return loaded;
}

/// Puts the label in front of each error and each warning.
template <class Load>
LoadedProblem labelled(const std::string& label, const Load& load) {
    const Stopwatch clock;
    LoadedProblem loaded = label.empty() ? load() : in_context(label, load);
    for (std::string& warning : loaded.warnings)
        warning = label.empty() ? warning : fmt::format("{}: {}", label, warning);
    loaded.read_seconds = clock.seconds() - loaded.setup_seconds;
    return loaded;
}

LoadedProblem load_contents(const MapFile& name, const FileContents& contents, const LoadOptions& options) {
    if (options.coordinates.size() == 2) return load_contents(name, contents, loading::as_planar(options));
    loading::SourceRequest request{options.table, true, {}};
    request.table.text_columns = columns_for_rules(options);
    if (options.forbidding != Forbidding::as_polygons) request.table.shapes = TableOptions::Shapes::take;
    Warnings warnings;
    const auto read = [&](const TableOptions& table, Warnings& own) {
        return loading::read_source(name, contents, {table, true, {}}, own).file;
    };
    LoadedProblem loaded =
        make_problem(options.coordinates.empty() ? read(request.table, warnings)
                                                 : loading::read_coordinates(read, options, warnings),
                     options);
    loaded.warnings.insert(loaded.warnings.begin(), warnings.begin(), warnings.end());
    return loaded;
}

LoadedProblem load_input(const std::string& input, const LoadOptions& options) {
    const MapFile name = MapFile::named(input);
    const std::string label = input == "-"                                        ? "standard input"
                              : loading::is_file(name.path) || input.size() < 200 ? printable(input)
                                                                                  : "the input";
    LoadedProblem loaded = labelled(label, [&] {
        if (input.empty()) return assembled(std::nullopt, for_layers_of_demand(options));
        return load_contents(name, loading::open_input(name.path), with_input_named(options, input));
    });
    std::vector<std::string> sources = options.forbid;
    sources.insert(sources.end(), {input, options.region});
    sources.insert(sources.end(), options.more_regions.begin(), options.more_regions.end());
    for (const LayerSpec& spec : options.layers) sources.push_back(spec.source);
    for (const std::string& raster : options.measures.raster) sources.push_back(RasterSpec::parse(raster).path);
    for (const std::string& source : sources) {
        if (const std::string path = MapFile::named(source).path; loading::is_file(path))
            loaded.files.push_back(path);
    }
    return loaded;
}

LoadOptions classic(LoadOptions options) {
    options.forbidding = Forbidding::as_polygons;
    return options;
}

LoadedInstance as_instance(LoadedProblem loaded) {
    if (!loaded.problem.is_classic() || !loaded.problem.measures().are_default())
        refuse(
            "it has layers, rules, measures or another space, which an Instance cannot hold; load it as a "
            "Problem");
    return {loaded.problem.instance(), std::move(loaded.warnings), loaded.read_seconds, loaded.setup_seconds};
}

}  // namespace

char decimal_mark_named(std::string_view name) {
    const std::string mark = lowercase(name);
    if (mark == "point" || mark == ".") return '.';
    if (mark != "comma" && mark != ",") refuse("--decimal: expected point or comma");
    return ',';
}

std::optional<Shortlist> Question::shortlist(const Problem& problem) const {
    if (apart && !top && !problem.has_siting())
        refuse("--apart is the distance between the sites of --top or of --facilities, and neither is given");
    if (!top) return std::nullopt;
    return Shortlist{*top, in_context("--apart", [&] {
                         return apart.value_or(Length()).on_plane(problem.instance().geography() != nullptr);
                     })};
}

std::vector<std::string> columns_for_rules(const LoadOptions& options) {
    return loading::LayerSet::columns_of_input(options);
}

LoadedProblem make_problem(InstanceFile file, const LoadOptions& options) {
    return assembled(std::move(file), options);
}

LoadedProblem load_problem(const std::string& input, const LoadOptions& options) {
    if (!is_plan(input)) return load_input(input, options);
    return labelled(printable(input), [&] {
        const Plan plan = Plan::read(input);
        LoadedProblem loaded = load_input(plan.input, plan.overridden_by(options));
        loaded.question = plan.question;
        if (loaded.problem.has_siting() && !loaded.question.top) loaded.question.apart.reset();
        loaded.files.push_back(input);
        return loaded;
    });
}

LoadedProblem parse_problem(std::string contents, const LoadOptions& options) {
    return labelled("input", [&] { return load_contents({}, FileContents(std::move(contents)), options); });
}

LoadedInstance make_instance(InstanceFile file, const LoadOptions& options) {
    return as_instance(make_problem(std::move(file), classic(options)));
}

LoadedInstance load_instance(const std::string& input, const LoadOptions& options) {
    return as_instance(load_problem(input, classic(options)));
}

LoadedInstance parse_instance(std::string contents, const LoadOptions& options) {
    return as_instance(parse_problem(std::move(contents), classic(options)));
}

std::vector<Dataset> datasets() {
    std::vector<Dataset> all;
    for (const EmbeddedFile& file : embedded_datasets()) {
        // The points come last, and are not needed for the name.
        const Json json = Json::parse(std::string(file.contents.substr(0, file.contents.rfind("\"points\""))) +
                                      "\"points\": []}");
        all.push_back({json.at("name").text(), json.at("source").text(), file.contents});
    }
    return all;
}

}  // namespace nimby
