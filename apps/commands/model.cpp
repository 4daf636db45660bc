#include <ostream>

#include "nimby/algorithms/cells/rectilinear_problem.hpp"
#include "nimby/algorithms/formulations/site_model.hpp"
#include "nimby/apps/commands/commands.hpp"
#include "nimby/lib/io/file.hpp"
#include "nimby/solvers/mps/mps.hpp"

namespace nimby::cli {
namespace {

ExitCode run(Invocation& call) {
    const Options options(
        {OptionSpec::choice("kind", "maximin", "", {"maximin", "minsum"}), OptionSpec::positive("big-m", "", "")},
        [&] {
            Settings settings = call.settings();
            settings["kind"] = call.text("--objective", "maximin");
            return settings;
        }());
    const Instance instance = call.load().instance;
    if (instance.metric() == Metric::l2) refuse("the models are linear, so they need the metric l1 or linf");
    const bool is_maximin = options.text("kind") == "maximin";
    const RectilinearProblem problem(
        instance, is_maximin ? RectilinearProblem::Points::protected_only : RectilinearProblem::Points::all);
    const auto& pieces = problem.region.pieces();
    if (pieces.size() > 1 && !call.has("--piece"))
        refuse("the region has {} convex pieces, each with a model of its own; choose one with --piece",
               pieces.size());
    const ConvexCell& piece = pieces[call.integer("--piece", 1, 1, static_cast<double>(pieces.size())) - 1];
    const auto big_m = options.has("big-m") ? std::optional(options.number("big-m")) : std::nullopt;
    SiteModel built =
        is_maximin ? SiteModel::maximin(problem.points, piece, big_m) : SiteModel::minsum(problem.points, piece);
    built.restore_units();
    const std::string text = lp::to_mps(built.model, call.has("--keep-sense"));
    call.print_warnings();
    if (call.has("--output")) {
        write_file(call.text("--output"), text);
    } else {
        call.console.out << text;
    }
    return answered;
}

}  // namespace

Command model_command() {
    return {"model",
            "Write one of the thesis's models as MPS, for any solver",
            {"nimby model example-4.1 --keep-sense | nimby lp -",
             "nimby model towns.csv --set big-m=200 --output maximin.mps"},
            Arguments{{"--objective", "NAME", "maximin (the default) or minsum"},
                      {"--set", "big-m=M", "M, instead of the smallest valid one", Argument::Use::repeated},
                      {"--piece", "K", "Which convex piece of the region, from 1"},
                      {"--keep-sense", "",
                       "Write OBJSENSE MAX. Without it, maximin minimises -L, which every solver reads"},
                      {"--output", "FILE", "Instead of standard output"}} +
                input_arguments(),
            run};
}

}  // namespace nimby::cli
