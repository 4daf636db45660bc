#include <fmt/core.h>

#include "nimby/lib/support/text.hpp"
#include "nimby/solvers/mps/mps.hpp"

namespace nimby::lp {
namespace {

/// The given names if MPS can hold them all, and otherwise a letter with a number.
std::vector<std::string> usable_names(std::vector<std::string> names, std::size_t count, char letter) {
    const auto is_usable = [](const std::string& name) {
        return words(name).size() == 1 && printable(name) == name && name != "COST";
    };
    if (names.size() == count && std::ranges::all_of(names, is_usable)) return names;
    names.clear();
    for (std::size_t k = 1; k <= count; ++k) names.push_back(fmt::format("{}{}", letter, k));
    return names;
}

std::string line(std::string_view type, std::string_view first, std::string_view second, double value) {
    return fmt::format(" {:<2} {:<8}  {:<8}  {}\n", type, first, second, std::clamp(value, -1e30, 1e30) + 0.0);
}

std::string bounds_text(const Column& column, const std::string& name) {
    const auto [lower, upper] = column.bounds;
    if (lower == upper) return line("FX", "BOUND", name, lower);
    const auto flag = [&](std::string_view type) { return fmt::format(" {} BOUND     {}\n", type, name); };
    if (lower == -infinity && upper == infinity) return flag("FR");
    std::string text;
    if (lower != 0 || upper < 0) text = lower == -infinity ? flag("MI") : line("LO", "BOUND", name, lower);
    if (upper < infinity) return text + line("UP", "BOUND", name, upper);
    // Some solvers take an integer column without an upper bound as binary.
    return column.is_integer ? text + flag("PL") : text;
}

}  // namespace

std::string to_mps(const Model& model, bool keeps_sense) {
    const auto columns = usable_names(model.column_names, model.columns.size(), 'C');
    const auto rows = usable_names(model.row_names, model.rows.size(), 'R');
    const double sign = model.maximise && !keeps_sense ? -1 : 1;
    std::string text = sign < 0 ? "* A maximisation, written as the minimisation of the negated objective.\n" : "";
    text += fmt::format("NAME          {}\n", model.name.empty() ? "MODEL" : printable(model.name));
    if (model.maximise && keeps_sense) text += "OBJSENSE\n    MAX\n";

    text += "ROWS\n N  COST\n";
    std::string sides = model.offset == 0 ? "" : line("", "RHS", "COST", -sign * model.offset);
    std::string ranges;
    for (int i = 0; i < model.row_count(); ++i) {
        const Range range = model.rows[i];
        const char inequality = range.lower == -infinity ? 'L' : 'G';
        text += fmt::format(" {}  {}\n", range.is_fixed() ? 'E' : inequality, rows[i]);
        if (const double side = inequality == 'L' ? range.upper : range.lower; side != 0)
            sides += line("", "RHS", rows[i], side);
        if (!range.is_fixed() && range.width() < infinity) ranges += line("", "RANGE", rows[i], range.width());
    }

    text += "COLUMNS\n";
    SparseMatrix by_column;
    model.matrix.transpose_into(by_column, model.column_count());
    std::string bounds;
    bool is_integer = false;
    const auto mark = [&](bool wanted) {
        if (is_integer != wanted)
            text += fmt::format("    MARKER    'MARKER'                 '{}'\n", wanted ? "INTORG" : "INTEND");
        is_integer = wanted;
    };
    for (int j = 0; j < model.column_count(); ++j) {
        const Column& column = model.columns[j];
        mark(column.is_integer);
        if (column.cost != 0 || by_column[j].empty()) text += line("", columns[j], "COST", sign * column.cost);
        for (const auto& [row, value] : by_column[j]) text += line("", columns[j], rows[row], value);
        bounds += bounds_text(column, columns[j]);
    }
    mark(false);
    return text + "RHS\n" + sides + (ranges.empty() ? "" : "RANGES\n" + ranges) +
           (bounds.empty() ? "" : "BOUNDS\n" + bounds) + "ENDATA\n";
}

}  // namespace nimby::lp
