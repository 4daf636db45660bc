#include "nimby/apps/cli/command.hpp"

#include <iostream>
#include <ostream>

#include "nimby/apps/cli/answer_text.hpp"
#include "nimby/lib/model/remarks.hpp"
#include "nimby/lib/stored/result_json.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/parallel.hpp"

namespace nimby::cli {

using Use = Argument::Use;

Arguments operator+(Arguments first, const Arguments& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

Arguments input_arguments() {
    Arguments arguments{
        {"INPUT", "",
         "A file, a plan (.toml), - for standard input, or a built-in dataset such as\njutland. With --avoid it "
         "may be left out"},
        {"--metric", "M",
         "l1 (rectilinear, the default), l2 (Euclidean), linf, any l_p such as l1.5,\ngeodesic (on the globe), or "
         "network (along --network)"},
        {"--region", "R",
         "Where the facility may stand: bbox (the default) or hull of the points,\n"
         "X0,Y0,X1,Y1, WKT, inequalities such as 'x>=0; y>=0; 2x+y<=9', or a file;\nif it is repeated, the site "
         "lies in all",
         Use::repeated},
        {"--forbid", "R", "An area to leave out; may be repeated", Use::repeated},
        {"--buffer", "D",
         "Keep this far from those areas, which may then be lines or points (km on a map,\nor with a unit, as in "
         "500m). If it is repeated, each is for the areas since the last",
         Use::repeated},
        {"--avoid", "LAYER",
         "More points, lines or areas that count in L and are not served: a file, WKT,\nor boundary for the "
         "region's edge; may be repeated",
         Use::repeated},
        {"--setback", "LAYER=D",
         "Stay at least D from every feature, and out of every area. D is a length such\nas 500m, or a column; "
         "LAYER may be input or boundary; may be repeated",
         Use::repeated},
        {"--within", "LAYER=D", "Stay at most D from some feature; may be repeated", Use::repeated},
        {"--where", "CONDITION", "Only the rows of INPUT that meet it, such as \"people > 500\""},
        {"--skip-incomplete", "", "Leave out the rows that lack a coordinate or a needed weight"},
        {"--repair", "", "Mend areas that cross themselves"},
        {"--crs", "NAME", "The points' coordinate system, such as EPSG:25832, or none for a plain plane"},
        {"--x", "COL", "The column of x, by name or number"},
        {"--y", "COL", "The column of y"},
        {"--lon", "COL", "The column of longitude"},
        {"--lat", "COL", "The column of latitude"},
        {"--name", "COL", "The column of names"},
        {"--weight", "COL",
         "w in L = min w*d (default: the column weight, else 1). Mind that a larger\n"
         "w lets the facility come CLOSER; for populations use --protect"},
        {"--protect", "COL", "Instead of --weight: twice the value keeps the facility twice as far away"},
        {"--service-weight", "COL", "v in W = sum v*d (default: the column service_weight, else 1)"},
        {"--decimal", "point|comma", "The decimal mark, where numbers such as 1,234 leave it open"},
        {"--encoding", "NAME", "The file's encoding, such as WINDOWS-1254, if names come out wrong"},
    };
    for (Argument& argument : std::span(arguments).subspan(1)) argument.group = "Input";
    Arguments measures{
        {"--service-metric", "M", "The metric of minsum and minimax (default: --metric)"},
        {"--wind", "FROM,S",
         "A wind from so many degrees clockwise from north, of a strength from 0 to\nbelow 1. Towns downwind "
         "count as nearer, but not in the service"},
        {"--decay", "NAME:RATE", "How nuisance falls with distance: power:2 (the default) or exponential:0.05"},
        {"--require", "'A>=X'", "A limit on a criterion, also as 'A<=X'; may be repeated", Use::repeated},
        {"--raster", "NAME=FILE",
         "A criterion to minimise, such as land price, from a GeoTIFF or an ASCII grid;\nNAME=max:FILE is "
         "maximised; may be repeated",
         Use::repeated},
        {"--criteria", "A,B", "The two criteria of a trade-off (default: maximin,minsum); see nimby list"}};
    for (Argument& argument : measures) argument.group = "Criteria";
    Arguments several{{"--facilities", "P", "Place this many together, for maximin, dispersion or minsum"},
                      {"--apart", "D",
                       "The least distance between two of them, or between the sites of --top, in a\nstraight "
                       "line, such as 3km"},
                      {"--candidates", "LAYER", "Choose among these points: a file, WKT, or input"}};
    for (Argument& argument : several) argument.group = "Several facilities";
    Arguments spaces{
        {"--network", "LAYER",
         "The site lies on these lines, which join where they share a vertex. minsum and\nminimax go along them; "
         "with --metric network, so does every criterion"},
        {"--network-cost", "COL", "The column of each line's cost, such as minutes (default: its length)"},
        {"--coordinates", "A,B,C,...",
         fmt::format("The columns of a space of 1 to {} dimensions. A box --region is all lows, then\nall highs; "
                     "inequalities use these names",
                     limits::dimensions)}};
    for (Argument& argument : spaces) argument.group = "Other spaces";
    return arguments + measures + several + spaces;
}

Argument json_argument() {
    return {"--json", "", "Print one JSON object and nothing else"};
}

Arguments run_arguments() {
    return {{"--time-limit", "SECONDS", "Stop then, with the best answer so far and its bound"},
            {"--threads", "N", "At most this many (default: all cores)"},
            {"--seed", "N", "For methods that draw random sites (default: 1)"},
            json_argument()};
}

Argument mix_argument() {
    return {"--mix", "A=a,B=b",
            "Instead of --objective: minimise a*A + b*B, where a criterion that is\nmaximised counts negatively"};
}

Arguments method_arguments() {
    return {{"--method", "NAME", "The algorithm (default: sieve); see nimby list"},
            {"--set", "KEY=VALUE", "An option of the method; may be repeated", Use::repeated}};
}

Invocation::Invocation(const Registry& known, const Console& streams, ArgumentValues values,
                       std::vector<std::string> order)
    : registry(known), console(streams), values_(std::move(values)), order_(std::move(order)) {
    std::map<std::string, std::string> settings;
    for (const std::string& setting : all("--set")) {
        const auto [earlier, is_new] = settings.emplace(trim(setting.substr(0, setting.find('='))), setting);
        if (!is_new && std::exchange(earlier->second, setting) != setting)
            warn(fmt::format("--set {} was given again, and {} takes the place of the earlier value",
                             printable(earlier->first), in_quotes(setting)));
    }
}

std::string Invocation::text(std::string_view name, std::string_view fallback) const {
    const auto found = values_.find(name);
    return found == values_.end() ? std::string(fallback) : found->second.back();
}

std::vector<std::string> Invocation::all(std::string_view name) const {
    const auto found = values_.find(name);
    return found == values_.end() ? std::vector<std::string>() : found->second;
}

std::vector<std::string> Invocation::list(std::string_view name) const {
    return has(name) ? split(text(name), ',') : std::vector<std::string>();
}

double Invocation::number(std::string_view name, double fallback) const {
    return has(name) ? in_context(name, [&] { return require_number(text(name)); }) : fallback;
}

std::int64_t Invocation::integer(std::string_view name, std::int64_t fallback, double least,
                                 double greatest) const {
    if (!has(name)) return fallback;
    const double value = number(name, 0);
    if (value != std::trunc(value) || value < least || value > greatest) {
        refuse("{}: expected a whole number from {:.0f} to {:.0f}, not {}", name, least, greatest,
               in_quotes(text(name)));
    }
    return static_cast<std::int64_t>(value);
}

std::optional<Point> Invocation::pair(std::string_view name, std::string_view form) const {
    if (!has(name)) return std::nullopt;
    const auto numbers = in_context(name, [&] { return require_numbers(text(name), 2, form); });
    return Point{numbers[0], numbers[1]};
}

Settings Invocation::settings() const {
    Settings settings;
    for (const std::string& setting : all("--set")) {
        const std::size_t equals = setting.find('=');
        if (equals == std::string::npos) refuse("--set: {} is not of the form KEY=VALUE", in_quotes(setting));
        settings[std::string(trim(std::string_view(setting).substr(0, equals)))] = setting.substr(equals + 1);
    }
    return settings;
}

RunSettings Invocation::run_settings() {
    RunSettings run{.time_limit = number("--time-limit", infinity),
                    .threads = static_cast<int>(integer("--threads", 0, 1, 4096)),
                    .seed = static_cast<std::uint64_t>(integer("--seed", 1, 0, 9e15)),
                    .stop_request = console.stop_request};
    if (run.time_limit < 0) refuse("--time-limit: it must not be negative");
    if (console.shows_progress) {
        run.on_progress = [this](const Progress& progress) {
            if (progress.seconds < 0.5) return;
            const auto figure = [](double value) {
                return std::isfinite(value) ? fmt::format("{:.7g}", value) : "-";
            };
            show_progress(fmt::format("{:.1f} s  best {}  bound {}  (Ctrl-C stops)", progress.seconds,
                                      figure(progress.value), figure(progress.bound)));
        };
    }
    return run;
}

std::vector<Length> Invocation::buffers() const {
    std::vector<Length> given;
    for (const std::string& text : all("--buffer"))
        given.push_back(in_context("--buffer", [&] { return Length::parse(text); }));
    if (given.size() < 2) return given;
    std::vector<Length> buffers;
    std::size_t areas = 0;
    auto next = given.begin();
    for (const std::string& name : order_) {
        areas += name == "--forbid" ? 1 : 0;
        if (name != "--buffer") continue;
        if (buffers.size() == areas)
            refuse("--buffer: where it is repeated, each must follow the --forbid options that it is for");
        buffers.resize(areas, *next++);
    }
    buffers.resize(areas);
    return buffers;
}

void Invocation::warn_of_unused(const Problem& problem, const Goal& goal) {
    warn(remarks_on_criteria(problem, goal.criteria()));
    if (has("--criteria") && problem.has(Trait::several))
        return warn("--criteria is for a trade-off, which for several facilities only frontier finds");
    // The files show both criteria of the trade-off, whatever the objective.
    if (has("--output") || has("--report") || has("--save-instance")) return;
    if (has("--criteria")) warn("--criteria is for a trade-off, as in frontier or a report, and has no use here");
    const std::vector<Criterion> used = problem.with_limited(goal.criteria());
    const bool uses_distance = std::ranges::count(used, Criterion::Form::least, &Criterion::form) > 0;
    for (const char* option : {"--weight", "--protect"}) {
        if (!uses_distance && has(option) && !problem.instance().table().service_weight.empty())
            warn(fmt::format("{} counts in L only; {} takes its weights from --service-weight", option,
                             goal.name()));
    }
    if (std::ranges::none_of(used, &Criterion::needs_served_points) && has("--service-weight"))
        warn(fmt::format(
            "--service-weight counts in W only, and not in {}; to keep farther from larger towns, use --protect",
            goal.name()));
}

void Invocation::warn_of_measures() {
    for (const char* option : {"--service-metric", "--wind", "--decay", "--raster", "--criteria"}) {
        if (has(option)) warn(fmt::format("{} has no use in this command", option));
    }
}

LoadOptions Invocation::load_options() const {
    LoadOptions options{.table = {.x = text("--x"),
                                  .y = text("--y"),
                                  .longitude = text("--lon"),
                                  .latitude = text("--lat"),
                                  .name = text("--name"),
                                  .weight = text("--weight"),
                                  .protection = text("--protect"),
                                  .service_weight = text("--service-weight"),
                                  .encoding = text("--encoding"),
                                  .keep_long_numbers = has("--exact"),
                                  .threads = static_cast<int>(integer("--threads", available_threads(), 1, 4096)),
                                  .where = text("--where"),
                                  .skips_incomplete = has("--skip-incomplete")},
                        .forbid = all("--forbid"),
                        .crs = text("--crs"),
                        .layers = layer_specs(all("--avoid"), all("--setback"), all("--within")),
                        .repairs = has("--repair"),
                        .measures = {"", text("--service-metric"), text("--wind"), text("--decay"),
                                     text("--criteria"), all("--require"), all("--raster")},
                        .vocabulary = registry.vocabulary()};
    for (const char* option : {"--service-metric", "--wind", "--decay", "--criteria", "--mix", "--objective",
                               "--network-cost", "--coordinates"}) {
        if (has(option) && trim(text(option)).empty()) refuse("{}: it is empty", option);
    }
    if (has("--candidates")) options.layers.push_back(candidates_spec(text("--candidates")));
    if (has("--network")) options.layers.push_back(network_spec(text("--network")));
    options.network_cost = text("--network-cost");
    options.coordinates = list("--coordinates");
    if (has("--facilities")) options.facilities = integer("--facilities", 1, 1, limits::facilities);
    options.apart = length("--apart");
    options.set_regions(all("--region"));
    options.set_buffers(buffers());
    if (has("--metric")) options.set_metric(text("--metric"));
    if (has("--decimal")) options.table.decimal_mark = decimal_mark_named(text("--decimal"));
    return options;
}

FileContents Invocation::read(const std::string& path) const {
    if (path != "-" || &console.in == &std::cin) return FileContents::read(path);
    return FileContents(std::string(std::istreambuf_iterator<char>(console.in), {}));
}

std::optional<Length> Invocation::length(std::string_view name) const {
    return has(name) ? std::optional(in_context(name, [&] { return Length::parse(text(name)); })) : std::nullopt;
}

void Invocation::pass_on(const std::string& from, const std::string& to) {
    if (has(to) || !has(from)) return;
    values_[to] = all(from);
    values_.erase(from);
}

double Invocation::time_left() const {
    return std::max(number("--time-limit", infinity) - clock_.seconds(), 0.0);
}

Watchdog::LastWords Invocation::last_words(Status status) const {
    const Json json = Json::object({{"format", result_format}, {"status", name_of(status)}});
    return {has("--json") ? json.dump() + '\n' : "",
            fmt::format("nimby: {} before there was an answer\n", status_text(status))};
}

LoadedProblem Invocation::load(Loading loading) {
    const std::string input = text("INPUT");
    LoadOptions options = load_options();
    options.forbidding = loading.forbidding;
    options.needs_metric = loading.needs_metric;
    if (input.empty() && options.layers.empty() &&
        ((options.forbid.empty() && !options.facilities) || options.region.empty()))
        refuse(
            "INPUT is required, unless layers are given with --avoid, or a --region for dispersion; see --help");
    if (input != "-") show_progress(input.empty() ? "reading" : "reading " + in_quotes(input));
    const RunControl control(
        {.time_limit = time_left() + Watchdog::grace_seconds, .stop_request = console.stop_request});
    std::optional<Watchdog> watchdog;
    if (console.owns_process)
        watchdog.emplace(time_left(), console.stop_request, last_words(Status::time_limit),
                         last_words(Status::interrupted));
    LoadedProblem loaded = stoppably(control, [&] {
        const bool is_stream = input == "-" && &console.in != &std::cin;
        return is_stream ? parse_problem(std::string(read(input).view()), options) : load_problem(input, options);
    });
    clear_progress();
    warn(loaded.warnings);
    if (has("--apart") && !loading.takes_question && !loaded.problem.has_siting())
        refuse("--apart is the distance between the sites of --facilities, which is not given");
    if (!loading.takes_question && !loaded.question.is_empty())
        warn(printable(input) +
             ": its objective, top and apart are for nimby solve, and have no use in this command");
    return loaded;
}

void Invocation::print_warnings() {
    clear_progress();
    for (std::string& warning : std::exchange(warnings_, {})) {
        console.err << "nimby: warning: " << warning << '\n';
        printed_warnings_.push_back(std::move(warning));
    }
}

void Invocation::answer(Json json, const std::string& text) {
    if (!warnings_.empty()) json.set("warnings", Json::array_of(warnings_));
    print_warnings();
    console.out << (has("--json") ? json.dump() + '\n' : text);
}

void Invocation::show_progress(const std::string& line) {
    if (!console.shows_progress) return;
    console.err << '\r' << line << "\x1B[K" << std::flush;
    has_progress_line_ = true;
}

void Invocation::clear_progress() {
    if (std::exchange(has_progress_line_, false)) console.err << "\r\x1B[K" << std::flush;
}

}  // namespace nimby::cli
