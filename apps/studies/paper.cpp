#include "nimby/apps/studies/paper.hpp"

#include <map>

#include "nimby/apps/studies/figure_path.hpp"
#include "nimby/lib/support/embedded.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/text/toml.hpp"

namespace nimby::studies {
namespace {

/// The first format lets a row have keys of its own, such as a page number. The second refuses them.
constexpr int paper_format = 2;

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

/// The keys that a table's rows may have: `what`, the figures, and those that its command and its paths refer to.
std::vector<std::string> row_keys(const TomlTable& table) {
    const TomlTable figures = table.table("figures");
    std::vector<std::string> keys = figures.keys();
    std::string texts = table.text("command");
    for (const std::string& name : keys) texts += join(figures.texts(name));
    keys.emplace_back("what");
    for (const std::string& part : split(texts, '{')) {
        const std::size_t close = part.find('}');
        if (close != std::string::npos && std::ranges::find(keys, part.substr(0, close)) == keys.end())
            keys.push_back(part.substr(0, close));
    }
    return keys;
}

/// A misspelt figure would never be checked. In the first format, a key is taken for one if it is a letter away
/// from a known key, or two from a long one. Any other gets a warning there.
void check_keys(const TomlTable& table, const std::vector<std::string>& known, int format,
                std::vector<std::string>& warnings) {
    for (const std::string& key : table.keys()) {
        if (std::ranges::find(known, key) != known.end()) continue;
        const auto is_near = [&](const std::string& other) {
            return edit_distance(lowercase(key), lowercase(other)) <= (other.size() < 4 ? 1U : 2U);
        };
        if (format > 1 || std::ranges::any_of(known, is_near))
            refuse("{}: {}", table.place_of(key), unknown_name("key", key, known));
        warnings.push_back(table.place_of(key) + ": no command or figure uses this key");
    }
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
    // The paper is wrong and another figure `holds`, or the paper may be right and `ours` is another.
    const TomlTable exception = row.table(name);
    const bool differs = exception.has("ours");
    const std::string expected = differs ? "ours" : "holds";
    exception.allow_only({"printed", expected, "reason"});
    check.published = exception.number("printed", NAN);
    check.reason = exception.text("reason");
    if (agrees(exception.number(expected, NAN)) && !agrees(check.published))
        check.verdict = differs ? Check::Verdict::differs : Check::Verdict::erratum;
    return check;
}

Reproduction reproduce_folder(const std::filesystem::path& folder, const CommandRunner& run) {
    const TomlTable top = TomlTable::parse(read_text(folder / "published.toml"));
    top.allow_only({"format", "citation", "notes", "table"});
    const int format = top.with("format", [](const Json& version) {
        return Json::object({{"format", version}}).require_format(paper_format);
    });
    Reproduction found{.notes = top.texts("notes")};
    for (const TomlTable& table : top.tables("table")) {
        table.allow_only({"source", "command", "tolerance", "figures", "rows"});
        if (table.is_table("tolerance"))
            check_keys(table.table("tolerance"), table.table("figures").keys(), format, found.warnings);
        for (const TomlTable& row : table.tables("rows")) check_keys(row, row_keys(table), format, found.warnings);
    }
    std::map<std::vector<std::string>, Json> results;
    for (const TomlTable& table : top.tables("table")) {
        const TomlTable figures = table.table("figures");
        const std::string line = table.text("command");
        for (const TomlTable& row : table.tables("rows")) {
            std::vector<std::string> command;
            for (const std::string_view word : words(line))
                command.push_back(filled(std::string(word), row, folder));
            if (!results.contains(command))
                results[command] = in_context(row.place_of("what"), [&] { return run(command); });
            const std::size_t before = found.checks.size();
            for (const std::string& name : figures.keys()) {
                if (!row.has(name)) continue;
                double least = NAN;
                for (const std::string& path : figures.texts(name)) {
                    least = std::fmin(least, in_context(figures.place_of(name), [&] {
                                          return figure_at(results[command], filled(path, row, folder));
                                      }));
                }
                found.checks.push_back(judge(table, row, name, least));
            }
            if (found.checks.size() == before)
                refuse("{}: the row has none of the table's figures", row.place_of("what"));
        }
    }
    return found;
}

}  // namespace

std::string_view name_of(Check::Verdict verdict) {
    constexpr std::array names{"match", "erratum", "mismatch", "differs"};
    return names.at(static_cast<std::size_t>(verdict));
}

std::vector<std::string> paper_names() {
    std::vector<std::string> names;
    for (const EmbeddedFile& file : embedded_papers()) {
        if (file.path.ends_with("/published.toml")) names.push_back(split(file.path, '/').at(1));
    }
    return names;
}

Reproduction reproduce(const std::string& paper, const CommandRunner& run) {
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
