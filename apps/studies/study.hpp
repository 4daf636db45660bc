#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "nimby/algorithms/framework/registry.hpp"
#include "nimby/lib/load/load.hpp"
#include "nimby/lib/text/json.hpp"

namespace nimby::studies {

/// The version of study files and of the records in `runs.jsonl`.
inline constexpr int study_format = 1;

/// A file, a dataset, or a generator at one size.
struct InstanceSpec {
    std::string family;  ///< The label that all sizes share.
    std::size_t points = 0;
    std::string input;
    std::string generator;
    Settings generator_settings;
    LoadOptions options;
    /// What tells it from any other: a file's fingerprint, or all that a generator is given but the seed.
    std::string identity;

    /// Where there are only buffers, their outline is traced once, so that all methods solve the same problem.
    bool is_in_outline = false;
    /// A study that was begun on `Problem::in_plain_projection` goes on with it.
    bool is_in_plain_projection = false;

    [[nodiscard]] Problem load(std::uint64_t seed) const;
    /// With its buffers as they are.
    [[nodiscard]] LoadedProblem load_as_given(std::uint64_t seed) const;
};

/// A method with one choice from its grid of options.
struct MethodSpec {
    std::string name;
    std::string label;
    Settings settings;
};

/// What a study of one kind does: `solve`, `frontier`, `bounds`, `project` or `decide`.
struct StudyKind {
    struct Job {
        const Registry& registry;
        const Problem& problem;
        const MethodSpec& method;
        Objective objective;
        RunSettings run;
        Question question{};
    };
    struct Answer {
        Json result;  ///< What the command of that name prints, and `gap`.
        std::function<std::string()> find_fault;
    };

    std::string name;
    /// The method's options with their defaults. Throws an InputError for an unknown method or option.
    std::function<Options(const Registry&, const MethodSpec&)> options;
    /// Why the method does not apply, or nothing.
    std::function<std::string(const Job&)> objection;
    std::function<Answer(const Job&)> perform;
};

const Catalog<StudyKind>& study_kinds();

struct Run {
    std::string id;  ///< It depends on all that affects the result, and not on labels.
    std::size_t instance = 0;
    std::size_t method = 0;
    std::uint64_t seed = 1;
};

/// A study file, checked and expanded.
struct Study {
    std::string title;
    const StudyKind* kind = nullptr;
    Objective objective = Objective::maximin;
    Question question;  ///< Its objective or mix, `top` and `apart`.
    double time_limit = 600;
    double memory_limit = 4096;  ///< In megabytes.
    int threads = 1;
    std::vector<std::string> counters;  ///< Those that the summaries show besides nodes and iterations.
    std::vector<InstanceSpec> instances;
    std::vector<MethodSpec> methods;
    /// Those on one instance follow each other.
    std::vector<Run> runs;
    Warnings warnings;

    /// Loads every file that it names, and checks every method and option. With `is_quick`, the table [quick]
    /// overrides the seeds, the sizes and the time limit. Throws an InputError that names the line. `results` is
    /// the folder of any earlier runs.
    static Study read(const Registry& registry, const std::filesystem::path& path, bool is_quick = false,
                      const std::filesystem::path& results = {});

    [[nodiscard]] std::string describe(const Run& run) const;
};

}  // namespace nimby::studies
