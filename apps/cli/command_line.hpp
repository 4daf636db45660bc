#pragma once

#include <atomic>
#include <iosfwd>
#include <string>
#include <vector>

#include "nimby/algorithms/framework/registry.hpp"

namespace nimby {

/// Where a command reads and writes.
struct Console {
    std::istream& in;
    std::ostream& out;
    std::ostream& err;
    bool shows_progress = false;  ///< Whether `err` is a terminal.
    const std::atomic<bool>* stop_request = nullptr;
    /// Whether the command may end the process, as it does where reading cannot be stopped in any other way.
    bool owns_process = false;
};

/// The whole `nimby` program with the methods, bounds and rules of `registry`. Returns the exit code.
/// It uses the standard streams, and makes Ctrl-C stop a run with its best answer so far.
int run_command_line(const Registry& registry, int argc, char** argv);

/// The same on any streams, and without touching signals. `words` leaves out the program's name.
int run_command_line(const Registry& registry, const std::vector<std::string>& words, const Console& console);

}  // namespace nimby
