#include "nimby/apps/cli/command_line.hpp"

#include <unistd.h>

#include <csignal>
#include <iostream>

#include "nimby/apps/cli/parser.hpp"
#include "nimby/apps/commands/commands.hpp"

namespace nimby {
namespace {

std::atomic<bool> interrupted = false;

/// The first signal asks the run to stop; the second has its usual effect. Reading is not resumed, so that a
/// program that waits for input also notices.
void catch_interrupts() {
    struct sigaction action{};
    action.sa_handler = [](int /*signal*/) { interrupted = true; };
    action.sa_flags = static_cast<int>(SA_RESETHAND);
    for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
    // Past a limit on file size, a write should fail with a message instead of killing the program.
    std::signal(SIGXFSZ, SIG_IGN);
}

int run_until_stopped(const cli::Command& command, cli::Invocation& call) {
    const auto was_asked = [&] { return call.console.stop_request != nullptr && *call.console.stop_request; };
    try {
        return command.run(call);
    } catch (const Stopped&) {
        call.clear_progress();
    } catch (const InputError&) {
        // A signal makes a pending read fail, and may cut short the program that writes to the pipe.
        if (!was_asked()) throw;
        call.clear_progress();
    }
    const auto [out, err] = call.last_words(was_asked() ? Status::interrupted : Status::time_limit);
    call.console.out << out;
    call.console.err << err;
    return cli::stopped;
}

}  // namespace

int run_command_line(const Registry& registry, int argc, char** argv) {
    catch_interrupts();
    return run_command_line(registry, {argv + 1, argv + argc},
                            {std::cin, std::cout, std::cerr, isatty(STDERR_FILENO) == 1, &interrupted, true});
}

int run_command_line(const Registry& registry, const std::vector<std::string>& words, const Console& console) {
    using namespace cli;
    try {
        const std::vector<Command> commands = commands_for(words.empty() ? "" : words.front());
        Parsed parsed = parse(commands, words);
        int code = answered;
        if (parsed.command == nullptr) {
            console.out << parsed.message;
        } else {
            Invocation invocation(registry, console, std::move(parsed.values), std::move(parsed.order));
            invocation.words = words;
            invocation.warn(parsed.warnings);
            code = run_until_stopped(*parsed.command, invocation);
        }
        if (!console.out.flush()) refuse("the answer could not be written to standard output");
        return code;
    } catch (const InputError& error) {
        console.err << "nimby: " << error.what() << '\n';
        return bad_input;
    } catch (const std::bad_alloc&) {
        console.err << "nimby: there is not enough memory for this input\n";
        return bad_input;
    } catch (const std::exception& error) {
        console.err << "nimby: internal error: " << error.what() << '\n';
        return internal_error;
    }
}

}  // namespace nimby
