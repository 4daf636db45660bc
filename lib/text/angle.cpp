#include "nimby/lib/text/angle.hpp"

#include <algorithm>
#include <cmath>

#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/text/folding.hpp"

namespace nimby {
namespace {

constexpr std::size_t longest_cell = 100;
constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

bool take(std::string_view& text, std::initializer_list<std::string_view> spellings) {
    for (const std::string_view spelling : spellings) {
        if (!text.starts_with(spelling)) continue;
        text = trim(text.substr(spelling.size()));
        return true;
    }
    return false;
}

bool starts_with_digit(std::string_view text) {
    return text.find_first_of("0123456789") == 0;
}

/// Takes the sign for degrees (0), minutes (1) or seconds (2). The letters d and s also name hemispheres.
bool take_sign(std::string_view& text, std::size_t place, bool uses_letters) {
    if (place == 0)
        return take(text, {"°", "º", "˚", "*", "degrees", "deg"}) ||
               (text.starts_with('d') && starts_with_digit(trim(text.substr(1))) && take(text, {"d"}));
    if (place == 1) return take(text, {"'", "′", "’", "´", "‘", "`", "min", "m"});
    return take(text, {"\"\"", "\"", "''", "″", "”", "“", "′′", "’’", "´´", "sec"}) ||
           (uses_letters && take(text, {"s"}));
}

/// DDMM or DDMMSS, with three digits of degrees for a longitude, as in gazetteers and aviation.
std::optional<double> unpacked(std::string_view digits, bool is_latitude) {
    const std::size_t head = is_latitude ? 2 : 3;
    const auto whole = static_cast<std::size_t>(std::ranges::find(digits, '.') - digits.begin());
    if (whole != head + 2 && whole != head + 4) return std::nullopt;
    const bool has_seconds = whole == head + 4;
    const auto degrees = parse_number(digits.substr(0, head));
    const auto minutes = parse_number(digits.substr(head, has_seconds ? 2 : digits.size()));
    const auto seconds = parse_number(has_seconds ? digits.substr(head + 2) : "0");
    if (!degrees || !minutes || !seconds || *minutes >= 60 || *seconds > 60) return std::nullopt;
    return *degrees + *minutes / 60 + *seconds / 3600;
}

/// Takes up to three numbers with their signs, and adds them to the angle. `first` becomes the first one's digits.
std::size_t take_parts(std::string_view& text, Angle& angle, std::string& first) {
    constexpr std::array parts_of_a_degree{1.0, 60.0, 3600.0};
    bool uses_letters = false;
    std::size_t place = 0;
    for (bool has_fraction = false; place < 3 && !has_fraction && starts_with_digit(text); ++place) {
        std::string digits(text.substr(0, text.find_first_not_of("0123456789.,")));
        text = trim(text.substr(digits.size()));
        std::ranges::replace(digits, ',', '.');
        const auto number = digits.ends_with('.') ? std::nullopt : parse_number(digits);
        if (!number || (place == 1 && *number >= 60) || (place == 2 && *number > 60)) return 0;
        angle.degrees += *number / parts_of_a_degree.at(place);
        has_fraction = digits.find('.') != std::string::npos;
        if (place == 0) first = digits;
        uses_letters = uses_letters || text.starts_with('m');
        if (take_sign(text, place, uses_letters)) {
            angle.is_marked = angle.is_marked || place == 0;
        } else if (text.size() > 1 && starts_with_digit(text.substr(1))) {
            take(text, {":", "-"});
        }
    }
    return place;
}

std::optional<Angle> half_of_pair(std::string_view text) {
    text = trim(text);
    if (const auto number = parse_number(text))
        return std::isfinite(*number) ? std::optional(Angle{*number}) : std::nullopt;
    const auto angle = parse_angle(text);
    return angle && (angle->is_marked || text.find(' ') == std::string_view::npos) ? angle : std::nullopt;
}

}  // namespace

char hemisphere_named(std::string_view word) {
    constexpr std::array<std::pair<char, std::string_view>, 5> names{
        {{'N', "n k north nord norte noord kuzey"},
         {'S', "s g z south sud sur sul zuid guney"},
         {'E', "e d east est este leste ost oost dogu"},
         {'W', "w b west ouest oeste ovest bati"},
         {'O', "o"}}};
    const std::string plain = folded(word);
    for (const auto& [hemisphere, spellings] : names) {
        if (is_among(plain, spellings)) return hemisphere;
    }
    return 0;
}

std::optional<Angle> parse_angle(std::string_view cell) {
    if (cell.size() > longest_cell) return std::nullopt;
    std::string_view text = trim(cell);
    const std::string_view before = text.substr(0, text.find_first_not_of(letters));
    text = trim(text.substr(before.size()));
    const bool is_negative = take(text, {"-", "\u2212", "\u2013"});
    if (!is_negative) take(text, {"+"});
    Angle angle;
    std::string first;
    const std::size_t parts = take_parts(text, angle, first);
    if (parts == 0 || (!before.empty() && !text.empty())) return std::nullopt;
    if (const std::string_view word = before.empty() ? text : before; !word.empty()) {
        angle.hemisphere = hemisphere_named(word);
        if (angle.hemisphere == 0) return std::nullopt;
        if (parts == 1 && !angle.is_marked && std::min(first.find('.'), first.size()) > 3) {
            const auto degrees = unpacked(first, angle.is_latitude());
            if (!degrees) return std::nullopt;
            angle.degrees = *degrees;
        }
        angle.is_marked = true;
    }
    const bool points_down = angle.hemisphere == 'S' || angle.hemisphere == 'W';
    if (is_negative && angle.hemisphere != 0 && !points_down) return std::nullopt;
    if (is_negative || points_down) angle.degrees = -angle.degrees;
    return angle;
}

std::optional<std::array<Angle, 2>> parse_coordinate_pair(std::string_view cell) {
    std::string_view text = trim(cell);
    if (text.size() > longest_cell) return std::nullopt;
    if ((text.starts_with('(') && text.ends_with(')')) || (text.starts_with('[') && text.ends_with(']')))
        text = trim(text.substr(1, text.size() - 2));
    for (const std::string_view separator : {";", "/", "|", ", ", " ", ","}) {
        for (std::size_t at = text.find(separator); at != std::string_view::npos;
             at = text.find(separator, at + 1)) {
            const auto first = half_of_pair(text.substr(0, at));
            const auto second = first ? half_of_pair(text.substr(at + separator.size())) : std::nullopt;
            if (first && second && (first->hemisphere == 0) == (second->hemisphere == 0) &&
                first->is_marked == second->is_marked &&
                (first->hemisphere == 0 || first->is_latitude() != second->is_latitude()))
                return std::array{*first, *second};
        }
    }
    return std::nullopt;
}

}  // namespace nimby
