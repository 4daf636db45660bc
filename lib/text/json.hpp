#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "nimby/lib/geometry/shape.hpp"

namespace nimby {

/// A JSON value. nlohmann-json reads and escapes the text; this class keeps that library's heavy header out of
/// every other file, keeps the typed digits of long numbers, and reports a wrong type as an InputError.
class Json {
public:
    using Array = std::vector<Json>;
    using Object = std::vector<std::pair<std::string, Json>>;

    Json() = default;
    Json(bool value) : value_(value) {}
    /// NaN and the infinities are written as null.
    template <class Number>
        requires std::is_arithmetic_v<Number>
    Json(Number value) : value_(Decimal(static_cast<double>(value))) {}
    Json(Decimal value) : value_(std::move(value)) {}
    Json(std::string value) : value_(std::move(value)) {}
    Json(std::string_view value) : value_(std::string(value)) {}
    Json(const char* value) : value_(std::string(value)) {}
    Json(Point point) : value_(Array{point.x, point.y}) {}
    Json(const Box& box) : value_(Array{box.low.x, box.low.y, box.high.x, box.high.y}) {}
    Json(Array items) : value_(std::move(items)) {}
    Json(Object members) : value_(std::move(members)) {}
    Json(const Json& other);
    Json(Json&& other) noexcept;
    Json& operator=(const Json& other);
    Json& operator=(Json&& other) noexcept;
    ~Json();

    static Json object(std::initializer_list<Object::value_type> members = {});
    template <class Range>
    static Json array_of(const Range& items) {
        return Array(items.begin(), items.end());
    }
    template <class Map>
    static Json object_of(const Map& members) {
        return Object(members.begin(), members.end());
    }

    /// Throws an InputError with the line and column of a syntax error, or for nesting past the limit.
    static Json parse(std::string_view text);
    /// On one line, or, if `spread`, with one line for each member and for each entry of a long list.
    [[nodiscard]] std::string dump(bool spread = false) const;

    [[nodiscard]] bool is_null() const { return std::holds_alternative<std::monostate>(value_); }
    [[nodiscard]] bool is_flag() const { return std::holds_alternative<bool>(value_); }
    [[nodiscard]] bool is_number() const { return std::holds_alternative<Decimal>(value_); }
    [[nodiscard]] bool is_text() const { return std::holds_alternative<std::string>(value_); }
    [[nodiscard]] bool is_array() const { return std::holds_alternative<Array>(value_); }
    [[nodiscard]] bool is_object() const { return std::holds_alternative<Object>(value_); }

    [[nodiscard]] bool flag() const;
    /// Also from a string that spells a number.
    [[nodiscard]] Decimal decimal() const;
    [[nodiscard]] double number() const { return decimal().value; }
    [[nodiscard]] const std::string& text() const;
    [[nodiscard]] Point point() const;
    [[nodiscard]] Box box() const;
    [[nodiscard]] const Array& items() const;
    [[nodiscard]] const Object& members() const;

    /// The member, or null if there is none.
    [[nodiscard]] const Json* find(std::string_view key) const;
    [[nodiscard]] const Json& at(std::string_view key) const;
    /// Adds or replaces a member.
    void set(std::string_view key, Json value);

    /// Throws an InputError for a member with any other name, which is most likely a misspelling.
    void allow_only(const std::vector<std::string>& keys) const;
    /// The member `format`, which must be a version from 1 to `newest`.
    int require_format(int newest) const;

private:
    class Builder;
    void write(std::string& out, int indent) const;
    [[noreturn]] void refuse_type(std::string_view wanted) const;

    std::variant<std::monostate, bool, Decimal, std::string, Array, Object> value_;
};

}  // namespace nimby
