#include "nimby/algorithms/framework/solve.hpp"

#include "nimby/apps/cli/answer_text.hpp"
#include "nimby/apps/cli/publishing.hpp"
#include "nimby/apps/commands/commands.hpp"
#include "nimby/lib/model/remarks.hpp"
#include "nimby/lib/stored/instance_json.hpp"
#include "nimby/lib/stored/result_json.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/limits.hpp"

namespace nimby::cli {
namespace {

ExitCode run_solve(Invocation& call) {
    SolveRequest request{Objective::maximin, call.text("--method"), call.settings(), call.has("--exact"),
                         call.run_settings()};
    if (!request.method.empty()) call.registry.check(call.registry.methods.at(request.method), request.settings);
    const auto top = static_cast<std::size_t>(call.integer("--top", 1, 1, limits::shortlist));
    const std::optional<Length> apart = call.length("--apart");
    Publisher publisher(call);
    publisher.watch(request.run);
    publisher.start_trace(request.method.empty() ? "the method" : request.method);
    LoadedProblem input = call.load({.takes_question = true});
    publisher.protect(input);
    const Problem& problem = input.problem;
    Question& question = input.question;
    question.ask_for(call.text("--objective"), call.text("--mix"));
    request.goal = question.goal(problem, call.registry.criteria);
    if (call.has("--top")) question.top = top;
    if (apart) question.apart = apart;
    request.shortlist = question.shortlist(problem);
    if (apart && !question.top && problem.siting().count == 1) call.warn("--apart has no use with one facility");
    call.warn_of_unused(problem, *request.goal);
    if (call.has("--save-instance")) write_file(call.text("--save-instance"), to_json(problem).dump(true) + '\n');
    request.run.time_limit = call.time_left();
    Result result = solve(call.registry, problem, request);
    result.seconds += input.setup_seconds;
    if (result.has_site()) call.warn(remarks_on_site(problem, result.objective, result.location));
    const std::string text = call.has("--json") && !publisher.is_wanted() ? "" : result_text(result, problem);
    call.answer(call.has("--json") ? to_json(result, problem, input.read_seconds) : Json::object(), text);
    if (publisher.is_wanted()) publisher.publish(reports::scene_of(result, problem, text));
    return exit_code_of(result.status);
}

}  // namespace

Command solve_command() {
    return {
        "solve",
        "Find the best site",
        {"nimby solve jutland", "nimby solve towns.csv --metric l2 --region hull --protect population",
         "nimby solve homes.gpkg --metric l2 --setback rivers.shp=300m --top 5 --apart 3km",
         "nimby solve towns.csv --metric l2 --facilities 5 --apart 20",
         "nimby solve towns.csv --region 0,0,100,100 --forbid lake.wkt --exact --json",
         "nimby solve towns.csv --metric l2 --wind 270,0.5 --objective minsum --require 'maximin>=5'",
         "nimby solve towns.csv --metric l2 --mix minsum=1,nuisance=500 --decay power:2"},
        Arguments{{"--objective", "NAME",
                   "maximin (the default), minsum, maxisum, minimax, nuisance, any other\ncriterion of nimby "
                   "list, or dispersion for several facilities"},
                  mix_argument(),
                  {"--top", "K", "A shortlist: the best site, then the best that keeps --apart from those before"},
                  {"--exact", "", "Also give the optimum as fractions (l1 and linf)"},
                  {"--save-instance", "FILE",
                   "Write the points, the region, the layers and the rules as one JSON file"}} +
            method_arguments() + publishing_arguments() + run_arguments() + input_arguments(),
        run_solve};
}

}  // namespace nimby::cli
