#include "nimby/apps/studies/paper.hpp"

#include <map>

#include "nimby/lib/support/embedded.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/text/toml.hpp"

namespace nimby::studies {
namespace {

constexpr int paper_format = 1;

/// The number at a path such as "segments/0/from/L". A step of -1 is the last of a list.
double figure_at(const Json& result, std::string_view path) {
    const Json* value = &result;
    for (const std::string& step : split(path, '/')) {
        if (!value->is_array()) {
            value = &value->at(step);
            continue;
        }
        const auto size = static_cast<double>(value->items().size());
        const double index = require_number(step) < 0 ? size + require_number(step) : require_number(step);
        if (index < 0 || index >= size) refuse("the result has no entry {}", step);
        value = &value->items()[static_cast<std::size_t>(index)];
    }
    return value->is_null() ? infinity : value->number();
}

/// `text` with each {key} replaced by the row's value, and {folder} by the paper's folder.
std::string filled(std::string text, const TomlTable& row, const std::filesystem::path& folder) {
    for (std::size_t open = text.find('{'); open != std::string::npos;) {
        const std::size_t close = std::min(text.find('}', open), text.size());
        const std::string key = text.substr(open + 1, close - open - 1);
        const std::string value = key == "folder" ? folder.string() : row.text(key);
        text.replace(open, close - open + 1, value);
        open = text.find('{', open + value.size());
    }
    return text;
}

Check judge(const TomlTable& table, const TomlTable& row, const std::string& name, double computed) {
    Check check{table.text("source"), fmt::format("{}: {}", row.text("what"), name), 0, computed};
    const double tolerance =
        table.is_table("tolerance") ? table.table("tolerance").number(name, 0) : table.number("tolerance", 0);
    const auto agrees = [&](double figure) { return std::abs(computed - figure) <= tolerance; };
    if (!row.is_table(name)) {
        check.published = row.number(name, NAN);
        if (agrees(check.published)) check.verdict = Check::Verdict::match;
        return check;
    }
    const TomlTable erratum = row.table(name);
    erratum.allow_only({"printed", "holds", "reason"});
    check.published = erratum.number("printed", NAN);
    check.reason = erratum.text("reason");
    if (agrees(erratum.number("holds", NAN)) && !agrees(check.published)) check.verdict = Check::Verdict::erratum;
    return check;
}

std::vector<Check> reproduce_folder(const std::filesystem::path& folder, const CommandRunner& run) {
    const TomlTable top = TomlTable::parse(read_text(folder / "published.toml"));
    top.allow_only({"format", "citation", "table"});
    top.with("format",
             [](const Json& version) { return Json::object({{"format", version}}).require_format(paper_format); });
    std::map<std::vector<std::string>, Json> results;
    std::vector<Check> checks;
    for (const TomlTable& table : top.tables("table")) {
        table.allow_only({"source", "command", "tolerance", "figures", "rows"});
        const TomlTable figures = table.table("figures");
        const std::string line = table.text("command");
        for (const TomlTable& row : table.tables("rows")) {
            std::vector<std::string> command;
            for (const std::string_view word : words(line))
                command.push_back(filled(std::string(word), row, folder));
            if (!results.contains(command))
                results[command] = in_context(row.place_of("what"), [&] { return run(command); });
            const std::size_t before = checks.size();
            for (const std::string& name : figures.keys()) {
                if (!row.has(name)) continue;
                double least = infinity;
                for (const std::string& path : figures.texts(name)) {
                    least = std::min(least, in_context(figures.place_of(name), [&] {
                                         return figure_at(results[command], filled(path, row, folder));
                                     }));
                }
                checks.push_back(judge(table, row, name, least));
            }
            if (checks.size() == before)
                refuse("{}: the row has none of the table's figures", row.place_of("what"));
        }
    }
    return checks;
}

}  // namespace

std::string_view name_of(Check::Verdict verdict) {
    constexpr std::array names{"match", "erratum", "mismatch"};
    return names.at(static_cast<std::size_t>(verdict));
}

std::vector<std::string> paper_names() {
    std::vector<std::string> names;
    for (const EmbeddedFile& file : embedded_papers()) {
        if (file.path.ends_with("/published.toml")) names.push_back(split(file.path, '/').at(1));
    }
    return names;
}

std::vector<Check> reproduce(const std::string& paper, const CommandRunner& run) {
    const auto names = paper_names();
    if (std::ranges::find(names, paper) == names.end()) {
        const std::filesystem::path file = std::filesystem::path(paper) / "published.toml";
        if (std::error_code ignored; !std::filesystem::exists(file, ignored))
            refuse("{}, or a folder with a published.toml", unknown_name("paper", paper, names));
        return in_context(printable(file.string()), [&] { return reproduce_folder(paper, run); });
    }
    // The commands read the paper's scripts as files.
    const ScratchFolder scratch;
    for (const EmbeddedFile& file : embedded_papers()) {
        const auto parts = split(file.path, '/');
        if (parts.size() == 3 && parts[1] == paper) write_file(scratch.file(parts[2]), file.contents);
    }
    return in_context(paper, [&] { return reproduce_folder(scratch.file(""), run); });
}

}  // namespace nimby::studies
