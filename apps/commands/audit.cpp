#include "nimby/algorithms/comparison/workbench_json.hpp"
#include "nimby/apps/cli/answer_text.hpp"
#include "nimby/apps/cli/text_table.hpp"
#include "nimby/apps/commands/commands.hpp"
#include "nimby/lib/stored/instance_json.hpp"
#include "nimby/lib/support/file.hpp"

namespace nimby::cli {
namespace {

/// What a criterion or a decay declares, and so may have got wrong.
std::string suspects(const Registry& registry, const std::string& name) {
    if (!registry.criteria.contains(name))
        return "The decay rises somewhere, or it is not convex though it says so";
    const Criterion& criterion = registry.criteria.at(name);
    return fmt::format("{}{}", criterion.range ? "Its range is wrong" : "It is not monotone, and so needs a range",
                       criterion.slopes ? ", or its slopes are wrong, or it lacks the convexity that they need. "
                                          "An audit without the slopes tells which"
                                        : "");
}

ExitCode run_audit(Invocation& call) {
    const std::string name = printable(call.text("BOUND"));
    AuditRequest request{static_cast<std::size_t>(call.integer("--trials", 3000, 1, 1e9)),
                         {},
                         call.settings(),
                         call.run_settings()};
    if (call.has("--metric")) request.metrics = {metric_named(call.text("--metric"))};
    if (call.has("--output")) require_writable(call.text("--output"));
    const Audit report = audit(call.registry, name, call.text("--decay"), request);
    Json json = to_json(report, name);
    if (!report.counterexample) {
        call.answer(
            json, fmt::format(
                      "{} held in {}{}. Its bound was exact in {} and infinite in {}, and its mean gap was {}.\n",
                      name, counted(report.trials, "trial"),
                      stopped_early(report.status) ? ", and then the audit was stopped" : "", report.tight,
                      report.silent, percent_text(report.mean_gap)));
        return exit_code_of(report.status);
    }
    const auto& [instance, value, optimum] = *report.counterexample;
    const std::string path = call.text("--output", "counterexample.json");
    const bool is_bound = call.registry.bounds.contains(name);
    const std::string truth = is_bound ? "the optimum" : "the value";
    Json file = to_json(instance);
    file.set("notes", fmt::format("The bound from {} is {} on this region, but {} at {} is {}.", name, value,
                                  truth, site_text(instance, optimum.location), optimum.value));
    write_file(path, file.dump(true) + '\n');
    json.set("file", path);
    call.answer(
        json,
        fmt::format(
            "{} is INVALID. On {} it gives {}{}, but {} is {}, at {}.\nThe instance is saved as {}{}.\n", name,
            instance_text(instance), is_bound ? "" : "the bound ", value, truth, optimum.value,
            site_text(instance, optimum.location), printable(path),
            is_bound ? "; nimby bounds with --depth 0 shows the failure" : ".\n" + suspects(call.registry, name)));
    return check_failed;
}

}  // namespace

Command audit_command() {
    return {
        "audit",
        "Try a bound, a criterion or a decay on random and degenerate boxes",
        {"nimby audit white", "nimby audit lagrangian --trials 100000 --set steps=5",
         "nimby audit exponential:0.3"},
        Arguments{{"BOUND", "", "A registered bound, criterion or decay; see nimby list", Argument::Use::required},
                  {"--trials", "N", "How many boxes (default: 3000)"},
                  {"--metric", "l1|l2|linf", "Only this one (default: all that the bound applies to)"},
                  {"--decay", "NAME:RATE", "For a criterion that has one"},
                  {"--output", "FILE", "Where to save a counterexample (default: counterexample.json)"},
                  {"--set", "KEY=VALUE", "An option of the bound; may be repeated", Argument::Use::repeated}} +
            run_arguments(),
        run_audit};
}

}  // namespace nimby::cli
