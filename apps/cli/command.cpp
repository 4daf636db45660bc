#include "nimby/apps/cli/command.hpp"

#include <iostream>
#include <ostream>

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
        {"INPUT", "", "A file, - for standard input, or a built-in dataset such as jutland", Use::required},
        {"--metric", "l1|l2|linf", "Rectilinear (the default), Euclidean or Chebyshev distance"},
        {"--region", "R",
         "Where the facility may stand: bbox (the default) or hull of the points,\n"
         "X0,Y0,X1,Y1, WKT, inequalities such as 'x>=0; y>=0; 2x+y<=9', or a file"},
        {"--forbid", "R", "An area to leave out; may be repeated", Use::repeated},
        {"--buffer", "D", "Keep this far from those areas, which may then be lines or points (km on a map)"},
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
    return arguments;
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

Arguments method_arguments() {
    return {{"--method", "NAME", "The algorithm (default: sieve); see nimby list"},
            {"--set", "KEY=VALUE", "An option of the method; may be repeated", Use::repeated}};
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
                                  .threads = static_cast<int>(integer("--threads", available_threads(), 1, 4096))},
                        .region = text("--region"),
                        .forbid = all("--forbid"),
                        .buffer = number("--buffer", 0),
                        .crs = text("--crs")};
    if (has("--metric")) options.metric = metric_named(text("--metric"));
    if (has("--decimal")) options.table.decimal_mark = decimal_mark_named(text("--decimal"));
    return options;
}

FileContents Invocation::read(const std::string& path) const {
    if (path != "-" || &console.in == &std::cin) return FileContents::read(path);
    return FileContents(std::string(std::istreambuf_iterator<char>(console.in), {}));
}

LoadedInstance Invocation::load() {
    const std::string input = text("INPUT");
    if (input != "-") show_progress("reading " + in_quotes(input));
    const bool is_stream = input == "-" && &console.in != &std::cin;
    LoadedInstance loaded = is_stream ? parse_instance(std::string(read(input).view()), load_options())
                                      : load_instance(input, load_options());
    clear_progress();
    for (const std::string& warning : loaded.warnings) warn(warning);
    return loaded;
}

void Invocation::print_warnings() {
    clear_progress();
    for (const std::string& warning : std::exchange(warnings_, {}))
        console.err << "nimby: warning: " << warning << '\n';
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
