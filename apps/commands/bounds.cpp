#include "nimby/algorithms/comparison/workbench_json.hpp"
#include "nimby/apps/cli/answer_text.hpp"
#include "nimby/apps/cli/text_table.hpp"
#include "nimby/apps/commands/commands.hpp"

namespace nimby::cli {
namespace {

std::string block_text(const std::vector<double>& sides) {
    std::vector<std::string> words;
    for (const double side : sides) words.push_back(readable(side));
    return join(words, ",");
}

constexpr std::size_t most_squares_shown = 16;

std::string figure(double value) {
    return std::isfinite(value) ? fmt::format("{:.6g}", value) : "none";
}

std::string table_text(const BoundTable& table) {
    TextRows squares{{"square", "box", "optimum"}};
    TextRows summary{{"bound", "kind", "mean gap", "greatest gap", "time", "squares pruned", ""}};
    for (const BoundTable::Column& column : table.columns) {
        const bool is_upper = column.kind == Bound::Kind::upper;
        squares[0].push_back(column.name);
        summary.push_back({column.name, is_upper ? "upper" : "lower", percent_text(column.mean_gap),
                           percent_text(column.greatest_gap), duration_text(column.seconds),
                           is_upper ? fmt::format("{} of {}", column.pruned, table.rows.size()) : "",
                           column.invalid > 0 ? "INVALID in " + counted(column.invalid, "square") : ""});
    }
    for (const auto& [box, optimum, bounds] : table.rows) {
        const std::string place =
            table.blocks.empty() ? box_text(box) : block_text(table.blocks[squares.size() - 1]);
        squares.push_back({std::to_string(squares.size()), place, figure(optimum)});
        for (const double bound : bounds) squares.back().push_back(figure(bound));
    }
    return (table.rows.size() <= most_squares_shown ? aligned(squares) + '\n' : "") + aligned(summary) +
           fmt::format("\nA square is pruned if its bound is below the optimum of the whole region, {}.\n",
                       readable(table.optimum)) +
           (stopped_early(table.status)
                ? "The run was " + status_text(table.status) + ", so squares are missing.\n"
                : "");
}

ExitCode run_bounds(Invocation& call) {
    BoundTableRequest request{static_cast<int>(call.integer("--depth", 1, 0, 10)), call.list("--bounds"),
                              call.settings(), call.run_settings()};
    const Problem problem = call.load().problem;
    call.warn_of_measures();
    request.run.time_limit = call.time_left();
    const BoundTable table = tabulate_bounds(call.registry, problem, request);
    call.answer(to_json(table, problem), table.status == Status::infeasible
                                             ? "The rules leave no site; nimby solve says which of them clash.\n"
                                             : table_text(table));
    const bool has_failed =
        std::ranges::any_of(table.columns, [](const auto& column) { return column.invalid > 0; });
    return has_failed ? check_failed : exit_code_of(table.status);
}

}  // namespace

Command bounds_command() {
    return {
        "bounds",
        "Tabulate each bound against the true optimum of each square",
        {"nimby bounds example-3.1", "nimby bounds towns.csv --depth 4 --bounds white,lagrangian --set steps=50"},
        Arguments{{"--depth", "D", "Divide the region into 4^D squares (default: 1)"},
                  {"--bounds", "A,B,...", "Only these (default: all)"},
                  {"--set", "KEY=VALUE", "An option of a bound; may be repeated", Argument::Use::repeated}} +
            run_arguments() + input_arguments(),
        run_bounds};
}

}  // namespace nimby::cli
