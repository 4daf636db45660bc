#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "nimby/apps/cli/command_line.hpp"
#include "nimby/apps/cli/watchdog.hpp"
#include "nimby/lib/load/load.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/text/json.hpp"

namespace nimby::cli {

enum ExitCode : std::uint8_t { answered = 0, check_failed = 1, bad_input = 2, stopped = 3, internal_error = 70 };

inline ExitCode exit_code_of(Status status) {
    return stopped_early(status) ? stopped : answered;
}

/// An option such as "--metric", or a positional argument such as "INPUT".
struct Argument {
    enum class Use : std::uint8_t { optional, required, repeated };

    std::string name;
    std::string value;  ///< How the help shows the value. An option without one is a flag.
    std::string help;
    Use use = Use::optional;
    std::string group = "Options";
};

using Arguments = std::vector<Argument>;
Arguments operator+(Arguments first, const Arguments& second);

/// INPUT and everything that says how to read it.
Arguments input_arguments();
/// --time-limit, --threads, --seed and --json.
Arguments run_arguments();
/// --method and --set.
Arguments method_arguments();
Argument json_argument();
Argument mix_argument();

using ArgumentValues = std::map<std::string, std::vector<std::string>, std::less<>>;

/// One call of a command: what was typed, and the steps that most commands share.
class Invocation {
public:
    Invocation(const Registry& known, const Console& streams, ArgumentValues values,
               std::vector<std::string> order);
    Invocation(const Invocation&) = delete;
    Invocation& operator=(const Invocation&) = delete;
    ~Invocation() { clear_progress(); }

    [[nodiscard]] bool has(std::string_view name) const { return values_.contains(name); }
    [[nodiscard]] std::string text(std::string_view name, std::string_view fallback = {}) const;
    [[nodiscard]] std::vector<std::string> all(std::string_view name) const;
    /// The parts of a value with commas between them; none if it was not given.
    [[nodiscard]] std::vector<std::string> list(std::string_view name) const;
    [[nodiscard]] double number(std::string_view name, double fallback) const;
    [[nodiscard]] std::int64_t integer(std::string_view name, std::int64_t fallback, double least,
                                       double greatest) const;
    /// Two numbers with a comma between them. `form` is how to write them, for the error message.
    [[nodiscard]] std::optional<Point> pair(std::string_view name, std::string_view form) const;

    /// The values of --set.
    [[nodiscard]] Settings settings() const;
    /// The limits, with Ctrl-C and a progress line attached.
    [[nodiscard]] RunSettings run_settings();
    [[nodiscard]] LoadOptions load_options() const;
    /// A file's bytes, or those of the console's input for "-".
    [[nodiscard]] FileContents read(const std::string& path) const;
    struct Loading {
        Forbidding forbidding = Forbidding::by_size;
        /// Whether the command has a use for a plan's objective and shortlist. If not, they get a warning.
        bool takes_question = false;
        bool needs_metric = true;
    };

    /// Loads INPUT with its layers. Its warnings wait for the answer, so that an error is always the only message.
    /// Throws Stopped soon after --time-limit or a request to stop.
    [[nodiscard]] LoadedProblem load(Loading loading);
    [[nodiscard]] LoadedProblem load() { return load({}); }

    /// What is left of --time-limit, which counts from the start of the command.
    [[nodiscard]] double time_left() const;

    /// What is printed when there is no answer because the command was stopped.
    [[nodiscard]] Watchdog::LastWords last_words(Status status) const;

    [[nodiscard]] std::optional<Length> length(std::string_view name) const;

    /// Moves the value of one positional argument to the next, if that has none.
    void pass_on(const std::string& from, const std::string& to);

    /// Goes on as if an option had been given.
    void imply(const std::string& name, std::string value) { values_[name] = {std::move(value)}; }

    void warn(std::string warning) { warnings_.push_back(std::move(warning)); }
    void warn(const Warnings& warnings) { warnings_.insert(warnings_.end(), warnings.begin(), warnings.end()); }
    /// Warns of the weights, layers and options that a goal takes no notice of.
    void warn_of_unused(const Problem& problem, const Goal& goal);
    /// For a command that judges no site by any criterion.
    void warn_of_measures();
    void print_warnings();
    /// Those that have been printed.
    [[nodiscard]] const Warnings& printed_warnings() const { return printed_warnings_; }
    /// Prints the warnings, and then `json` if --json was given and `text` if not.
    void answer(Json json, const std::string& text);

    /// Replaces the progress line, if standard error is a terminal.
    void show_progress(const std::string& line);
    void clear_progress();

    const Registry& registry;
    const Console& console;
    /// All that was typed after the name of the program.
    std::vector<std::string> words;

private:
    /// One for all of --forbid, or one for each.
    [[nodiscard]] std::vector<Length> buffers() const;

    ArgumentValues values_;
    std::vector<std::string> order_;
    Warnings warnings_;
    Warnings printed_warnings_;
    bool has_progress_line_ = false;
    Stopwatch clock_;
};

struct Command {
    std::string name;
    std::string summary;
    std::vector<std::string> examples;
    Arguments arguments;
    std::function<ExitCode(Invocation&)> run;
};

}  // namespace nimby::cli
