#pragma once

#include <algorithm>
#include <array>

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

/// The command of that name, or else all of them in the order of the help. Describing them all takes longer than
/// solving a small problem.
inline std::vector<Command> commands_for(std::string_view name) {
    constexpr std::array<std::pair<std::string_view, Command (*)()>, 15> makers{{{"solve", solve_command},
                                                                                 {"land", land_command},
                                                                                 {"frontier", frontier_command},
                                                                                 {"project", project_command},
                                                                                 {"decide", decide_command},
                                                                                 {"verify", verify_command},
                                                                                 {"compare", compare_command},
                                                                                 {"bounds", bounds_command},
                                                                                 {"audit", audit_command},
                                                                                 {"study", study_command},
                                                                                 {"reproduce", reproduce_command},
                                                                                 {"generate", generate_command},
                                                                                 {"model", model_command},
                                                                                 {"lp", lp_command},
                                                                                 {"list", list_command}}};
    const bool is_known = std::ranges::any_of(makers, [&](const auto& maker) { return maker.first == name; });
    std::vector<Command> commands;
    for (const auto& [own_name, make] : makers) {
        if (!is_known || own_name == name) commands.push_back(make());
    }
    return commands;
}

}  // namespace nimby::cli
