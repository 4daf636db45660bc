#pragma once

#include "nimby/apps/cli/command.hpp"

namespace nimby::cli {

Command solve_command();
Command verify_command();
Command generate_command();
Command lp_command();
Command list_command();

/// In the order of the help.
inline std::vector<Command> all_commands() {
    return {solve_command(), verify_command(), generate_command(), lp_command(), list_command()};
}

}  // namespace nimby::cli
