#include "nimby/apps/reports/web_files.hpp"
#include "nimby/apps/studies/summary.hpp"
#include "nimby/lib/support/tolerances.hpp"
#include "nimby/lib/tables/records.hpp"
#include "nimby/lib/text/markup.hpp"

namespace nimby::studies {
namespace {

using Cells = std::vector<std::vector<std::string>>;

constexpr std::size_t most_remarks = 200;

std::string brief(double value) {
    if (std::isnan(value)) return "";
    return value >= 100 ? fmt::format("{:.0f}", value) : fmt::format("{:.3g}", value);
}

std::string in_full(double value) {
    return std::isnan(value) ? "" : fmt::format("{}", value);
}

Cells cells_of(const Summary& summary, std::string (*figure)(double)) {
    Cells cells{{"instance", "points", "method", "runs", "solved", "mean s", "median s",
                 "shifted geometric mean s", "nodes", "iterations", "gap %", "least s", "greatest s",
                 "least gap %", "greatest gap %"}};
    for (const std::string& name : summary.study->counters)
        cells[0].insert(cells[0].end(), {name, "least " + name, "greatest " + name});
    const auto percent = [&](double gap) { return figure(gap < tolerances::least_shown_gap ? 0 : 100 * gap); };
    for (const Summary::Row& row : summary.rows) {
        const InstanceSpec& instance = summary.study->instances[row.instance];
        cells.push_back({instance.family, std::to_string(instance.points),
                         summary.study->methods[row.method].label, std::to_string(row.runs),
                         std::to_string(row.solved), figure(row.seconds.mean), figure(row.median),
                         figure(row.shifted_geometric_mean), figure(row.nodes.mean), figure(row.iterations.mean),
                         percent(row.gap.mean), figure(row.seconds.least), figure(row.seconds.greatest),
                         percent(row.gap.least), percent(row.gap.greatest)});
        for (const auto& [mean, least, greatest] : row.counters)
            cells.back().insert(cells.back().end(), {figure(mean), figure(least), figure(greatest)});
    }
    return cells;
}

Cells cells_of_runs(const Summary& summary) {
    Cells cells{{"id", "instance", "points", "seed", "method", "label", "status", "value", "bound", "gap",
                 "seconds", "nodes", "iterations", "verified", "remark"}};
    cells[0].insert(cells[0].end(), summary.study->counters.begin(), summary.study->counters.end());
    for (const auto& [run, record, seconds, flag] : summary.entries) {
        const InstanceSpec& instance = summary.study->instances[run->instance];
        const MethodSpec& method = summary.study->methods[run->method];
        cells.push_back({run->id, instance.family, std::to_string(instance.points), std::to_string(run->seed),
                         method.name, method.label, record->status, in_full(record->value), in_full(record->bound),
                         in_full(record->gap), in_full(record->seconds), in_full(record->nodes),
                         in_full(record->iterations), record->is_verified && flag.empty() ? "yes" : "no",
                         flag + record->error});
        for (const std::string& name : summary.study->counters)
            cells.back().push_back(in_full(record->counter(name)));
    }
    return cells;
}

std::string rows_text(std::span<const std::vector<std::string>> rows, std::string (*escape)(std::string_view),
                      std::string_view start, std::string_view between, std::string_view end) {
    std::string text;
    for (std::vector<std::string> row : rows) {
        for (std::string& cell : row) cell = escape(cell);
        text.append(start).append(join(row, between)).append(end).push_back('\n');
    }
    return text;
}

std::string counting_note(const Study& study) {
    return fmt::format(
        "A run is solved if it proved its answer and no check contradicts it. A run that was stopped, failed or "
        "was wrong counts with at least "
        "the time limit of {} s, so those times are lower bounds. The geometric mean is shifted by {} s. Nodes, "
        "iterations, gaps and counters are means, and the least and the greatest are over the seeds.",
        study.time_limit, Summary::shift);
}

}  // namespace

Cells cells_of(const Summary& summary) {
    constexpr std::size_t columns_shown = 13;
    Cells cells = cells_of(summary, brief);
    for (std::vector<std::string>& row : cells) row.resize(columns_shown);
    return cells;
}

void write_summaries(const Summary& summary, const std::filesystem::path& folder) {
    const Study& study = *summary.study;
    write_file(folder / "runs.csv", rows_text(cells_of_runs(summary), csv_cell, "", ",", ""));
    write_file(folder / "summary.csv", rows_text(cells_of(summary, in_full), csv_cell, "", ",", ""));

    const Cells cells = cells_of(summary, brief);
    const auto head = std::span(cells).first(1);
    const auto body = std::span(cells).subspan(1);
    std::vector<std::string> notes = summary.flags();
    std::ranges::move(summary.failures(), std::back_inserter(notes));
    Cells remarks{{counting_note(study)}};
    if (summary.entries.size() < study.runs.size())
        remarks.push_back(
            {fmt::format("Only {} of the {} runs are done.", summary.entries.size(), study.runs.size())});
    for (const std::string& note : std::span(notes).first(std::min(notes.size(), most_remarks)))
        remarks.push_back({note});
    if (notes.size() > most_remarks)
        remarks.push_back({fmt::format("runs.csv has {} more such remarks.", notes.size() - most_remarks)});

    // The first three columns name the row, and the others hold figures.
    const std::size_t figure_columns = cells[0].size() - 3;
    std::string rule = "|---|--:|---|";
    for (std::size_t k = 0; k < figure_columns; ++k) rule += "--:|";
    write_file(folder / "summary.md", fmt::format("# {}\n\n{}{}\n{}\n{}", escape_markdown(study.title),
                                                  rows_text(head, escape_markdown, "| ", " | ", " |"), rule,
                                                  rows_text(body, escape_markdown, "| ", " | ", " |"),
                                                  rows_text(remarks, escape_markdown, "- ", "", "")));
    write_file(folder / "summary.tex",
               fmt::format("{}\\begin{{tabular}}{{lrl{}}}\n\\hline\n{}\\hline\n{}\\hline\n\\end{{tabular}}\n",
                           rows_text(remarks, escape_latex, "% ", "", ""), std::string(figure_columns, 'r'),
                           rows_text(head, escape_latex, "", " & ", " \\\\"),
                           rows_text(body, escape_latex, "", " & ", " \\\\")));

    std::string figures;
    const auto add_chart = [&](const std::string& file, const std::string& svg) {
        write_file(folder / file, svg);
        figures += "<figure>" + svg + "</figure>\n";
    };
    add_chart("profile.svg", summary.performance_profile().svg());
    std::size_t count = 0;
    for (const reports::Chart& chart : summary.growth_charts())
        add_chart(fmt::format("growth-{}.svg", ++count), chart.svg());
    // Charts of an earlier form of the study would otherwise pass for current ones.
    for (std::error_code ignored;
         std::filesystem::remove(folder / fmt::format("growth-{}.svg", ++count), ignored);)
        continue;
    write_file(
        folder / "report.html",
        reports::fill_template(
            "study.html",
            {{"TITLE", escape_xml(study.title)},
             {"STYLE", "<style>" + reports::web_file("report.css") + "</style>"},
             {"FIGURES", figures},
             {"TABLE", "<table><thead>" + rows_text(head, escape_xml, "<tr><th>", "</th><th>", "</th></tr>") +
                           "</thead><tbody>" + rows_text(body, escape_xml, "<tr><td>", "</td><td>", "</td></tr>") +
                           "</tbody></table>"},
             {"REMARKS", rows_text(remarks, escape_xml, "<p>", "", "</p>")}}));
}

}  // namespace nimby::studies
