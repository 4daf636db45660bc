#pragma once

#include <string_view>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/text/json.hpp"

namespace nimby {

/// A table of a TOML file, whose errors name the line.
class TomlTable {
public:
    /// Throws an InputError for a syntax error.
    static TomlTable parse(std::string_view text);

    [[nodiscard]] bool has(std::string_view key) const { return values_.find(key) != nullptr; }
    [[nodiscard]] std::vector<std::string> keys() const;
    /// Throws an InputError for any other key.
    void allow_only(const std::vector<std::string>& keys) const;

    /// Calls `read` with the key's value, and puts the line and the key in front of any InputError.
    template <class Read>
    auto with(std::string_view key, const Read& read) const {
        return in_context(place_of(key), [&] {
            if (!has(key)) refuse("it is missing");
            return read(values_.at(key));
        });
    }

    /// Also a number or a flag, as an option would spell it.
    [[nodiscard]] std::string text(std::string_view key) const;
    [[nodiscard]] std::string text(std::string_view key, std::string_view fallback) const {
        return has(key) ? text(key) : std::string(fallback);
    }
    /// One value or a list of them, which must not be empty. None if the key is missing.
    [[nodiscard]] std::vector<std::string> texts(std::string_view key) const;
    [[nodiscard]] double number(std::string_view key, double fallback) const;

    [[nodiscard]] bool is_table(std::string_view key) const { return has(key) && values_.at(key).is_object(); }
    /// An empty table if the key is missing.
    [[nodiscard]] TomlTable table(std::string_view key) const;
    [[nodiscard]] std::vector<TomlTable> tables(std::string_view key) const;

    [[nodiscard]] double line() const { return line_; }
    /// "line 7: sizes". For a missing key the line is the table's.
    [[nodiscard]] std::string place_of(std::string_view key) const;

private:
    /// A converted table is an object with "line", "lines" and "values".
    explicit TomlTable(const Json& converted);

    Json values_;
    Json lines_;
    double line_;
};

}  // namespace nimby
