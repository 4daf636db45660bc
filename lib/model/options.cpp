#include "nimby/lib/model/options.hpp"

#include <algorithm>
#include <cmath>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {
namespace {

using Type = OptionSpec::Type;

/// The value in its one canonical spelling.
std::string checked(const OptionSpec& spec, std::string_view given) {
    if (spec.type == Type::text) return std::string(trim(given));
    std::string value = lowercase(trim(given));
    if (spec.type == Type::flag) {
        if (value == "on" || value == "true" || value == "yes" || value == "1") return "on";
        if (value == "off" || value == "false" || value == "no" || value == "0") return "off";
        if (std::ranges::find(spec.choices, value) != spec.choices.end()) return value;
        refuse("{} is neither on nor off", in_quotes(given));
    }
    if (spec.type == Type::choice) {
        if (std::ranges::find(spec.choices, value) != spec.choices.end()) return value;
        throw InputError(unknown_name("value", given, spec.choices));
    }
    const double number = require_number(value);
    if (spec.type == Type::positive && number <= 0) refuse("it must be above zero, not {}", number);
    if (spec.type == Type::integer && number != std::trunc(number)) refuse("{} is not a whole number", number);
    if (number < spec.least) refuse("it must be at least {}, not {}", spec.least, number);
    if (number > spec.greatest) refuse("it must be at most {}, not {}", spec.greatest, number);
    return fmt::format("{}", number);
}

}  // namespace

OptionSpec OptionSpec::number(std::string name, std::string fallback, std::string help, double least,
                              double greatest) {
    return {std::move(name), Type::number, std::move(fallback), std::move(help), least, greatest, {}};
}

OptionSpec OptionSpec::positive(std::string name, std::string fallback, std::string help) {
    return {std::move(name), Type::positive, std::move(fallback), std::move(help), 0, infinity, {}};
}

OptionSpec OptionSpec::integer(std::string name, std::string fallback, std::string help, double least,
                               double greatest) {
    return {std::move(name), Type::integer, std::move(fallback), std::move(help), least, greatest, {}};
}

OptionSpec OptionSpec::flag(std::string name, std::string fallback, std::string help) {
    return {std::move(name), Type::flag, std::move(fallback), std::move(help), 0, 0, {"on", "off"}};
}

OptionSpec OptionSpec::choice(std::string name, std::string fallback, std::string help,
                              std::vector<std::string> choices) {
    return {std::move(name), Type::choice, std::move(fallback), std::move(help), 0, 0, std::move(choices)};
}

OptionSpec OptionSpec::text(std::string name, std::string fallback, std::string help) {
    return {std::move(name), Type::text, std::move(fallback), std::move(help), 0, 0, {}};
}

OptionSpecs operator+(OptionSpecs first, const OptionSpecs& second) {
    for (const OptionSpec& spec : second) {
        if (std::ranges::find(first, spec.name, &OptionSpec::name) == first.end()) first.push_back(spec);
    }
    return first;
}

void require_declared(const OptionSpecs& specs, const Settings& settings) {
    std::vector<std::string> names;
    names.reserve(specs.size());
    for (const OptionSpec& spec : specs) names.push_back(spec.name);
    for (const auto& [name, value] : settings) {
        if (std::ranges::find(names, name) == names.end()) throw InputError(unknown_name("option", name, names));
    }
}

Options::Options(const OptionSpecs& specs, const Settings& settings) : given_(settings) {
    require_declared(specs, settings);
    for (const OptionSpec& spec : specs) {
        const auto given = settings.find(spec.name);
        if (given == settings.end() && spec.fallback.empty()) continue;
        values_[spec.name] = in_context("option " + spec.name, [&] {
            return checked(spec, given == settings.end() ? spec.fallback : given->second);
        });
    }
}

Options Options::with_default(const std::string& name, const std::string& value) const {
    Options changed = *this;
    if (!was_given(name)) changed.values_[name] = value;
    return changed;
}

const std::string& Options::text(std::string_view name) const {
    const auto found = values_.find(name);
    if (found == values_.end()) throw std::logic_error(fmt::format("the option {} has no value", name));
    return found->second;
}

double Options::number(std::string_view name) const {
    return require_number(text(name));
}

std::int64_t Options::integer(std::string_view name) const {
    return static_cast<std::int64_t>(number(name));
}

}  // namespace nimby
