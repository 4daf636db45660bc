// libFuzzer's entry to the parsers. NIMBY_FUZZ names the one to try, and scripts/fuzz.sh runs them all.
// Any input may be refused with an InputError. Every other exception, and a crash, is a finding.

#include <cstdlib>

#include "nimby/algorithms/decision/dialogue_files.hpp"
#include "nimby/algorithms/verify/verify.hpp"
#include "nimby/lib/load/load.hpp"
#include "nimby/lib/load/plan.hpp"
#include "nimby/lib/maps/geojson.hpp"
#include "nimby/lib/maps/xml_census.hpp"
#include "nimby/lib/stored/result_json.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/gzip.hpp"
#include "nimby/lib/tables/cell_grid.hpp"
#include "nimby/lib/tables/table.hpp"
#include "nimby/lib/tables/tsplib.hpp"
#include "nimby/lib/text/region_text.hpp"
#include "nimby/solvers/mps/mps.hpp"

namespace {

using namespace nimby;

const Instance& example() {
    static const Instance instance = load_instance("example-4.1").instance;
    return instance;
}

void table(const std::string& text) {
    Warnings warnings;
    const PointSource source =
        read_table(FileContents(text).decoded().view(), {.keep_long_numbers = true}, warnings);
    [[maybe_unused]] const Instance instance(source.table);
}

/// What nimby itself reads of JSON records, GeoJSON, KML, workbooks and gzip files, by the first byte.
void formats(const std::string& text) {
    Warnings warnings;
    if (is_gzip(text)) {
        gunzip(text);
    } else if (text.starts_with('<')) {
        std::set<std::string> texts;
        maps::add_texts_like_numbers(text, texts);
        maps::census_of_kml(text);
    } else if (const Json json = parse_json_or_lines(text); maps::is_geojson(json)) {
        maps::require_sound_geojson(json);
    } else if (const Json* records = records_in(json)) {
        read_records(*records, {.skips_incomplete = true}, warnings);
    }
}

void tsplib(const std::string& text) {
    is_tsplib(text);
    read_tsplib(text, true);
}

void mps(const std::string& text) {
    lp::to_mps(lp::read_mps(text));
}

void instance(const std::string& text) {
    Warnings warnings;
    InstanceFile file = read_instance_json(Json::parse(text), {}, warnings);
    fingerprint(Instance(std::move(file.points.table), file.metric, std::move(file.region)));
}

/// A table of shapes, each with its own setback.
void layers(const std::string& text) {
    const Problem problem =
        parse_problem(text, {.table = {.threads = 1}, .layers = layer_specs({}, {"input=zone"}, {})}).problem;
    to_json(problem);
}

/// WKT, and instance files with layers.
void problem(const std::string& text) {
    fingerprint(parse_problem(text).problem);
}

void plan(const std::string& text) {
    Plan::parse(text, "/nonexistent");
}

void region(const std::string& text) {
    [[maybe_unused]] const Instance instance(example().table(), Metric::l1, parse_region(text));
}

void result(const std::string& text) {
    verify(example(), read_claim(Json::parse(text)));
}

void dialogue(const std::string& text) {
    static const Registry registry = default_registry();
    const RunSettings run{.time_limit = 1, .threads = 1};
    if (text.starts_with('{')) {
        to_json(SavedDialogue::read(Json::parse(text)).resume(registry, example(), run));
        return;
    }
    const Script script = Script::parse(text);
    if (script.regions.empty()) return;
    Dialogue talk(std::make_shared<const Landscape>(registry, example(),
                                                    DialoguePlan{script.settings, script.regions, {}}, run));
    for (const Script::Line& line : script.lines) {
        Script::play(line, talk);
        [[maybe_unused]] const Prompt prompt = talk.prompt();
    }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    static const std::map<std::string, void (*)(const std::string&)> readers{
        {"table", table},     {"tsplib", tsplib}, {"mps", mps},           {"instance", instance},
        {"region", region},   {"result", result}, {"dialogue", dialogue}, {"layers", layers},
        {"problem", problem}, {"plan", plan},     {"formats", formats}};
    static const char* const name = std::getenv("NIMBY_FUZZ");
    static const auto reader = readers.at(name == nullptr ? "table" : name);
    try {
        reader({data, size});
    } catch (const InputError&) {
        return 0;
    }
    return 0;
}
