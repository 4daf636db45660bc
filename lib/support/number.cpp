#include "nimby/lib/support/number.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {

std::optional<double> parse_number(std::string_view text, char decimal_mark) {
    if (text.size() > 1 && text[0] == '+' && text[1] != '-') text.remove_prefix(1);
    double value = 0;
    const char* start = text.data();
    const char* end = start + text.size();
    const auto [stop, error] = fast_float::from_chars_advanced(
        start, end, value, fast_float::parse_options(fast_float::chars_format::general, decimal_mark));
    if (error == std::errc::invalid_argument || stop != end) return std::nullopt;
    return value;
}

double require_number(std::string_view text) {
    const auto value = parse_number(trim(text));
    if (!value || !std::isfinite(*value)) refuse("{} is not a finite number", in_quotes(text));
    return *value;
}

std::vector<double> require_numbers(std::string_view text, std::size_t count, std::string_view form) {
    const auto parts = split(text, ',');
    if (parts.size() != count) refuse("{} is not of the form {}", in_quotes(text), form);
    std::vector<double> numbers(count);
    std::ranges::transform(parts, numbers.begin(), require_number);
    return numbers;
}

bool outgrows_double(std::string_view text) {
    const auto digits = std::ranges::count_if(text, [](char letter) { return letter >= '0' && letter <= '9'; });
    return digits > std::numeric_limits<double>::digits10;
}

}  // namespace nimby
