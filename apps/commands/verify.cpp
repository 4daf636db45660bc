#include "nimby/algorithms/verify/verify.hpp"

#include "nimby/apps/commands/commands.hpp"
#include "nimby/lib/io/file.hpp"
#include "nimby/lib/io/result_json.hpp"

namespace nimby::cli {
namespace {

ExitCode run(Invocation& call) {
    const std::string path = call.text("RESULT");
    if (path == "-" && call.text("INPUT") == "-") refuse("only one of INPUT and RESULT can be standard input");
    std::optional<Metric> claimed_metric;
    Candidate claim = in_context(printable(path), [&] {
        const Json json = Json::parse(read_text(path));
        const Json* about = json.find("instance");
        if (about != nullptr && about->is_object() && about->find("metric") != nullptr) {
            claimed_metric = metric_named(about->at("metric").text());
        }
        return read_claim(json);
    });
    Instance instance = call.load().instance;
    if (claimed_metric && !call.has("--metric")) instance = instance.with_metric(*claimed_metric);
    const Point given = claim.location;
    if (instance.geography() != nullptr) claim.location = instance.geography()->to_plane(claim.location);
    const double tolerance = call.number("--tolerance", default_verify_tolerance);
    const RunControl control(call.run_settings());
    call.show_progress("verifying");
    Verdict verdict = verify(instance, claim, tolerance, control);
    claim.location = given;
    if (verdict.better) verdict.better->location = instance.as_given(verdict.better->location);

    const bool is_verified = verdict.finding == Verdict::Finding::verified;
    const bool was_stopped = verdict.finding == Verdict::Finding::stopped;
    Json json =
        Json::object({{"format", result_format},
                      {"status", name_of(was_stopped ? control.status_or(Status::interrupted) : Status::optimal)},
                      {"verified", is_verified},
                      {"message", verdict.explain(claim)},
                      {"tolerance", tolerance},
                      {"instance", summary_json(instance)},
                      {"seconds", Json::object({{"verify", control.seconds()}})}});
    if (!was_stopped) json.set("status", name_of(verdict.finding));
    if (verdict.better)
        json.set("better",
                 Json::object({{"location", verdict.better->location}, {"value", verdict.better->value}}));
    const char* failure = was_stopped ? "Undecided" : "Rejected";
    call.answer(json, fmt::format("{}: {} ({} distance, tolerance {}).\n", is_verified ? "Verified" : failure,
                                  verdict.explain(claim), name_of(instance.metric()), tolerance));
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
                Arguments{
                    {"RESULT", "", "A JSON file with \"location\": [x, y] and \"value\"", Argument::Use::required},
                    {"--tolerance", "T", "Relative (default: 1e-9)"}} +
                run_arguments(),
            run};
}

}  // namespace nimby::cli
