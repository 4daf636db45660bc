#include "nimby/lib/support/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {
namespace {

using namespace std::string_view_literals;

/// The bytes as UTF-8. Bytes that mean nothing in `encoding` become U+FFFD if `lenient`, and otherwise fail it.
std::optional<std::string> convert(std::string_view bytes, const std::string& encoding, bool lenient) {
    iconv_t opened = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(opened) == -1) refuse("the encoding {} is unknown", in_quotes(encoding));
    const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
    std::string text;
    std::array<char, 65536> block{};
    char* input = const_cast<char*>(bytes.data());
    for (std::size_t left = bytes.size(); left > 0;) {
        char* output = block.data();
        std::size_t room = block.size();
        const bool failed = iconv(opened, &input, &left, &output, &room) == SIZE_MAX && errno != E2BIG;
        text.append(block.data(), output);
        if (!failed) continue;
        if (!lenient) return std::nullopt;
        text += "\uFFFD";
        ++input;
        --left;
    }
    return text;
}

std::string wide_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
    if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
    if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
    const std::string_view start = bytes.substr(0, 4096);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < start.size(); ++i) zeros.at(i % 2) += start[i] == '\0' ? 1 : 0;
    if (zeros[1] > start.size() / 5 && zeros[0] <= zeros[1] / 8) return "UTF-16LE";
    if (zeros[0] > start.size() / 5 && zeros[1] <= zeros[0] / 8) return "UTF-16BE";
    return {};
}

bool is_ascii(std::string_view bytes) {
    unsigned char seen = 0;
    for (const char byte : bytes) seen |= static_cast<unsigned char>(byte);
    return seen < 0x80;
}

std::string_view without_marks(std::string_view text) {
    while (text.starts_with("\uFEFF")) text.remove_prefix(3);
    return text.substr(0, text.find_last_not_of("\x1A\0"sv) + 1);
}

}  // namespace

bool recode(std::string& text, const std::string& encoding) {
    if (is_ascii(text) || convert(text, "UTF-8", false)) return false;
    text = convert(text, encoding, true).value_or("");
    return true;
}

void require_text(std::string_view bytes) {
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
        refuse("it is a workbook or a zip archive, not text; save the table as CSV");
    }
    if (bytes.starts_with("\x1F\x8B")) refuse("it is compressed; unpack it first");
    const std::string_view start = bytes.substr(0, 4096);
    const auto zero = start.find('\0');
    const bool is_padding = zero > 0 && start.find_first_not_of('\0', zero) == std::string_view::npos;
    if (!is_padding && wide_encoding(bytes).empty()) refuse("it holds binary data, not text");
}

std::optional<std::string> decode(std::string_view& bytes, std::string_view encoding, std::string* guessed) {
    require_text(bytes);
    const std::string known = encoding.empty() ? wide_encoding(bytes) : std::string(encoding);
    if (!known.empty()) {
        const auto text = convert(bytes, known, false);
        if (!text) refuse("it is not valid {} text; it may have been cut short", printable(known));
        return std::string(without_marks(*text));
    }
    bytes = without_marks(bytes);
    if (is_ascii(bytes) || convert(bytes, "UTF-8", false)) return std::nullopt;
    if (guessed != nullptr) *guessed = "Windows-1252";
    return convert(bytes, "WINDOWS-1252", true);
}

}  // namespace nimby
