#pragma once

#include <filesystem>

#include "nimby/lib/load/load.hpp"
#include "nimby/lib/text/toml.hpp"

/// Plans, and the keys for the input that they share with study files. A key is an option's name, with
/// underscores.
namespace nimby {

inline constexpr int plan_format = 1;

/// Whether INPUT names a plan, going by its ending.
bool is_plan(const std::string& input);

struct Plan {
    /// Empty if its demand, if any, is among its layers.
    std::string input;
    LoadOptions options;
    Question question;

    /// Paths are relative to the plan. Throws an InputError that names the line.
    static Plan read(const std::filesystem::path& path);
    static Plan parse(std::string_view text, const std::filesystem::path& folder);

    /// The plan's options, with whatever `given` says in their place. Layers and forbidden areas add up.
    [[nodiscard]] LoadOptions overridden_by(const LoadOptions& given) const;
};

/// The keys that `input_options_in` reads.
std::vector<std::string> input_keys();

/// A file that they name is looked for in the folder.
LoadOptions input_options_in(const TomlTable& table, const std::filesystem::path& folder);

/// Those of them that `measure_words_in` reads, which a study may also give once for all its instances.
std::vector<std::string> measure_keys_of_plans();
MeasureWords measure_words_in(const TomlTable& table);

/// Two more of them that it may give once.
std::optional<std::size_t> facilities_in(const TomlTable& table);
std::optional<Length> apart_in(const TomlTable& table);

/// The keys `objective`, `mix`, `top` and `apart`.
Question question_in(const TomlTable& table);

}  // namespace nimby
