#include "nimby/apps/cli/publishing.hpp"

#include <cerrno>

#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/apps/reports/spaces.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/text/markup.hpp"

namespace nimby::cli {
Arguments publishing_arguments() {
    return {{"--output", "FILE", "Also write the answer as .gpkg, .geojson, .csv or .svg"},
            {"--report", "FILE.html",
             "Also write a page with a map and a summary, which works offline and prints well"}};
}

Publisher::Publisher(Invocation& call) : call_(&call) {
    if (call.has("--output")) reports::require_known_ending(call.text("--output"));
    std::vector<std::string> taken = call.all("--forbid");
    for (const std::string& region : call.all("--region")) taken.push_back(region);
    for (const char* name : {"INPUT", "--script", "--save"}) taken.push_back(call.text(name));
    refuse_to_replace(std::move(taken));
}

void Publisher::protect(const LoadedProblem& input) {
    refuse_to_replace(input.files);
    if (call_->has("--output")) reports::require_drawable(input.problem, call_->text("--output"));
    if (call_->has("--report")) reports::require_drawable(input.problem, "--report");
    title_ = input.question.title;
    filters_ = input.filters;
    for (const std::filesystem::path file : input.files) {
        if (std::ranges::count(sources_, file.filename().string()) == 0) sources_.push_back(file.filename());
    }
}

void Publisher::refuse_to_replace(std::vector<std::string> taken) const {
    const Invocation& call = *call_;
    for (const char* option : {"--output", "--report", "--save-instance"}) {
        if (!call.has(option)) continue;
        const std::string path = call.text(option);
        require_writable(path);
        const auto is_same = [&](const std::string& other) {
            std::error_code ignored;
            return other == path || std::filesystem::equivalent(other, path, ignored);
        };
        if (std::ranges::any_of(taken, is_same))
            refuse("{}: {} is already used by this command, and would be overwritten", option, in_quotes(path));
        taken.push_back(path);
    }
}

void Publisher::watch(RunSettings& run) {
    if (call_->has("--report")) run.on_box = [this](const BoxEvent& event) { traces_.back().record(event); };
}

void Publisher::publish(reports::Scene scene) {
    scene.rate_marks();
    const std::string input = call_->text("INPUT");
    std::string subject = std::filesystem::path(input).filename().string();
    if (input.empty() || input == "-") subject = input.empty() ? "the layers given" : "the points given";
    scene.title = title_.empty() ? reports::title_for(scene, subject) : title_;
    if (call_->has("--output"))
        write_file(call_->text("--output"), reports::export_scene(scene, call_->text("--output")));
    if (!call_->has("--report")) return;
    call_->show_progress("drawing the report");
    scene.traces = std::move(traces_);
    reports::Account& account = scene.account;
    account.sources = sources_;
    account.remarks.insert(account.remarks.begin(), call_->printed_warnings().begin(),
                           call_->printed_warnings().end());
    account.remarks.insert(account.remarks.end(), filters_.begin(), filters_.end());
    if (input == "-")
        account.remarks.emplace_back(
            "The points came from standard input, so the command needs the same input again.");
    // A program with criteria or methods of its own has another name.
    account.command = call_->console.owns_process ? escape_shell(program_invocation_short_name) : "nimby";
    for (const std::string& word : call_->words) account.command += ' ' + escape_shell(word);
    write_file(call_->text("--report"),
               reports::report_of(std::move(scene), call_->registry, call_->run_settings()));
    call_->clear_progress();
}

}  // namespace nimby::cli
