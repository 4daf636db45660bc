#include "nimby/algorithms/comparison/workbench_json.hpp"
#include "nimby/algorithms/decision/projection.hpp"
#include "nimby/apps/cli/answer_text.hpp"
#include "nimby/apps/cli/publishing.hpp"
#include "nimby/apps/cli/text_table.hpp"
#include "nimby/apps/commands/commands.hpp"
#include "nimby/lib/model/remarks.hpp"

namespace nimby::cli {
namespace {

constexpr double usual_time_limit = 10;

std::vector<std::string> figures_of(const Result& result) {
    if (!result.has_site()) return {"", ""};
    return {readable(result.value), percent_text(result.gap())};
}

std::vector<std::string> figures_of(const JudgedFrontier& frontier) {
    return {std::to_string(frontier.segments.size()), fmt::format("{:.6f}", frontier.hypervolume),
            percent_text(frontier.area_kept), percent_text(frontier.gap)};
}

template <class Answer>
ExitCode present(Invocation& call, Publisher& publisher, const Problem& problem,
                 const std::vector<BasicEntrant<Answer>>& entrants, std::vector<std::string> titles) {
    titles.insert(titles.begin(), {"method", "status"});
    titles.insert(titles.end(), {"time", "check", "counters"});
    TextRows rows{titles};
    std::string remarks;
    for (const auto& [method, result, refusal, fault] : entrants) {
        if (!result || !fault.empty())
            remarks += result ? fmt::format("{} is WRONG: {}.\n", method, fault)
                              : fmt::format("{} was skipped: {}.\n", method, refusal);
        if (!result) continue;
        std::vector<std::string>& row = rows.emplace_back(figures_of(*result));
        row.insert(row.begin(), {method, std::string(name_of(result->status))});
        row.insert(row.end(), {duration_text(result->seconds), fault.empty() ? "ok" : "WRONG",
                               counters_text(result->counters)});
    }
    const bool agree = all_agree(entrants);
    const std::string text = fmt::format("{}\n{}The methods {} on {}.\n", aligned(rows), remarks,
                                         agree ? "agree" : "DISAGREE", instance_text(problem));
    call.answer(to_json(entrants, problem), text);
    if (publisher.is_wanted()) publisher.publish(reports::scene_of(entrants, problem, text));
    if (!agree) return check_failed;
    return call.console.stop_request != nullptr && *call.console.stop_request ? stopped : answered;
}

ExitCode run_compare(Invocation& call) {
    CompareRequest request{
        .methods = call.list("--methods"), .settings = call.settings(), .run = call.run_settings()};
    if (!call.has("--time-limit")) request.run.time_limit = usual_time_limit;
    request.run.on_progress = nullptr;
    Publisher publisher(call);
    publisher.watch(request.run);
    request.on_start = [&](const std::string& method) {
        call.show_progress("running " + method);
        publisher.start_trace(method);
    };
    const auto is_frontier_method = [&](const std::string& name) {
        return call.registry.frontier_methods.contains(name) && !call.registry.methods.contains(name);
    };
    const bool suggests_frontier =
        !call.has("--mix") && (call.has("--criteria") || std::ranges::any_of(request.methods, is_frontier_method));
    const std::string objective = call.text("--objective", suggests_frontier ? "frontier" : "");
    if (objective == "frontier" && call.has("--mix")) refuse("give --objective or --mix, not both");
    const LoadedProblem input = call.load();
    publisher.protect(input);
    const Problem& problem = input.problem;
    if (objective == "frontier") {
        call.warn(remarks_on_trade_off(problem));
        return present(call, publisher, problem, compare_frontiers(call.registry, problem, request),
                       {"segments", "hypervolume", "area kept", "gap"});
    }
    request.goal = goal_named(problem, call.registry.criteria, objective, call.text("--mix"));
    call.warn_of_unused(problem, *request.goal);
    return present(call, publisher, problem, compare(call.registry, problem, request), {"value", "gap"});
}

}  // namespace

Command compare_command() {
    return {"compare",
            "Run every method that applies, and check that they agree",
            {"nimby compare jutland",
             "nimby compare towns.csv --metric l2 --methods sieve,voronoi,gbsss --time-limit 60",
             "nimby compare jutland --objective frontier"},
            Arguments{
                {"--methods", "A,B,...", "Only these (default: all that apply). Each gets --time-limit, or 10 s"},
                {"--objective", "NAME", "As for solve, or frontier for the methods of nimby frontier"},
                mix_argument(),
                {"--set", "KEY=VALUE", "For each method that has this option; may be repeated",
                 Argument::Use::repeated}} +
                publishing_arguments() + run_arguments() + input_arguments(),
            run_compare};
}

}  // namespace nimby::cli
