#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "nimby/lib/geometry/point.hpp"

namespace nimby {

/// Options as a user writes them: `--set KEY=VALUE`.
using Settings = std::map<std::string, std::string, std::less<>>;

/// The one declaration of an option. Parsing, checking, `nimby list` and study records all come from it.
struct OptionSpec {
    enum class Type : std::uint8_t { number, positive, integer, flag, choice, text };

    std::string name;
    Type type = Type::text;
    /// The default. If it is empty the option has none, and `help` says what happens then.
    std::string fallback;
    std::string help;
    double least = -infinity;
    double greatest = infinity;
    std::vector<std::string> choices;

    static OptionSpec number(std::string name, std::string fallback, std::string help, double least = -infinity,
                             double greatest = infinity);
    /// A number above zero.
    static OptionSpec positive(std::string name, std::string fallback, std::string help);
    static OptionSpec integer(std::string name, std::string fallback, std::string help, double least,
                              double greatest = 1e15);
    /// `on` or `off`; also true, false, yes, no, 1 and 0.
    static OptionSpec flag(std::string name, std::string fallback, std::string help);
    static OptionSpec choice(std::string name, std::string fallback, std::string help,
                             std::vector<std::string> choices);
    static OptionSpec text(std::string name, std::string fallback, std::string help);
};

using OptionSpecs = std::vector<OptionSpec>;

/// The options of `first`, followed by those of `second` that have other names.
OptionSpecs operator+(OptionSpecs first, const OptionSpecs& second);

/// Throws an InputError for a setting that is not declared.
void require_declared(const OptionSpecs& specs, const Settings& settings);

/// Checked values for a list of declared options.
class Options {
public:
    Options() = default;
    /// Throws an InputError for a setting that is not declared or whose value does not suit its type.
    Options(const OptionSpecs& specs, const Settings& settings);

    /// Whether the option has a value, given or by default.
    [[nodiscard]] bool has(std::string_view name) const { return values_.contains(name); }
    [[nodiscard]] bool was_given(std::string_view name) const { return given_.contains(name); }

    [[nodiscard]] const std::string& text(std::string_view name) const;
    [[nodiscard]] double number(std::string_view name) const;
    [[nodiscard]] std::int64_t integer(std::string_view name) const;
    [[nodiscard]] bool flag(std::string_view name) const { return text(name) == "on"; }

    /// A copy in which `value` replaces the option's default.
    [[nodiscard]] Options with_default(const std::string& name, const std::string& value) const;

    /// Every option that has a value.
    [[nodiscard]] const Settings& values() const { return values_; }

private:
    Settings values_;
    Settings given_;
};

}  // namespace nimby
