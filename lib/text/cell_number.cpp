#include "nimby/lib/text/cell_number.hpp"

#include <algorithm>
#include <array>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/text/folding.hpp"

namespace nimby {
namespace {

void replace_all(std::string& text, std::string_view from, std::string_view to) {
    std::string changed;
    std::size_t done = 0;
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, done)) {
        changed.append(text, done, at - done).append(to);
        done = at + from.size();
    }
    if (done > 0) text = changed.append(text, done);
}

/// Takes off what spreadsheets put around a number to keep it as text: ="12", '12' or '12.
std::string_view unwrapped(std::string_view cell) {
    if (cell.size() > 3 && cell.starts_with("=\"") && cell.ends_with('"')) return cell.substr(2, cell.size() - 3);
    if (!cell.starts_with('\'')) return cell;
    cell.remove_prefix(1);
    if (cell.ends_with('\'')) cell.remove_suffix(1);
    return cell;
}

/// Groups of three, or the twos of the Indian style before a last three, after a first group without a leading 0.
bool is_grouped(std::string_view digits, char separator) {
    const auto groups = split(digits, separator);
    if (groups[0].empty() || groups[0].size() > 3 || groups[0][0] == '0' || groups.back().size() != 3)
        return false;
    const std::size_t size = groups[1].size();
    if (size != 3 && (size != 2 || separator != ',' || groups[0].size() > 2)) return false;
    return std::all_of(groups.begin() + 1, groups.end() - 1,
                       [&](const auto& group) { return group.size() == size; });
}

}  // namespace

std::optional<std::string> plain_spelling(std::string_view cell, char decimal_mark) {
    if (cell.size() > 1000) return std::nullopt;
    std::string text(trim(unwrapped(cell)));
    if (std::ranges::any_of(text, [](char byte) { return static_cast<unsigned char>(byte) >= 0x80; })) {
        for (const char* minus : {"\u2212", "\u2013"}) replace_all(text, minus, "-");
        for (const char* gap : {"\u00A0", "\u2009", "\u202F", "\u2019"}) replace_all(text, gap, " ");
    }
    std::ranges::replace(text, '\'', ' ');
    const std::size_t start = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
    const std::size_t end = std::min(text.find_first_of(std::string{decimal_mark, 'e', 'E'}), text.size());
    for (const char separator : {' ', decimal_mark == '.' ? ',' : '.'}) {
        const std::size_t first = text.find(separator);
        if (first == std::string::npos) continue;
        if (text.rfind(separator) >= end || !is_grouped(text.substr(start, end - start), separator))
            return std::nullopt;
        std::erase(text, separator);
        break;
    }
    if (text.ends_with(',') || !parse_number(text, decimal_mark)) return std::nullopt;
    std::ranges::replace(text, ',', '.');
    return text;
}

bool looks_numeric(std::string_view cell) {
    return parse_number(cell) || plain_spelling(cell, '.') || plain_spelling(cell, ',');
}

std::string without_point(std::string number) {
    const std::size_t point = number.find('.');
    if (point == std::string::npos) return number;
    const std::size_t end = std::min(number.find_first_of("eE"), number.size());
    const double exponent = end < number.size() ? parse_number(number.substr(end + 1)).value_or(0) : 0;
    number.resize(end);
    return fmt::format("{}e{}", number.erase(point, 1), exponent - static_cast<double>(end - point - 1));
}

bool is_missing(std::string_view cell) {
    constexpr std::size_t longest = 8;
    if (!cell.empty() && cell.back() >= '0' && cell.back() <= '9') return false;
    cell = trim(cell);
    return cell.empty() ||
           (cell.size() <= longest && is_among(lowercase(cell),
                                               "na n/a n.a. #n/a #nv nan <na> null none nil nd n.d. k.a. \\n "
                                               "unknown ? - -- . .. ... \u2013 \u2014"));
}

MarkEvidence mark_evidence(std::string_view cell) {
    if (cell.find_first_of(".,") == std::string_view::npos) return MarkEvidence::none;
    const bool with_point = plain_spelling(cell, '.').has_value();
    const bool with_comma = plain_spelling(cell, ',').has_value();
    if (with_point == with_comma) return with_point ? MarkEvidence::ambiguous : MarkEvidence::none;
    return with_point ? MarkEvidence::point : MarkEvidence::comma;
}

}  // namespace nimby
