#include "nimby/lib/text/json.hpp"

#include <nlohmann/json.hpp>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {
namespace {

void write_string(std::string& out, const std::string& text) {
    if (std::ranges::all_of(
            text, [](char byte) { return byte >= ' ' && byte < '\x7F' && byte != '"' && byte != '\\'; })) {
        out.append(1, '"').append(text).append(1, '"');
    } else {
        out += nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
    }
}

/// Typed digits may be in a form that JSON lacks, such as +.5; as a string they still read back.
void write_number(std::string& out, const Decimal& number) {
    if (!std::isfinite(number.value)) {
        out += "null";
    } else if (number.digits.empty() || nlohmann::json::accept(number.digits)) {
        out += number.value == 0 ? "0" : number.text();
    } else {
        write_string(out, number.digits);
    }
}

}  // namespace

/// Receives the events of nlohmann-json's SAX parser.
class Json::Builder {
public:
    bool null() { return add({}); }
    bool boolean(bool value) { return add(value); }
    bool number_integer(std::int64_t value) { return add(Decimal::parse(std::to_string(value))); }
    bool number_unsigned(std::uint64_t value) { return add(Decimal::parse(std::to_string(value))); }
    bool number_float(double value, const std::string& text) {
        Decimal number(value);
        if (outgrows_double(text) && number.text() != text) number.digits = text;
        return add(std::move(number));
    }
    bool string(std::string& value) { return add(std::move(value)); }
    static bool binary(nlohmann::json::binary_t& /*value*/) { return false; }
    bool start_object(std::size_t /*size*/) { return open(Object()); }
    bool start_array(std::size_t /*size*/) { return open(Array()); }
    bool end_object() { return close(); }
    bool end_array() { return close(); }

    bool key(std::string& name) {
        auto& members = std::get<Object>(open_.back().value_);
        if (members.size() < 1000 && open_.back().find(name) != nullptr)
            refuse("the key {} is given twice", in_quotes(name));
        members.emplace_back().first = std::move(name);
        return true;
    }

    static bool parse_error(std::size_t /*offset*/, const std::string& /*token*/, const std::exception& error) {
        const std::string_view message = error.what();
        const std::string_view cause = message.substr(message.find("] ") + 2);
        refuse("it is not valid JSON: {}", printable(cause.substr(0, cause.find("; last read"))));
    }

    Json result;

private:
    bool add(Json value) {
        if (open_.empty()) {
            result = std::move(value);
        } else if (auto* items = std::get_if<Array>(&open_.back().value_)) {
            items->push_back(std::move(value));
        } else {
            std::get<Object>(open_.back().value_).back().second = std::move(value);
        }
        return true;
    }
    bool open(Json container) {
        if (open_.size() == limits::nesting)
            refuse("brackets are nested deeper than the limit of {}", limits::nesting);
        open_.push_back(std::move(container));
        return true;
    }
    bool close() {
        Json finished = std::move(open_.back());
        open_.pop_back();
        return add(std::move(finished));
    }

    std::vector<Json> open_;
};

Json::Json(const Json& other) = default;
Json::Json(Json&& other) noexcept = default;
Json& Json::operator=(const Json& other) = default;
Json& Json::operator=(Json&& other) noexcept = default;
Json::~Json() = default;

Json Json::object(std::initializer_list<Object::value_type> members) {
    return Object(members);
}

Json Json::parse(std::string_view text) {
    Builder builder;
    nlohmann::json::sax_parse(text, &builder, nlohmann::json::input_format_t::json, true, true);
    return std::move(builder.result);
}

std::string Json::dump(bool spread) const {
    std::string out;
    write(out, spread ? 0 : -1);
    return out;
}

void Json::write(std::string& out, int indent) const {
    if (is_null()) {
        out += "null";
    } else if (is_flag()) {
        out += flag() ? "true" : "false";
    } else if (is_number()) {
        write_number(out, std::get<Decimal>(value_));
    } else if (is_text()) {
        write_string(out, text());
    } else {
        const std::size_t size = is_array() ? items().size() : members().size();
        const bool spread =
            size > 0 &&
            (indent == 0 || (indent > 0 && is_array() && (items()[0].is_object() || items()[0].is_array())));
        const auto new_line = [&](int depth) { out.append(1, '\n').append(static_cast<std::size_t>(depth), ' '); };
        out += is_array() ? '[' : '{';
        for (std::size_t i = 0; i < size; ++i) {
            if (i > 0) out += spread ? "," : ", ";
            if (spread) new_line(indent + 2);
            if (is_object()) {
                write_string(out, members()[i].first);
                out += ": ";
            }
            (is_array() ? items()[i] : members()[i].second).write(out, spread ? indent + 2 : -1);
        }
        if (spread) new_line(indent);
        out += is_array() ? ']' : '}';
    }
}

void Json::refuse_type(std::string_view wanted) const {
    refuse("expected {} but found {}", wanted, in_quotes(dump()));
}

bool Json::flag() const {
    if (!is_flag()) refuse_type("true or false");
    return std::get<bool>(value_);
}

Decimal Json::decimal() const {
    if (is_text()) return Decimal::parse(text());
    if (!is_number()) refuse_type("a number");
    return std::get<Decimal>(value_);
}

const std::string& Json::text() const {
    if (!is_text()) refuse_type("text in quotes");
    return std::get<std::string>(value_);
}

Point Json::point() const {
    if (!is_array() || items().size() != 2) refuse_type("two numbers in brackets");
    return {items()[0].number(), items()[1].number()};
}

Box Json::box() const {
    if (!is_array() || items().size() != 4) refuse_type("four numbers in brackets");
    return {{items()[0].number(), items()[1].number()}, {items()[2].number(), items()[3].number()}};
}

const Json::Array& Json::items() const {
    if (!is_array()) refuse_type("a list in brackets");
    return std::get<Array>(value_);
}

const Json::Object& Json::members() const {
    if (!is_object()) refuse_type("an object in braces");
    return std::get<Object>(value_);
}

const Json* Json::find(std::string_view key) const {
    const auto found = std::ranges::find(members(), key, &Object::value_type::first);
    return found == members().end() ? nullptr : &found->second;
}

const Json& Json::at(std::string_view key) const {
    const Json* member = find(key);
    if (member == nullptr) refuse("\"{}\" is missing", key);
    return *member;
}

void Json::set(std::string_view key, Json value) {
    auto& all = std::get<Object>(value_);
    const auto found = std::ranges::find(all, key, &Object::value_type::first);
    if (found == all.end()) {
        all.emplace_back(key, std::move(value));
    } else {
        found->second = std::move(value);
    }
}

void Json::allow_only(const std::vector<std::string>& keys) const {
    for (const auto& [key, value] : members()) {
        if (std::ranges::find(keys, key) == keys.end()) throw InputError(unknown_name("key", key, keys));
    }
}

int Json::require_format(int newest) const {
    const double version = at("format").number();
    if (version > newest)
        refuse("it has format {}, and this release reads formats up to {}; use a newer nimby", version, newest);
    if (version < 1 || version != std::trunc(version)) refuse("{} is not a format version", version);
    return static_cast<int>(version);
}

}  // namespace nimby
