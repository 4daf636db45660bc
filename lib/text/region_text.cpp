#include "nimby/lib/text/region_text.hpp"

#include <algorithm>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/text/wkt.hpp"

namespace nimby {
namespace {

using Kind = RegionDescription::Kind;

Decimal negated(const Decimal& number) {
    const std::string text = number.text();
    return Decimal::parse(text.starts_with('-') ? text.substr(1)
                                                : '-' + text.substr(text.starts_with('+') ? 1 : 0));
}

/// "2x-0.5*y", without spaces: each of x and y at most once.
Inequality parse_terms(std::string_view terms) {
    Inequality inequality;
    std::array<bool, 2> seen{};
    while (!terms.empty()) {
        const std::size_t letter = terms.find_first_of("xy");
        const bool is_joined = (!seen[0] && !seen[1]) || terms.find_first_of("+-") == 0;
        if (letter == std::string_view::npos || !is_joined ||
            std::exchange(seen.at(terms[letter] == 'x' ? 0 : 1), true)) {
            refuse("write it as in 2x - y <= 10, with x and y on the left and a number on the right");
        }
        std::string factor(terms.substr(0, letter));
        if (factor.ends_with('*')) factor.pop_back();
        if (factor.empty() || factor == "+" || factor == "-") factor += '1';
        inequality.at(terms[letter] == 'x' ? 0 : 1) = Decimal::parse(factor);
        terms.remove_prefix(letter + 1);
    }
    return inequality;
}

void add_inequality(std::vector<Inequality>& all, std::string_view text) {
    std::string packed = lowercase(text);
    std::erase_if(packed, [](char letter) { return letter == ' ' || letter == '\t'; });
    const std::size_t sign = packed.find_first_of("<>=");
    if (sign == std::string::npos || sign == 0) refuse("it needs x or y, then <=, >= or =, then a number");
    Inequality inequality = parse_terms(std::string_view(packed).substr(0, sign));
    inequality[2] = Decimal::parse(packed.substr(sign + (packed.substr(sign + 1).starts_with('=') ? 2 : 1)));
    if (packed[sign] != '>') all.push_back(inequality);
    if (packed[sign] != '<')
        all.push_back({negated(inequality[0]), negated(inequality[1]), negated(inequality[2])});
}

std::vector<Inequality> parse_inequalities(std::string_view text) {
    std::vector<Inequality> all;
    while (!text.empty()) {
        const std::string_view line = take_line(text);
        for (const std::string& part : split(line.substr(0, line.find('#')), ';')) {
            if (!part.empty()) in_context("the inequality " + in_quotes(part), [&] { add_inequality(all, part); });
        }
    }
    return all;
}

bool has_relation(std::string_view text) {
    return text.find_first_of("<>") != std::string_view::npos;
}

bool starts_like_box(std::string_view text) {
    return text.find(',') != std::string_view::npos && parse_number(trim(text.substr(0, text.find(','))));
}

}  // namespace

bool is_region_text(std::string_view text) {
    const std::string word = lowercase(trim(text));
    return word == "bbox" || word == "hull" || is_wkt(text) || has_relation(text) || starts_like_box(text);
}

RegionDescription parse_region(std::string_view text, bool is_on_globe) {
    text = trim(text);
    if (lowercase(text) == "bbox") return {};
    if (lowercase(text) == "hull") return RegionDescription::hull();
    if (is_wkt(text)) return RegionDescription::of(parse_wkt(text));
    if (has_relation(text)) return {Kind::inequalities, {}, parse_inequalities(text), {}};
    const auto parts = split(text.substr(0, 2000), ',');
    if (parts.size() != 4 || !starts_like_box(text)) {
        refuse(
            "{} is not a region; write bbox, hull, X0,Y0,X1,Y1, WKT, or inequalities such as x >= 0; x + y <= 9",
            in_quotes(text));
    }
    BasicPoint<Decimal> low{Decimal::parse(parts[0]), Decimal::parse(parts[1])};
    BasicPoint<Decimal> high{Decimal::parse(parts[2]), Decimal::parse(parts[3])};
    if (is_on_globe && low.x.value > 0 && high.x.value < 0) high.x = high.x.value + 360;
    Shape shape = rectangle(low, high);
    // With a vertex in the middle of each long edge, a wide box cannot be taken to cross the 180th meridian.
    if (is_on_globe && high.x.value - low.x.value > 180 && !shape.polygons.empty()) {
        const Decimal middle = (low.x.value + high.x.value) / 2;
        shape.polygons[0][0] = {low, {middle, low.y}, {high.x, low.y}, high, {middle, high.y}, {low.x, high.y}};
    }
    return RegionDescription::of(std::move(shape));
}

std::string region_text(const RegionDescription& description) {
    if (description.kind == Kind::bounding_box) return "bbox";
    if (description.kind == Kind::hull) return "hull";
    if (description.kind == Kind::shape) return to_wkt(description.shape);
    std::vector<std::string> parts;
    for (const auto& [e, f, g] : description.inequalities) {
        const std::string up = f.text();
        parts.push_back(
            fmt::format("{}x {}{}y <= {}", e.text(), up.find_first_of("+-") == 0 ? "" : "+", up, g.text()));
    }
    return join(parts, "; ");
}

}  // namespace nimby
