#include "nimby/lib/text/folding.hpp"

#include <array>
#include <cctype>

#include "nimby/lib/support/text.hpp"

namespace nimby {
namespace {

/// Each accented letter takes two bytes in UTF-8.
constexpr std::array<std::pair<std::string_view, std::string_view>, 19> plain_letters{{{"a", "àáâãäåăąÀÁÂÃÄÅĂĄ"},
                                                                                       {"ae", "æÆ"},
                                                                                       {"c", "çćčÇĆČ"},
                                                                                       {"d", "ďđĎĐ"},
                                                                                       {"e", "èéêëęěÈÉÊËĘĚ"},
                                                                                       {"g", "ğĞ"},
                                                                                       {"i", "ìíîïıÌÍÎÏİ"},
                                                                                       {"l", "łľŁĽ"},
                                                                                       {"n", "ñńňÑŃŇ"},
                                                                                       {"o", "òóôõöøőÒÓÔÕÖØŐ"},
                                                                                       {"r", "řŘ"},
                                                                                       {"s", "śşšșŚŞŠȘ"},
                                                                                       {"ss", "ß"},
                                                                                       {"t", "ţťțŢŤȚ"},
                                                                                       {"u", "ùúûüůűÙÚÛÜŮŰ"},
                                                                                       {"y", "ýÝ"},
                                                                                       {"z", "źżžŹŻŽ"},
                                                                                       {" deg ", "°"},
                                                                                       {" deg ", "º"}}};

}  // namespace

std::string folded(std::string_view text) {
    std::string plain;
    for (std::size_t i = 0; i < text.size(); ++i) {
        std::string_view letter = text.substr(i, 1);
        // The first byte of a letter is never the second of another, so no search finds half of each of two.
        for (std::size_t k = 0; static_cast<unsigned char>(text[i]) >= 0xC0 && k < plain_letters.size(); ++k) {
            if (plain_letters.at(k).second.find(text.substr(i, 2)) == std::string_view::npos) continue;
            letter = plain_letters.at(k).first;
            ++i;
            break;
        }
        plain += letter;
    }
    return lowercase(plain);
}

std::vector<std::string> words_of_name(std::string_view name) {
    std::string spaced;
    unsigned char before = ' ';
    for (const char letter : name) {
        const auto byte = static_cast<unsigned char>(letter);
        if (std::isupper(byte) != 0 && std::islower(before) != 0) spaced += ' ';
        spaced += std::isalnum(byte) != 0 || byte >= 0x80 ? letter : ' ';
        before = byte;
    }
    spaced = folded(spaced);
    std::vector<std::string> found;
    for (const auto word : words(spaced)) found.emplace_back(trim(word));
    return found;
}

bool is_among(std::string_view word, std::string_view list) {
    for (std::size_t at = list.find(word); !word.empty() && at != std::string_view::npos;
         at = list.find(word, at + 1)) {
        const std::size_t end = at + word.size();
        if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' '))
            return word.find(' ') == std::string_view::npos;
    }
    return false;
}

}  // namespace nimby
