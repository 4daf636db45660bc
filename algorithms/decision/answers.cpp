#include "nimby/algorithms/decision/answers.hpp"

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/text/cell_number.hpp"
#include "nimby/lib/text/length.hpp"

namespace nimby::answers {

double one_number(std::string_view text) {
    const double value = require_number(
        mark_evidence(text) == MarkEvidence::comma ? plain_spelling(text, ',').value_or("") : std::string(text));
    if (std::abs(value) > 1e100) refuse("{} is too large", in_quotes(text));
    return value;
}

namespace {

std::vector<std::string> two_parts(std::string_view text) {
    std::vector<std::string> parts = split(text, ';');
    if (const auto spaced = words(text); parts.size() != 2 && spaced.size() == 2 && !spaced[1].starts_with(','))
        parts.assign(spaced.begin(), spaced.end());
    if (parts.size() != 2) parts = split(text, ',');
    if (parts.size() != 2) refuse("{} is not two numbers; write them as in 3.5, 200", in_quotes(text));
    if (parts[0].ends_with(',')) parts[0].pop_back();
    return parts;
}

}  // namespace

Outcome two_numbers(std::string_view text) {
    const std::vector<std::string> parts = two_parts(text);
    return {one_number(parts[0]), one_number(parts[1])};
}

std::optional<Point> distance_and_haul(std::string_view text, bool is_map) {
    constexpr std::string_view word = "haul";
    std::string rest = lowercase(trim(text));
    const std::size_t at = rest.find(word);
    const bool marks_first =
        at == 0 || (at != std::string::npos &&
                    trim(std::string_view(rest).substr(at + word.size())).find_first_of(",;") == 0);
    if (marks_first) refuse("the distance comes first, and then the haul, as in 12, haul 23");
    if (at != std::string::npos)
        rest.erase(at, word.size());
    else if (!rest.ends_with('m') && !rest.ends_with("mi") && !rest.ends_with("ft"))
        return std::nullopt;
    const std::vector<std::string> parts = two_parts(rest);
    return Point{Length::parse(parts[0]).on_plane(is_map), Length::parse(parts[1]).on_plane(is_map)};
}

std::size_t position_in(std::string_view text, std::size_t count) {
    const double number = parse_number(trim(text)).value_or(0);
    if (!(number >= 1 && number <= static_cast<double>(count)) || number != std::trunc(number))
        refuse("{} is not a number from 1 to {}", in_quotes(text), count);
    return static_cast<std::size_t>(number) - 1;
}

std::string one_of(std::string_view text, const std::vector<std::string>& choices) {
    std::vector<std::string> matches;
    std::ranges::copy_if(choices, std::back_inserter(matches),
                         [&](const std::string& choice) { return choice.starts_with(lowercase(text)); });
    if (matches.size() != 1) throw InputError(unknown_name("answer", text, choices));
    return matches[0];
}

}  // namespace nimby::answers
