#pragma once

#include "nimby/apps/cli/command.hpp"

namespace nimby::cli {

struct Parsed {
    const Command* command = nullptr;  ///< Null if the words ask for the help or the version.
    ArgumentValues values;
    std::string message;               ///< That help or version.
    std::vector<std::string> order{};  ///< The name of each argument, as often and in the order that it was given.
    Warnings warnings{};
};

/// Matches the words against the commands' arguments. Throws an InputError for wrong usage.
Parsed parse(const std::vector<Command>& commands, const std::vector<std::string>& words);

}  // namespace nimby::cli
