#pragma once

#include <functional>
#include <string>
#include <vector>

#include "nimby/lib/text/json.hpp"

namespace nimby::studies {

/// One published figure beside ours.
struct Check {
    /// An `erratum` is a fault of the paper. A figure that `differs` rests on a choice that the paper does not
    /// state.
    enum class Verdict : std::uint8_t { match, erratum, mismatch, differs };

    std::string source;
    std::string what;
    double published = 0;
    double computed = 0;
    Verdict verdict = Verdict::mismatch;
    std::string reason;  ///< For an erratum, or for a figure that differs.
};

std::string_view name_of(Check::Verdict verdict);

struct Reproduction {
    std::vector<Check> checks;
    std::vector<std::string> notes;  ///< What the paper's file says that a reader of the figures must know.
    std::vector<std::string> warnings;
};

/// The names of the papers that are built into the program.
std::vector<std::string> paper_names();

/// Runs a nimby command, and returns what it prints with --json.
using CommandRunner = std::function<Json(const std::vector<std::string>&)>;

/// Recomputes the figures in `published.toml` of a built-in paper or of a folder. That file lists commands and
/// where in their results each figure is, so a new paper needs no code. docs/formats.md describes it.
Reproduction reproduce(const std::string& paper, const CommandRunner& run);

}  // namespace nimby::studies
