#include "nimby/algorithms/decision/project.hpp"

#include "nimby/apps/cli/answer_text.hpp"
#include "nimby/apps/cli/publishing.hpp"
#include "nimby/apps/cli/text_table.hpp"
#include "nimby/apps/cli/wish.hpp"
#include "nimby/apps/commands/commands.hpp"
#include "nimby/lib/model/remarks.hpp"
#include "nimby/lib/support/tolerances.hpp"
#include "nimby/lib/text/plain_figures.hpp"

namespace nimby::cli {
namespace {

/// `note` is a further row, if it is not empty.
std::string projection_text(const ProjectResult& result, const Problem& problem, const std::string& note) {
    if (!result.has_site())
        return no_site_text(result.status, result.clash, result.method, problem, result.seconds);
    const Axes axes = problem.axes();
    TextRows rows{{"Site", site_text(problem.instance(), result.site.location)},
                  {axes.are_classic() ? "Distance L" : axes.names[0], readable(axes.values_of(result.site).x)},
                  {axes.are_classic() ? "Cost W" : axes.names[1], readable(axes.values_of(result.site).y)},
                  {"Status", status_text(result.status)}};
    if (result.method == "relaxed")
        rows.push_back({"Note", "L and W are the relaxation's; the site itself may not reach them"});
    if (!note.empty()) rows.push_back({"Note", note});
    add_surrounding_rows(rows, problem, result.site.location);
    add_run_rows(rows, result.method, problem, result.seconds);
    const std::array site{result.site.location};
    const std::string lead = plain_sentence(problem, site, reports::cost_of_service(problem, site));
    return (lead.empty() ? "" : lead + "\n\n") + aligned(rows);
}

ExitCode run_project(Invocation& call) {
    ProjectRequest request = wish_of(call);
    request.method = call.text("--method", "sieve");
    request.settings = call.settings();
    request.run = call.run_settings();
    Publisher publisher(call);
    const LoadedProblem input = call.load();
    publisher.protect(input);
    call.warn(remarks_on_trade_off(input.problem));
    request.run.time_limit = call.time_left();
    const ProjectResult result = project(call.registry, input.problem, request);

    std::string note;
    if (const auto given = call.pair("--importance", "A,B");
        result.has_site() && given && std::abs(given->x + given->y - 1) > tolerances::importance_sum) {
        note = fmt::format("the importance was normalised to sum to 1: {:.4g}, {:.4g}", request.importance.least,
                           request.importance.total);
        if (call.has("--json")) call.warn(note);
    }
    const std::string text =
        call.has("--json") && !publisher.is_wanted() ? "" : projection_text(result, input.problem, note);
    call.answer(to_json(result, input.problem, input.read_seconds), text);
    if (publisher.is_wanted()) publisher.publish(reports::scene_of(result, input.problem, text));
    return exit_code_of(result.status);
}

}  // namespace

Command project_command() {
    return {"project",
            "Find the efficient site closest to a wish",
            {"nimby project jutland --reference 250000,45000000",
             "nimby project example-4.1 --reference 40,384 --importance 0.8,0.2 --method mip"},
            wish_arguments(Argument::Use::required) +
                Arguments{
                    {"--method", "sieve|mip|relaxed",
                     "A scan of the frontier (the default), the MIP, or its LP relaxation"},
                    {"--set", "KEY=VALUE", "An option of that method; may be repeated", Argument::Use::repeated}} +
                publishing_arguments() + run_arguments() + input_arguments(),
            run_project};
}

}  // namespace nimby::cli
