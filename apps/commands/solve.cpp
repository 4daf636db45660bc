#include "nimby/algorithms/framework/solve.hpp"

#include "nimby/apps/cli/answer_text.hpp"
#include "nimby/apps/cli/publishing.hpp"
#include "nimby/apps/commands/commands.hpp"
#include "nimby/lib/stored/instance_json.hpp"
#include "nimby/lib/stored/result_json.hpp"
#include "nimby/lib/support/file.hpp"

namespace nimby::cli {
namespace {

ExitCode run(Invocation& call) {
    SolveRequest request{objective_named(call.text("--objective", "maximin")), call.text("--method"),
                         call.settings(), call.has("--exact"), call.run_settings()};
    if (!request.method.empty()) call.registry.check(call.registry.methods.at(request.method), request.settings);
    Publisher publisher(call);
    publisher.watch(request.run);
    publisher.start_trace(request.method.empty() ? "the method" : request.method);
    const LoadedInstance input = call.load();
    if (call.has("--save-instance"))
        write_file(call.text("--save-instance"), to_json(input.instance).dump(true) + '\n');
    Result result = solve(call.registry, input.instance, request);
    result.seconds += input.setup_seconds;
    const std::string text =
        call.has("--json") && !publisher.is_wanted() ? "" : result_text(result, input.instance);
    call.answer(call.has("--json") ? to_json(result, input.instance, input.read_seconds) : Json::object(), text);
    if (publisher.is_wanted()) {
        reports::Scene scene{.instance = input.instance, .summary = text};
        scene.mark("site", result.method, result.location);
        for (const Box& box : result.near_optimal) scene.boxes.push_back({"near-optimal", box});
        publisher.publish(std::move(scene));
    }
    return exit_code_of(result.status);
}

}  // namespace

Command solve_command() {
    return {
        "solve",
        "Find the best site",
        {"nimby solve jutland", "nimby solve towns.csv --metric l2 --region hull --protect population",
         "nimby solve towns.csv --region 0,0,100,100 --forbid lake.wkt --exact --json"},
        Arguments{{"--objective", "NAME", "maximin (the default), minsum, maxisum, minimax or nuisance"},
                  {"--exact", "", "Also give the optimum as fractions (l1 and linf)"},
                  {"--save-instance", "FILE", "Write the points, the metric and the region as one JSON file"}} +
            method_arguments() + publishing_arguments() + run_arguments() + input_arguments(),
        run};
}

}  // namespace nimby::cli
