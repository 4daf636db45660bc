#include "nimby/lib/support/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>

namespace nimby {
namespace {

constexpr std::string_view ascii_spaces = " \t\r\n\f\v";
constexpr std::array<std::string_view, 5> wide_spaces{"\u00A0", "\u2009", "\u200B", "\u202F", "\uFEFF"};

bool is_continuation_byte(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

}  // namespace

std::string lowercase(std::string_view text) {
    std::string lowered(text);
    for (char& letter : lowered) {
        if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
    }
    return lowered;
}

std::string_view trim(std::string_view text) {
    const auto is_plain = [](char byte) { return byte > ' ' && byte < '\x7F'; };
    for (std::size_t before = 0; !text.empty() && before != text.size();) {
        if (is_plain(text.front()) && is_plain(text.back())) break;
        before = text.size();
        text.remove_prefix(std::min(text.find_first_not_of(ascii_spaces), text.size()));
        text = text.substr(0, text.find_last_not_of(ascii_spaces) + 1);
        for (const auto space : wide_spaces) {
            if (text.starts_with(space)) text.remove_prefix(space.size());
            if (text.ends_with(space)) text.remove_suffix(space.size());
        }
    }
    return text;
}

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> parts;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find(separator, start), text.size());
        parts.emplace_back(trim(text.substr(start, end - start)));
        start = end + 1;
    }
    return parts;
}

std::vector<std::string_view> words(std::string_view text) {
    const auto is_space = [](char byte) { return byte == ' ' || (byte >= '\t' && byte <= '\r'); };
    std::vector<std::string_view> found;
    found.reserve(6);
    for (const auto* start = text.begin();;) {
        start = std::find_if_not(start, text.end(), is_space);
        if (start == text.end()) return found;
        const auto* end = std::find_if(start, text.end(), is_space);
        found.emplace_back(start, end);
        start = end;
    }
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
    std::string joined;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        if (i > 0) joined += separator;
        joined += parts[i];
    }
    return joined;
}

std::string printable(std::string_view text) {
    std::string shown(text);
    for (std::size_t i = 0; i < shown.size(); ++i) {
        const auto byte = static_cast<unsigned char>(shown[i]);
        const bool is_c1_control =
            byte == 0xC2 && i + 1 < shown.size() && static_cast<unsigned char>(shown[i + 1]) < 0xA0;
        if (is_c1_control) shown[i + 1] = ' ';
        if (is_c1_control || byte < 0x20 || byte == 0x7F) shown[i] = ' ';
    }
    return shown;
}

std::string in_quotes(std::string_view text) {
    std::size_t length = 60;
    if (text.size() <= length) return fmt::format("'{}'", printable(text));
    while (length > 0 && is_continuation_byte(text[length])) --length;
    return fmt::format("'{}...'", printable(text.substr(0, length)));
}

std::size_t edit_distance(std::string_view first, std::string_view second) {
    std::vector<std::size_t> row(second.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : first) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 0; j < second.size(); ++j) {
            const std::size_t replaced = diagonal + (letter == second[j] ? 0 : 1);
            diagonal = row[j + 1];
            row[j + 1] = std::min({replaced, row[j] + 1, row[j + 1] + 1});
        }
    }
    return row.back();
}

std::string unknown_name(std::string_view kind, std::string_view name, const std::vector<std::string>& known) {
    const std::string start = fmt::format("unknown {} {}", kind, in_quotes(name));
    if (known.empty()) return start + "; there are none";
    const std::string typed = lowercase(name.substr(0, 100));
    const auto nearest = std::ranges::min_element(
        known, {}, [&](const std::string& candidate) { return edit_distance(typed, lowercase(candidate)); });
    return fmt::format("{}; did you mean {}? The choices are: {}", start, in_quotes(*nearest),
                       printable(join(known)));
}

std::string readable(double value) {
    return fmt::format("{:.10g}", value + 0.0);
}

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace nimby
