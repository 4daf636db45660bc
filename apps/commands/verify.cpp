#include "nimby/algorithms/verify/verify.hpp"

#include "nimby/algorithms/comparison/workbench_json.hpp"
#include "nimby/apps/commands/commands.hpp"
#include "nimby/lib/model/spaces.hpp"
#include "nimby/lib/stored/measures_json.hpp"
#include "nimby/lib/stored/result_json.hpp"
#include "nimby/lib/support/file.hpp"

namespace nimby::cli {
namespace {

ExitCode run_verify(Invocation& call) {
    call.pass_on("INPUT", "RESULT");
    if (!call.has("RESULT")) refuse("RESULT is required; see nimby verify --help");
    const std::string path = call.text("RESULT");
    if (path == "-" && call.text("INPUT") == "-") refuse("only one of INPUT and RESULT can be standard input");
    std::optional<std::string> claimed;
    const Json result = in_context(printable(path), [&] {
        Json json = Json::parse(call.read(path).decoded().view());
        const Json* about = json.find("instance");
        if (about != nullptr && about->is_object() && about->find("metric") != nullptr)
            claimed = about->at("metric").text();
        // The result says which space it is in, unless an option does.
        if (const std::string word = metric_and_word(claimed.value_or("l2")).second;
            word == geodesic_metric && !call.has("--metric"))
            call.imply("--metric", word);
        const Json* location = json.find("location");
        const bool is_planar = location == nullptr || !location->is_array() || location->items().size() == 2;
        if (json.find("segments") == nullptr && json.find("sites") == nullptr && is_planar) read_claims(json);
        return json;
    });
    // The result says how many sites there are, unless an option does.
    if (const Json* sites = result.find("sites"); sites != nullptr && !call.has("--facilities")) {
        const Json* about = result.find("instance");
        const std::size_t count = in_context(printable(path), [&] {
            const auto stated = about != nullptr && about->is_object() ? read_siting(*about) : std::nullopt;
            return stated ? stated->count : sites->items().size();
        });
        if (count > 1) call.imply("--facilities", std::to_string(count));
    }
    Problem problem = call.load({.takes_question = true, .needs_metric = !claimed}).problem;
    if (claimed == network_metric && !call.has("--metric") && problem.network() != nullptr) {
        problem = problem.with_metric(Metric::l2)
                      .with_network(network_layer_of(problem), problem.network()->costs(), true);
    } else if (claimed && claimed != network_metric && !call.has("--metric")) {
        problem = with_words(problem, {.metric = *claimed});
    }
    const auto tolerance = call.has("--tolerance") ? std::optional(call.number("--tolerance", 0)) : std::nullopt;
    RunSettings settings = call.run_settings();
    settings.time_limit = call.time_left();
    const RunControl control(settings);
    call.show_progress("verifying");
    const Json json = in_context(printable(path), [&] {
        return verify_result(problem, result, tolerance, control, call.registry.vocabulary());
    });

    const bool is_verified = json.at("verified").flag();
    const bool was_stopped = json.at("status").text() == name_of(control.status_or(Status::interrupted));
    const char* failure = was_stopped ? "Undecided" : "Rejected";
    const Json* optimality = json.find("optimality");
    const char* success = optimality != nullptr && optimality->text() == "unchecked" ? "Feasible" : "Verified";
    call.answer(json,
                fmt::format("{}: {} ({} distance, tolerance {:.3g}).\n", is_verified ? success : failure,
                            json.at("message").text(), metric_name_of(problem), json.at("tolerance").number()));
    if (was_stopped) return stopped;
    return is_verified ? answered : check_failed;
}

}  // namespace

Command verify_command() {
    return {
        "verify",
        "Check a claimed optimum or frontier from any program",
        {"nimby solve jutland --json | nimby verify jutland -",
         "nimby verify towns.csv result.json --region hull --metric l2"},
        input_arguments() +
            Arguments{{"RESULT", "",
                       "A JSON file with \"location\": [x, y], \"value\" and any \"objective\", or a frontier"},
                      {"--tolerance", "T",
                       "Relative (default: 1e-9 for maximin, and otherwise 1e-6 or the stated gap,\nwhich counts "
                       "up to 1e-3)"}} +
            run_arguments(),
        run_verify};
}

}  // namespace nimby::cli
