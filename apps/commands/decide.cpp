#include <iostream>

#include "nimby/algorithms/decision/dialogue_files.hpp"
#include "nimby/algorithms/decision/simulation.hpp"
#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/apps/cli/answer_text.hpp"
#include "nimby/apps/cli/publishing.hpp"
#include "nimby/apps/commands/commands.hpp"
#include "nimby/lib/model/remarks.hpp"
#include "nimby/lib/stored/instance_json.hpp"
#include "nimby/lib/stored/result_json.hpp"
#include "nimby/lib/support/file.hpp"

namespace nimby::cli {
namespace {

/// Carries a dialogue's questions to the terminal, a script or a simulation, and saves it after every answer.
class Session {
public:
    Session(Invocation& call, Script script, const Problem& problem, const RunSettings& settings)
        : call_(&call),
          out_(call.has("--json") ? &call.console.err : &call.console.out),
          path_(call.text("--save")),
          script_(std::move(script)),
          dialogue_(open(problem, settings)),
          fingerprint_(path_.empty() ? "" : fingerprint(dialogue_.regions().problem())) {}

    const Dialogue& run() {
        call_->print_warnings();
        save();
        if (!dialogue_.answers().empty())
            *out_ << "Going on from " << printable(path_) << ", after "
                  << counted(dialogue_.answers().size(), "answer") << ".\n";
        play_script();
        if (call_->has("--simulate")) simulate();
        if (!dialogue_.is_finished())
            *out_ << "Enter takes the answer in brackets. You can always type help, undo or quit.\n";
        while (!dialogue_.is_finished() && !is_stopped() && ask()) save();
        if (dialogue_.is_finished()) {
            show(false);
        } else {
            *out_ << "\nThe dialogue is not finished. "
                  << (path_.empty() ? "With --save FILE it could be resumed.\n"
                                    : "The same command resumes it.\n");
        }
        return dialogue_;
    }

private:
    Dialogue open(const Problem& problem, const RunSettings& run) {
        Settings settings = call_->settings();
        settings.insert(script_.settings.begin(), script_.settings.end());
        if (std::error_code ignored; !path_.empty() && std::filesystem::file_size(path_, ignored) > 0 &&
                                     std::filesystem::is_regular_file(path_, ignored)) {
            return in_context(printable(path_), [&] {
                const SavedDialogue saved = SavedDialogue::read(Json::parse(read_text(path_)));
                if (!settings.empty() && settings != saved.plan.settings)
                    refuse("it was saved with other options");
                // A script that starts as the saved one did goes on after those lines; any other is played whole.
                const auto start =
                    std::span(script_.lines).first(std::min(script_.lines.size(), saved.scripted.size()));
                if (std::ranges::equal(start, saved.scripted, {}, &Script::Line::answer))
                    scripted_ = saved.scripted;
                return saved.resume(call_->registry, problem, run);
            });
        }
        if (script_.regions.empty()) return Dialogue::begin(call_->registry, problem, settings, run);
        if (const Options options = checked_dialogue_options(call_->registry, settings);
            options.was_given("ask") && options.flag("ask"))
            refuse("the script defines the regions, so there are no sides to ask for");
        return Dialogue::on_plan(call_->registry, problem, {settings, script_.regions, {}}, run);
    }

    [[nodiscard]] bool is_stopped() const {
        return call_->console.stop_request != nullptr && *call_->console.stop_request;
    }

    void save() const {
        if (!path_.empty())
            write_file(path_, SavedDialogue::of(dialogue_, fingerprint_, scripted_).to_json().dump(true) + '\n');
    }

    void show(bool asks) const {
        const Prompt prompt = dialogue_.prompt();
        *out_ << '\n';
        for (const std::string& line : dialogue_.state().news) *out_ << line << '\n';
        for (const std::string& line : prompt.context) *out_ << line << '\n';
        if (asks) *out_ << prompt.question << " [" << printable(prompt.fallback) << "] " << std::flush;
    }

    /// With --json, answers that nobody types are not shown.
    void echo(const std::string& answer) const {
        if (call_->has("--json")) return;
        show(true);
        *out_ << printable(answer) << '\n';
    }

    void play_script() {
        while (scripted_.size() < script_.lines.size() && !is_stopped()) {
            const Script::Line& line = script_.lines[scripted_.size()];
            echo(line.answer);
            in_context(printable(call_->text("--script")), [&] { Script::play(line, dialogue_); });
            scripted_.push_back(line.answer);
            save();
        }
    }

