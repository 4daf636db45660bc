#include "nimby/lib/text/markup.hpp"

#include <algorithm>
#include <cctype>
#include <map>

#include "nimby/lib/support/text.hpp"

namespace nimby {
namespace {

/// `backslashed` get a backslash in front, and `spelled` are replaced.
std::string escape(std::string_view text, std::string_view backslashed,
                   const std::map<char, std::string_view>& spelled) {
    std::string escaped;
    for (const char letter : text) {
        if (backslashed.find(letter) != std::string_view::npos) escaped += '\\';
        const auto found = spelled.find(letter);
        escaped += found == spelled.end() ? std::string_view(&letter, 1) : found->second;
    }
    return escaped;
}

}  // namespace

std::string escape_xml(std::string_view text) {
    return escape(printable(text), "",
                  {{'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&#39;"}});
}

std::string escape_latex(std::string_view text) {
    return escape(printable(text), "&%$#_{}",
                  {{'\\', "\\textbackslash{}"},
                   {'~', "\\textasciitilde{}"},
                   {'^', "\\textasciicircum{}"},
                   {'<', "\\textless{}"},
                   {'>', "\\textgreater{}"},
                   {'|', "\\textbar{}"},
                   {'[', "{[}"},
                   {']', "{]}"},
                   {'*', "{*}"}});
}

std::string escape_markdown(std::string_view text) {
    return escape(printable(text), "\\`*_[]|#~$", {{'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}});
}

std::string escape_shell(std::string_view word) {
    const auto is_plain = [](unsigned char letter) {
        return (letter < 0x80 && std::isalnum(letter) != 0) ||
               std::string_view("_-+=.,/:@%").find(static_cast<char>(letter)) != std::string_view::npos;
    };
    if (!word.empty() && std::ranges::all_of(word, is_plain)) return std::string(word);
    std::string quoted = "'";
    for (const char letter : word) quoted += letter == '\'' ? std::string(R"('\'')") : std::string(1, letter);
    return quoted + '\'';
}

std::string escape_json_for_html(std::string_view json) {
    return escape(json, "", {{'<', "\\u003c"}, {'>', "\\u003e"}, {'&', "\\u0026"}});
}

}  // namespace nimby
