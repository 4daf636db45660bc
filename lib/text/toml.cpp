#include "nimby/lib/text/toml.hpp"

#define TOML_ENABLE_FORMATTERS 0
#define TOML_MAX_NESTED_VALUES 32
// The parser's assumptions about its own input do not all hold for malformed files, so they must not become
// promises.
#define TOML_ASSERT(condition) static_cast<void>(0)
#include <toml++/toml.h>

#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {
namespace {

Json converted(const toml::node& node, int depth) {
    if (depth > limits::nesting)
        refuse("line {}: tables are nested deeper than the limit of {}", node.source().begin.line,
               limits::nesting);
    if (const auto* table = node.as_table()) {
        Json::Object values;
        Json::Object lines;
        for (const auto& [key, value] : *table) {
            values.emplace_back(key.str(), converted(value, depth + 1));
            lines.emplace_back(key.str(), value.source().begin.line);
        }
        return Json::object(
            {{"line", std::max(node.source().begin.line, 1U)}, {"lines", lines}, {"values", values}});
    }
    if (const auto* array = node.as_array()) {
        Json::Array items;
        for (const toml::node& item : *array) items.push_back(converted(item, depth + 1));
        return items;
    }
    if (const auto* text = node.as_string()) return text->get();
    if (const auto* flag = node.as_boolean()) return flag->get();
    if (const auto* integer = node.as_integer()) return integer->get();
    if (const auto* number = node.as_floating_point(); number != nullptr && std::isfinite(number->get()))
        return number->get();
    refuse("line {}: dates, times, inf and nan have no use here", node.source().begin.line);
}

std::string spelled(const Json& value) {
    if (value.is_flag()) return value.flag() ? "on" : "off";
    if (value.is_object()) refuse("expected a value but found a table");
    return value.is_number() ? value.decimal().text() : value.text();
}

}  // namespace

TomlTable::TomlTable(const Json& converted)
    : values_(converted.at("values")), lines_(converted.at("lines")), line_(converted.at("line").number()) {}

TomlTable TomlTable::parse(std::string_view text) {
    if (std::ranges::count(text, '.') > 20'000)
        refuse("it is far larger than any study or plan");  // Dotted keys nest by recursion.
    std::string lines(text);
    if (lines.find('\n') == std::string::npos) std::ranges::replace(lines, '\r', '\n');
    try {
        return TomlTable(converted(toml::parse(lines), 0));
    } catch (const toml::parse_error& error) {
        refuse("line {}: {}", error.source().begin.line, printable(error.description()));
    }
}

std::string TomlTable::place_of(std::string_view key) const {
    return fmt::format("line {}: {}", has(key) ? lines_.at(key).number() : line_, printable(key));
}

std::vector<std::string> TomlTable::keys() const {
    std::vector<std::string> all;
    for (const auto& [key, value] : values_.members()) all.push_back(key);
    return all;
}

void TomlTable::allow_only(const std::vector<std::string>& keys) const {
    for (const auto& [key, line] : lines_.members()) {
        if (std::ranges::find(keys, key) == keys.end())
            refuse("line {}: {}", line.number(), unknown_name("key", key, keys));
    }
}

std::string TomlTable::text(std::string_view key) const {
    return with(key, spelled);
}

std::vector<std::string> TomlTable::texts(std::string_view key) const {
    if (!has(key)) return {};
    return with(key, [](const Json& value) {
        std::vector<std::string> all;
        for (const Json& item : value.is_array() ? value.items() : Json::Array(1, value))
            all.push_back(spelled(item));
        if (all.empty()) refuse("the list is empty");
        return all;
    });
}

double TomlTable::number(std::string_view key, double fallback) const {
    return has(key) ? with(key, [](const Json& value) { return value.number(); }) : fallback;
}

TomlTable TomlTable::table(std::string_view key) const {
    if (!has(key))
        return TomlTable(Json::object({{"line", line_}, {"lines", Json::object()}, {"values", Json::object()}}));
    return with(key, [](const Json& value) {
        if (!value.is_object()) refuse("expected a table, such as {{ name = 1 }}");
        return TomlTable(value);
    });
}

std::vector<TomlTable> TomlTable::tables(std::string_view key) const {
    return with(key, [&](const Json& value) {
        if (!value.is_array() || value.items().empty() || !std::ranges::all_of(value.items(), &Json::is_object))
            refuse("expected tables, each under [[{}]]", key);
        std::vector<TomlTable> all;
        for (const Json& item : value.items()) all.push_back(TomlTable(item));
        return all;
    });
}

}  // namespace nimby