    void simulate() {
        const std::vector<std::string> parts = call_->list("--simulate");
        if (parts.size() > 2 || (parts.size() == 2 && parts[1] != "approximate" && parts[1] != "exact"))
            refuse("--simulate: expected a utility, optionally followed by ,approximate");
        require_utility(parts[0]);
        while (dialogue_.state().step == Step::alpha || dialogue_.state().step == Step::beta) {
            echo(dialogue_.prompt().fallback);
            dialogue_.answer("");
        }
        SimulatedDecisionMaker person(utility_named(parts[0], dialogue_.regions().frontier().segments),
                                      parts.back() != "approximate");
        while (!dialogue_.is_finished() && !is_stopped()) {
            const std::string answer = person.answer(dialogue_);
            echo(answer);
            dialogue_.answer(answer);
            save();
        }
    }

    /// Asks until an answer fits. False at the end of the input.
    bool ask() {
        show(true);
        for (std::string line; std::getline(call_->console.in, line) && !is_stopped();) {
            const std::string word = lowercase(trim(line));
            if (word == "quit" || word == "exit") return false;
            try {
                if (word != "help" && word != "?") {
                    dialogue_.answer(line);
                    return true;
                }
                *out_ << dialogue_.prompt().help
                      << "\nEnter takes the answer in brackets, undo takes back your last answer, and quit "
                         "leaves.\n";
            } catch (const InputError& error) {
                *out_ << "Sorry: " << error.what() << ".\n";
            }
            *out_ << dialogue_.prompt().question << " [" << printable(dialogue_.prompt().fallback) << "] "
                  << std::flush;
        }
        return false;
    }

    Invocation* call_;
    std::ostream* out_;
    std::string path_;
    Script script_;
    std::vector<std::string> scripted_;
    Dialogue dialogue_;
    std::string fingerprint_;
};

ExitCode run_decide(Invocation& call) {
    const std::string path = call.text("--script");
    if (call.text("INPUT") == "-" && (path == "-" || (path.empty() && !call.has("--simulate"))))
        refuse("standard input cannot hold both the points and the answers");
    Script script = path.empty() ? Script() : in_context(printable(path), [&] {
        return Script::parse(call.read(path).decoded().view());
    });
    if (call.has("--utility")) require_utility(call.text("--utility"));
    if (call.has("--save")) require_writable(call.text("--save"));
    RunSettings settings = call.run_settings();
    Publisher publisher(call);
    publisher.watch(settings);
    publisher.start_trace("ibsss");
    const LoadedProblem input = call.load();
    call.warn(remarks_on_trade_off(input.problem));
    publisher.protect(input);
    settings.time_limit = call.time_left();
    if ((input.problem.has(Trait::rules) || input.problem.has(Trait::limits)) &&
        !input.problem.has_only_buffers()) {
        if (!input.problem.has(Trait::pairs)) require_served_points(input.problem, "a dialogue");
        const SolveRequest first{
            .method = "sieve", .run = settings, .goal = Goal::of(input.problem.pair().front())};
        if (const Result any = solve(call.registry, input.problem, first); !any.has_site()) {
            Json json = to_json(any, input.problem, input.read_seconds);
            json.set("finished", any.status == Status::infeasible);
            call.answer(std::move(json), result_text(any, input.problem));
            return exit_code_of(any.status);
        }
    }
    Session session(call, std::move(script), input.problem, settings);
    const Dialogue& dialogue = session.run();
    const std::string name =
        call.has("--utility") || !call.has("--simulate") ? call.text("--utility") : call.list("--simulate").at(0);
    const Segments& known = dialogue.regions().frontier().segments;
    const Utility utility = name.empty() || known.empty() ? Utility() : utility_named(name, known);
    const auto& decision = dialogue.state().decision;
    call.answer(to_json_with_utility(dialogue, utility),
                utility && decision && call.has("--utility")
                    ? fmt::format("Its utility is {}.\n", readable(utility(decision->site)))
                    : "");
    if (publisher.is_wanted()) publisher.publish(reports::scene_of(dialogue));
    return dialogue.is_finished() ? answered : stopped;
}

}  // namespace

Command decide_command() {
    return {
        "decide",
        "Choose a site step by step, in a dialogue",
        {"nimby decide jutland", "nimby decide towns.csv --protect population --save decision.json",
         "nimby decide example-4.1 --simulate quadratic", "nimby decide example-4.1 --set phase3=thesis"},
        Arguments{{"--script", "FILE", "Take the answers from a file, one to a line"},
                  {"--save", "FILE", "Save after every answer, and resume from this file if it exists"},
                  {"--simulate", "UTILITY",
                   "Let a simulated person answer: quadratic or monotone; add ,approximate\nfor that procedure"},
                  {"--utility", "UTILITY", "Rate the sites that were found by one of those utilities"},
                  {"--set", "KEY=VALUE",
                   "An option of ibsss (see nimby list), rho, ask=on or phase3=thesis;\nmay be repeated",
                   Argument::Use::repeated}} +
            publishing_arguments() + run_arguments() + input_arguments(),
        run_decide};
}

}  // namespace nimby::cli
