#include "nimby/algorithms/decision/project.hpp"
#include "nimby/algorithms/models/site_model.hpp"
#include "nimby/algorithms/planar/rectilinear_problem.hpp"
#include "nimby/algorithms/search/land.hpp"
#include "nimby/algorithms/several/candidate_model.hpp"
#include "nimby/apps/cli/wish.hpp"
#include "nimby/apps/commands/commands.hpp"
#include "nimby/lib/model/remarks.hpp"
#include "nimby/lib/model/siting.hpp"
#include "nimby/lib/model/spaces.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/solvers/mps/mps.hpp"

namespace nimby::cli {
namespace {

/// (Biobjective-l1) as the ASP for a wish, or else as the least W at a level of L.
void give_goal(SiteModel& built, const Invocation& call, const Instance& instance) {
    if (call.has("--reference")) {
        add_aspiration(built, project(call.registry, instance, wish_of(call)).aspiration);
        return;
    }
    built.model.columns[built.least_column].bounds.lower = call.number("--level", 0) / built.least_unit;
    built.model.columns[built.total_column].cost = built.total_unit;
}

ExitCode write(Invocation& call, const lp::Model& model) {
    const std::string text = lp::to_mps(model, call.has("--keep-sense"));
    call.print_warnings();
    if (call.has("--output")) {
        write_file(call.text("--output"), text);
    } else {
        call.console.out << text;
    }
    return answered;
}

ExitCode write_among_candidates(Invocation& call, const Problem& given) {
    for (const char* option : {"--level", "--set", "--piece", "--reference", "--importance", "--scale", "--rho"}) {
        if (call.has(option)) refuse("{} is for the thesis's models, and not for that among candidates", option);
    }
    const Goal goal = goal_named(given, call.registry.criteria, call.text("--objective"), "");
    const Problem problem = given.reduced_to(goal.criteria());
    if (const std::string objection = several::objection_to_model(problem, goal); !objection.empty())
        refuse("the model for several facilities {}", objection);
    require_sound_siting(problem, goal);
    require_subjects(problem, goal.criteria());
    call.warn(remarks_on_criteria(given, goal.criteria()));
    return write(
        call,
        several::CandidateModel::of(problem, goal, RunControl({.stop_request = call.console.stop_request})).model);
}

ExitCode run_model(Invocation& call) {
    const Problem given = call.load().problem;
    require_plane(given, "model");
    if (given.has(Trait::several) || given.has(Trait::candidates)) return write_among_candidates(call, given);
    const bool has_goal = call.has("--reference") || call.has("--level");
    if (call.has("--reference") && call.has("--level")) refuse("give --reference or --level, not both");
    const std::string kind = call.text("--objective", has_goal ? "biobjective" : "maximin");
    const std::vector<std::string> kinds{"maximin", "minsum", "biobjective"};
    if (std::ranges::count(kinds, kind) == 0) throw InputError(unknown_name("objective", kind, kinds));
    if (has_goal && kind != "biobjective") refuse("--reference and --level are for the objective biobjective");
    const Options options({OptionSpec::positive("big-m", "", "")}, call.settings());
    const auto big_m = options.has("big-m") ? std::optional(options.number("big-m")) : std::nullopt;

    require_classic_criteria(given, "a linear model");
    call.warn_of_measures();
    if (!given.is_classic() && !given.has_only_buffers())
        refuse("the models are linear, and do not understand layers or rules");
    require_served_points(given, "a model");
    const Instance instance = in_outline(given, RunControl({.stop_request = call.console.stop_request}));
    if (instance.metric() == Metric::l2) refuse("the models are linear, so they need the metric l1 or linf");
    using Points = RectilinearProblem::Points;
    const RectilinearProblem problem(instance, kind == "maximin" ? Points::protected_only : Points::all);
    const auto& pieces = problem.region.pieces();
    if (pieces.size() > 1 && !call.has("--piece")) {
        refuse("the region has {} convex pieces, each with a model of its own; choose one with --piece",
               pieces.size());
    }
    const ConvexCell& piece = pieces[call.integer("--piece", 1, 1, static_cast<double>(pieces.size())) - 1];
    SiteModel built = kind == "maximin"  ? SiteModel::maximin(problem.points, piece, big_m)
                      : kind == "minsum" ? SiteModel::minsum(problem.points, piece)
                                         : SiteModel::biobjective(problem.points, piece, big_m);
    kind == "biobjective" ? give_goal(built, call, instance) : built.restore_units();
    return write(call, built.model);
}

}  // namespace

Command model_command() {
    return {"model",
            "Write one of the thesis's models, or the one among candidates, as MPS for any solver",
            {"nimby model example-4.1 --keep-sense | nimby lp -",
             "nimby model towns.csv --set big-m=200 --output maximin.mps",
             "nimby model example-4.1 --reference 40,384 --output asp.mps"},
            Arguments{{"--objective", "NAME",
                       "maximin (the default), minsum or biobjective; among candidates, also dispersion"},
                      {"--level", "L", "The biobjective model as the least W at this distance or more"},
                      {"--set", "big-m=M", "M, instead of the smallest valid one", Argument::Use::repeated},
                      {"--piece", "K", "Which convex piece of the region, from 1"},
                      {"--keep-sense", "",
                       "Write OBJSENSE MAX. Without it, maximin minimises -L, which every solver reads"},
                      {"--output", "FILE", "Instead of standard output"}} +
                wish_arguments(Argument::Use::optional) + input_arguments(),
            run_model};
}

}  // namespace nimby::cli
