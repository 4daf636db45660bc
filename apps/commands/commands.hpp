#pragma once

#include "nimby/apps/cli/command.hpp"

namespace nimby::cli {

Command solve_command();
Command land_command();
Command frontier_command();
Command project_command();
Command decide_command();
Command verify_command();
Command compare_command();
Command bounds_command();
Command audit_command();
Command study_command();
Command reproduce_command();
Command model_command();
Command generate_command();
Command lp_command();
Command list_command();

/// In the order of the help.
inline std::vector<Command> all_commands() {
    return {solve_command(),     land_command(),     frontier_command(), project_command(), decide_command(),
            verify_command(),    compare_command(),  bounds_command(),   audit_command(),   study_command(),
            reproduce_command(), generate_command(), model_command(),    lp_command(),      list_command()};
}

}  // namespace nimby::cli
