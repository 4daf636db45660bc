#include "nimby/lib/text/length.hpp"

#include <algorithm>
#include <array>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/text/cell_number.hpp"

namespace nimby {
namespace {

struct Unit {
    std::string_view spellings;
    double metres;
};

constexpr std::array units{Unit{"m metre metres meter meters", 1},
                           Unit{"km kilometre kilometres kilometer kilometers", 1000},
                           Unit{"ft foot feet", 0.3048}, Unit{"mi mile miles", 1609.344}};

double metres_in(std::string_view name) {
    std::vector<std::string> known;
    for (const auto& [spellings, metres] : units) {
        if (std::ranges::count(words(spellings), lowercase(name)) > 0) return metres;
        known.emplace_back(words(spellings).front());
    }
    throw InputError(unknown_name("unit", name, known));
}

}  // namespace

Length Length::parse(std::string_view text, char decimal_mark) {
    text = trim(text);
    const std::size_t end = text.find_last_of("0123456789.") + 1;
    const std::string_view digits = text.substr(0, end);
    if (decimal_mark == 0) {
        const MarkEvidence evidence = mark_evidence(digits);
        if (evidence == MarkEvidence::ambiguous && digits.find(',') != std::string_view::npos)
            refuse("{} may have a decimal comma or a thousands separator; write it without the comma",
                   in_quotes(text));
        decimal_mark = evidence == MarkEvidence::comma ? ',' : '.';
    }
    const auto number = parse_number(plain_spelling(digits, decimal_mark).value_or(""));
    if (!number) refuse("{} is not a length, such as 500m or 2km", in_quotes(text));
    const std::string_view unit = trim(text.substr(end));
    const Length length{unit.empty() ? *number : *number * metres_in(unit) / 1000, !unit.empty()};
    if (length.value < 0) refuse("the length {} is negative", in_quotes(text));
    if (!(length.value <= limits::coordinate))
        refuse("the length {} passes the limit of {:g}", in_quotes(text), limits::coordinate);
    return length;
}

bool Length::is_meant(std::string_view text) {
    return trim(text).find_first_of("0123456789+-.") == 0;
}

double Length::on_plane(bool is_map) const {
    if (has_unit && !is_map && value != 0) {
        refuse(
            "a length has a unit, but the coordinates are on a plain plane, whose unit is unknown; give a bare "
            "number, or name the coordinate system with --crs");
    }
    return value;
}

}  // namespace nimby
