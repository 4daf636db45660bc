#include "nimby/apps/cli/text_table.hpp"
#include "nimby/apps/commands/commands.hpp"
#include "nimby/apps/studies/runner.hpp"
#include "nimby/apps/studies/summary.hpp"

namespace nimby::cli {
namespace {

using namespace studies;

constexpr std::size_t most_rows_shown = 80;

ExitCode list_runs(Invocation& call, const Study& study) {
    Json::Array runs;
    std::string text;
    for (const Run& run : study.runs) {
        const MethodSpec& method = study.methods[run.method];
        runs.push_back(Json::object({{"id", run.id},
                                     {"instance", study.instances[run.instance].family},
                                     {"points", study.instances[run.instance].points},
                                     {"seed", run.seed},
                                     {"method", method.name},
                                     {"label", method.label},
                                     {"options", Json::object_of(method.settings)}}));
        text += study.describe(run) + '\n';
    }
    call.answer(Json::object({{"format", study_format}, {"runs", runs}}),
                text + counted(study.runs.size(), "run") + '\n');
    return answered;
}

std::string progress_bar(std::size_t done, std::size_t total, double seconds) {
    constexpr std::size_t width = 30;
    const std::size_t filled = width * done / std::max<std::size_t>(total, 1);
    const double left = seconds * static_cast<double>(total - done) / static_cast<double>(done);
    return fmt::format(
        "[{}{}] {} of {} runs{}", std::string(filled, '#'), std::string(width - filled, '-'), done, total,
        done == 0
            ? ""
            : fmt::format(", about {:.0f}:{:02.0f} left", std::floor(left / 60), std::floor(std::fmod(left, 60))));
}

ExitCode present(Invocation& call, const Summary& summary, std::size_t performed) {
    const std::size_t total = summary.study->runs.size();
    const std::vector<std::string> flags = summary.flags();
    const std::vector<std::string> failures = summary.failures();
    std::string text = summary.rows.size() <= most_rows_shown ? aligned(cells_of(summary)) + '\n' : "";
    for (const auto* sentences : {&flags, &failures}) {
        for (const std::string& sentence :
             std::span(*sentences).first(std::min<std::size_t>(sentences->size(), 10)))
            text += sentence + '\n';
    }
    const bool is_complete = summary.entries.size() == total;
    text += fmt::format("{} of {} done, {} of them now; {} wrong, {} failed. See {}.\n{}", summary.entries.size(),
                        counted(total, "run"), performed, flags.size(), failures.size(),
                        printable((std::filesystem::path(call.text("--out")) / "report.html").string()),
                        is_complete ? "" : "The same command does the rest.\n");
    call.answer(Json::object({{"format", study_format},
                              {"runs", total},
                              {"done", summary.entries.size()},
                              {"performed", performed},
                              {"wrong", Json::array_of(flags)},
                              {"failed", Json::array_of(failures)}}),
                text);
    if (!flags.empty()) return check_failed;
    return is_complete ? answered : stopped;
}

ExitCode run_study(Invocation& call) {
    const Study study = Study::read(call.registry, call.text("SPEC"), call.has("--quick"), call.text("--out"));
    for (const std::string& warning : study.warnings) call.warn(warning);
    if (call.has("--dry-run")) return list_runs(call, study);
    if (!call.has("--out")) refuse("--out is required, to say where the results go");
    RunnerSettings settings{
        static_cast<std::size_t>(call.integer("--jobs", 1, 1, 1000)), call.console.stop_request, {}};
    const auto is_stopped = [&] { return settings.stop_request != nullptr && *settings.stop_request; };
    const std::unique_ptr<Cluster> cluster = Cluster::join();
    if (cluster && cluster->rank() > 0) {
        serve(call.registry, study, *cluster, settings.stop_request);
        if (is_stopped()) return stopped;
        cluster->leave();
        return answered;
    }

    Journal journal(call.text("--out"), study.counters);
    for (const std::string& warning : journal.warnings) call.warn(warning);
    settings.on_progress = [&, clock = Stopwatch(), shown = -1.0](std::size_t done, std::size_t total) mutable {
        if (clock.seconds() < shown + 0.1) return;
        shown = clock.seconds();
        call.show_progress(progress_bar(done, total, shown));
    };
    const std::size_t performed = run_missing(call.registry, study, journal, settings, cluster.get());
    const Summary summary(study, journal);
    for (const std::string& name : summary.missing_counters())
        call.warn(fmt::format("no run has the counter {}, so its columns are empty", in_quotes(name)));
    write_summaries(summary, call.text("--out"));
    if (cluster && !is_stopped()) cluster->leave();
    return present(call, summary, performed);
}

}  // namespace

Command study_command() {
    return {"study",
            "Run an experiment, and get its tables and plots",
            {"nimby study experiment.toml --out results", "nimby study experiment.toml --dry-run",
             "mpirun -n 16 nimby study experiment.toml --out results"},
            {{"SPEC", "", "A study file in TOML", Argument::Use::required},
             {"--out", "DIR", "Where the results go. A study that was stopped or edited goes on from them"},
             {"--jobs", "N", "Runs at a time (default: 1, which gives the truest times)"},
             {"--quick", "", "Use the seeds, sizes and time limit of the file's table [quick]"},
             {"--dry-run", "", "Check the file and list the runs"},
             json_argument()},
            run_study};
}

}  // namespace nimby::cli
