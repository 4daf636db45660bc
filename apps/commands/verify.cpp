#include "nimby/algorithms/verify/verify.hpp"

#include "nimby/algorithms/comparison/workbench_json.hpp"
#include "nimby/apps/commands/commands.hpp"
#include "nimby/lib/stored/result_json.hpp"
#include "nimby/lib/support/file.hpp"

namespace nimby::cli {
namespace {

ExitCode run(Invocation& call) {
    call.pass_on("INPUT", "RESULT");
    if (!call.has("RESULT")) refuse("RESULT is required; see nimby verify --help");
    const std::string path = call.text("RESULT");
    if (path == "-" && call.text("INPUT") == "-") refuse("only one of INPUT and RESULT can be standard input");
    std::optional<Metric> claimed_metric;
    const Json result = in_context(printable(path), [&] {
        Json json = Json::parse(call.read(path).decoded().view());
        const Json* about = json.find("instance");
        if (about != nullptr && about->is_object() && about->find("metric") != nullptr) {
            claimed_metric = metric_named(about->at("metric").text());
        }
        read_claims(json);
        return json;
    });
    Problem problem = call.load({.takes_question = true, .needs_metric = !claimed_metric}).problem;
    if (claimed_metric && !call.has("--metric")) problem = problem.with_metric(*claimed_metric);
    const double tolerance = call.number("--tolerance", default_verify_tolerance);
    RunSettings settings = call.run_settings();
    settings.time_limit = call.time_left();
    const RunControl control(settings);
    call.show_progress("verifying");
    const Json json = verify_result(problem, result, tolerance, control);

    const bool is_verified = json.at("verified").flag();
    const bool was_stopped = json.at("status").text() == name_of(control.status_or(Status::interrupted));
    const char* failure = was_stopped ? "Undecided" : "Rejected";
    call.answer(json, fmt::format("{}: {} ({} distance, tolerance {}).\n", is_verified ? "Verified" : failure,
                                  json.at("message").text(), name_of(problem.metric()), tolerance));
    if (was_stopped) return stopped;
    return is_verified ? answered : check_failed;
}

}  // namespace

Command verify_command() {
    return {"verify",
            "Check a claimed maximin optimum from any program",
            {"nimby solve jutland --json | nimby verify jutland -",
             "nimby verify towns.csv result.json --region hull --metric l2"},
            input_arguments() +
                Arguments{{"RESULT", "", "A JSON file with \"location\": [x, y] and \"value\""},
                          {"--tolerance", "T", "Relative (default: 1e-9)"}} +
                run_arguments(),
            run};
}

}  // namespace nimby::cli
