#include "nimby/apps/cli/answer_text.hpp"
#include "nimby/apps/cli/text_table.hpp"
#include "nimby/apps/commands/commands.hpp"
#include "nimby/lib/stored/result_json.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/solvers/mip/branch_and_bound.hpp"
#include "nimby/solvers/mps/mps.hpp"

namespace nimby::cli {
namespace {

Json by_name(const std::vector<std::string>& names, const std::vector<double>& values, TextRows& rows) {
    Json::Object members;
    for (std::size_t k = 0; k < values.size(); ++k) {
        members.emplace_back(names[k], values[k]);
        if (values[k] != 0) rows.push_back({"", names[k] + " = " + readable(values[k])});
    }
    return members;
}

ExitCode run_lp(Invocation& call) {
    const Options options(mip::strategy_options() + OptionSpecs{OptionSpec::number("cutoff", "", "")},
                          call.settings());
    mip::Strategy strategy = mip::strategy_from(options, call.registry.rules);
    if (options.has("cutoff")) strategy.cutoff = options.number("cutoff");
    const RunSettings settings = call.run_settings();
    const Stopwatch clock;
    const std::string path = call.text("MODEL");
    Warnings warnings;
    const lp::Model model =
        in_context(printable(path), [&] { return lp::read_mps(call.read(path).decoded().view(), warnings); });
    for (const std::string& warning : warnings) call.warn(fmt::format("{}: {}", printable(path), warning));
    const double read_seconds = clock.seconds();

    const RunControl control(settings);
    const mip::Solution solution = mip::solve(model, strategy, control);
    const double seconds = control.seconds();
    const bool has_bound = solution.status != Status::infeasible && solution.status != Status::unbounded;
    Json json = Json::object({{"format", result_format},
                              {"status", name_of(solution.status)},
                              {"objective", model.maximise ? "maximise" : "minimise"},
                              {"method", model.integer_count() > 0 ? "branch-and-bound" : "simplex"},
                              {"value", solution.values ? Json(solution.objective) : Json()},
                              {"bound", has_bound ? Json(solution.bound) : Json()},
                              {"model", Json::object({{"rows", model.row_count()},
                                                      {"columns", model.column_count()},
                                                      {"integers", model.integer_count()}})},
                              {"seconds", Json::object({{"read", read_seconds}, {"solve", seconds}})},
                              {"counters", Json::object_of(solution.counters)}});
    TextRows rows{{"Status", status_text(solution.status)}};
    if (solution.values) rows.push_back({"Value", readable(solution.objective)});
    if (has_bound && solution.status != Status::optimal) rows.push_back({"Bound", readable(solution.bound)});
    rows.push_back({"Model", fmt::format("{} rows, {} columns ({} integer)", model.row_count(),
                                         model.column_count(), model.integer_count())});
    rows.push_back({"Run", fmt::format("{} in {}", counters_text(solution.counters), duration_text(seconds))});
    if (call.has("--values") && solution.values) {
        rows.push_back({"Columns"});
        json.set("values", by_name(model.column_names, *solution.values, rows));
        if (!solution.duals.empty()) {
            rows.push_back({"Duals"});
            json.set("duals", by_name(model.row_names, solution.duals, rows));
        }
    }
    call.answer(json, aligned(rows));
    return exit_code_of(solution.status);
}

}  // namespace

Command lp_command() {
    return {
        "lp",
        "Solve a linear or mixed-integer program in MPS",
        {"nimby lp model.mps", "nimby lp model.mps --set preset=combination3 --set gap=0.01 --values"},
        Arguments{{"MODEL", "", "A file in fixed or free MPS, or - for standard input", Argument::Use::required},
                  {"--set", "KEY=VALUE", "A search option of the method mip (see nimby list), or cutoff=V",
                   Argument::Use::repeated},
                  {"--values", "", "Also print the solution, and the duals of a linear program"}} +
            run_arguments(),
        run_lp};
}

}  // namespace nimby::cli
