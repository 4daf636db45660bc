#include "nimby/apps/cli/text_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "nimby/lib/support/text.hpp"

namespace nimby::cli {
namespace {

std::size_t letters_in(std::string_view text) {
    return static_cast<std::size_t>(std::ranges::count_if(
        text, [](char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U; }));
}

}  // namespace

std::string aligned(const TextRows& rows, std::size_t indent) {
    std::vector<std::size_t> widths;
    for (const auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t i = 0; i + 1 < row.size(); ++i)
            widths[i] = std::max(widths[i], letters_in(printable(row[i])));
    }
    std::string text;
    for (const auto& row : rows) {
        std::string line(indent, ' ');
        for (std::size_t i = 0; i < row.size(); ++i) {
            const std::string cell = printable(row[i]);
            line += cell;
            if (i + 1 < row.size()) line.append(widths[i] + 2 - letters_in(cell), ' ');
        }
        text.append(line, 0, line.find_last_not_of(' ') + 1).push_back('\n');
    }
    return text;
}

std::string duration_text(double seconds) {
    constexpr double rounds_to_one = 0.9995;
    if (seconds < rounds_to_one) return fmt::format("{:.3g} ms", seconds * 1000);
    return fmt::format("{:.{}f} s", seconds, seconds < 100 ? 2 : 0);
}

}  // namespace nimby::cli
