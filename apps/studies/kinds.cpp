#include "nimby/algorithms/comparison/workbench_json.hpp"
#include "nimby/algorithms/decision/dialogue_files.hpp"
#include "nimby/algorithms/decision/project.hpp"
#include "nimby/algorithms/decision/simulation.hpp"
#include "nimby/algorithms/verify/check_result.hpp"
#include "nimby/apps/studies/study.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby::studies {
namespace {

using Job = StudyKind::Job;
using Answer = StudyKind::Answer;

/// A projection is called wrong if it is worse than the exact frontier's by more than this, which is the
/// feasibility tolerance of the MIP solver.
constexpr double check_tolerance = 1e-7;

Json with_gap(Json result, double gap) {
    result.set("gap", gap);
    return result;
}

Frontier reference_for(const Job& job) {
    Settings decay = job.method.settings;
    const bool decays = std::ranges::any_of(job.problem.with_limited(job.problem.pair()), &Criterion::decays);
    std::erase_if(decay, [&](const auto& setting) {
        return !decays || (setting.first != "decay" && setting.first != "rate");
    });
    return find_frontier(job.registry, job.problem, {.settings = decay, .run = {.threads = 1}});
}

std::string needs_linear_metric(const Job& job) {
    if (!job.problem.is_classic())
        return "needs an exact frontier, which there is not among layers, rules, other criteria or other spaces";
    return job.problem.metric() == Metric::l2 ? "does not apply to the metric l2" : "";
}

Answer perform_solve(const Job& job) {
    const Result result =
        solve(job.registry, job.problem,
              {job.objective, job.method.name, job.method.settings, false, job.run,
               job.question.shortlist(job.problem), job.question.goal(job.problem, job.registry.criteria)});
    Result brief = result;
    brief.near_optimal.clear();
    brief.weight_ranges.clear();
    return {with_gap(to_json(brief, job.problem), result.gap()),
            [=] { return fault_in(job.problem, result, decay_from(job.method.settings)); }};
}

/// The record has the number of segments and squares instead of the lists, and the greatest L as its value. Its
/// `bound` has L and W whatever the pair; see Axes.
Answer perform_frontier(const Job& job) {
    const Frontier frontier =
        find_frontier(job.registry, job.problem, {job.method.name, job.method.settings, job.run});
    Frontier brief = frontier;
    brief.segments.clear();
    brief.site_sets.clear();
    brief.squares.clear();
    brief.phase1_squares.clear();
    brief.regions.clear();
    add_to(brief.counters, {{"segments", frontier.segments.size()},
                            {"squares", frontier.squares.size()},
                            {"regions", frontier.regions.size()}});
    Json json = to_json(brief, job.problem);
    json.set("segments", frontier.segments.size());
    json.set("value", frontier.segments.empty() ? NAN : ideal_of(frontier.segments).least);
    json.set("bound", to_json(frontier.bound));
    return {json, [=] {
                return fault_in(job.problem, frontier,
                                job.problem.has(Trait::several) || job.problem.space() != SpaceKind::plane
                                    ? frontier
                                    : reference_for(job));
            }};
}

/// The time is that of the bound alone, and the gap is its mean gap.
Answer perform_bound(const Job& job) {
    Settings settings = job.method.settings;
    const int depth = settings.contains("depth") ? std::stoi(settings.extract("depth").mapped()) : 0;
    const BoundTable table =
        tabulate_bounds(job.registry, job.problem, {depth, {job.method.name}, settings, job.run});
    const BoundTable::Column column = table.columns.at(0);
    return {
        Json::object({{"format", result_format},
                      {"status", name_of(table.status)},
                      {"method", job.method.name},
                      {"value", table.optimum},
                      {"gap", column.mean_gap},
                      {"instance", summary_json(job.problem)},
                      {"seconds", Json::object({{"solve", column.seconds}})},
                      {"counters", Json::object({{"squares", table.rows.size()},
                                                 {"pruned", column.pruned},
                                                 {"silent", column.silent}})}}),
        [=] { return column.invalid == 0 ? "" : "the bound is invalid in " + counted(column.invalid, "square"); }};
}

/// As in Table 4.1, the reference is the ideal point and the criteria matter equally. The value is the deviation.
Answer perform_projection(const Job& job) {
    const Frontier frontier = reference_for(job);
    const ProjectResult result = project(job.registry, job.problem,
                                         {ideal_of(frontier.segments),
                                          {},
                                          scale_of(frontier.segments),
                                          {},
                                          job.method.name,
                                          job.method.settings,
                                          job.run});
    const double deviation = result.aspiration.deviation(result.site);
    const double least = result.aspiration.deviation(project(frontier.segments, result.aspiration));
    Json json = with_gap(to_json(result, job.problem), std::abs(deviation - least));
    json.set("value", deviation);
    const bool is_wrong = result.status == Status::optimal &&
                          (deviation > least + check_tolerance ||
                           (deviation < least - check_tolerance && job.method.name != "relaxed"));
    return {json, [=] {
                return is_wrong ? fmt::format("the deviation is {}, but the least is {}", deviation, least) : "";
            }};
}

/// The method's name is a simulated decision maker's utility, which is the value. The gap is to the best on the
/// frontier.
Answer perform_dialogue(const Job& job) {
    const Stopwatch clock;
    Settings settings = job.method.settings;
    const bool is_exact = !settings.contains("procedure") || settings.extract("procedure").mapped() == "exact";
    Dialogue dialogue = Dialogue::begin(job.registry, job.problem, settings, job.run);
    while (dialogue.state().step != Step::procedure) dialogue.answer("");
    const double phases_seconds = clock.seconds();
    const Utility utility = utility_named(job.method.name, dialogue.regions().frontier().segments);
    for (SimulatedDecisionMaker person(utility, is_exact); !dialogue.is_finished();) {
        if (clock.seconds() > job.run.time_limit)
            return {Json::object({{"format", result_format}, {"status", name_of(Status::time_limit)}}),
                    [] { return ""; }};
        dialogue.answer(person.answer(dialogue));
    }
    const double seconds = clock.seconds();
    const Segments frontier = reference_for(job).segments;
    const RatedSite site = dialogue.state().decision.value().site;
    Box likings;
    for (const FrontierSegment& segment : frontier) {
        for (int step = 0; step <= 64; ++step) likings.include(Point{utility(segment.at_share(step / 64.0)), 0});
    }
    Json json = with_gap(to_json(dialogue), std::max(likings.high.x - utility(site), 0.0) /
                                                std::max(likings.width(), tolerances::least_divisor));
    json.set("method", job.method.name);
    json.set("value", utility(site));
    json.set("answers", dialogue.answers().size());
    json.set("candidates", dialogue.state().candidates.size());
    json.set("regions", dialogue.regions().areas().size());
    json.set("projections", dialogue.state().projections.size());
    json.set("seconds", Json::object({{"solve", seconds}}));
    Counters counters = dialogue.state().work.counters;
    add_to(counters, {{"regions", dialogue.regions().areas().size()},
                      {"projections", dialogue.state().projections.size()},
                      {"phase3_seconds", seconds - phases_seconds}});
    json.set("counters", Json::object_of(counters));
    // With rho, the thesis's own check proves nothing, and the dialogue does not claim that it does.
    const bool is_claimed =
        is_exact && (!dialogue.regions().follows_thesis() || dialogue.state().decision.value().is_proven);
    const bool is_dominated =
        is_claimed && dominates(project(frontier, {site, {}, scale_of(frontier), {}}), site, check_tolerance);
    return {json, [=] { return is_dominated ? "the chosen site is dominated" : ""; }};
}

void require_one_of(const std::string& name, const std::vector<std::string>& names) {
    if (std::ranges::find(names, name) == names.end()) throw InputError(unknown_name("method", name, names));
}

}  // namespace

const Catalog<StudyKind>& study_kinds() {
    static const Catalog<StudyKind> kinds = [] {
        Catalog<StudyKind> all("kind");
        all.add({"solve",
                 [](const Registry& registry, const MethodSpec& method) {
                     if (method.settings.contains("max-distance"))
                         refuse("max-distance changes the problem, so the answers could not be checked");
                     return registry.check(registry.methods.at(method.name), method.settings);
                 },
                 [](const Job& job) {
                     const Scope& scope = job.registry.methods.at(job.method.name).scope;
                     if (job.question.top.value_or(1) > 1 && !scope.shortlists && !scope.understands(Trait::rules))
                         return std::string("cannot keep sites apart");
                     return scope.objection(job.problem, job.question.goal(job.problem, job.registry.criteria));
                 },
                 perform_solve});
        all.add({"frontier",
                 [](const Registry& registry, const MethodSpec& method) {
                     return registry.check(registry.frontier_methods.at(method.name), method.settings);
                 },
                 [](const Job& job) {
                     return job.registry.frontier_methods.at(job.method.name)
                         .scope.objection(posed_for_frontier(job.problem), Objective::maximin);
                 },
                 perform_frontier});
        all.add({"bounds",
                 [](const Registry& registry, const MethodSpec& method) {
                     return Options(registry.bounds.at(method.name).options +
                                        OptionSpecs{OptionSpec::integer("depth", "0", "", 0, 10)},
                                    method.settings);
                 },
                 [](const Job& job) {
                     if (job.problem.has_general_criteria())
                         return "is a bound on a plain L, with no wind, limits or other criteria";
                     if (job.problem.space() != SpaceKind::plane &&
                         !job.registry.bounds.at(job.method.name).from_vertices)
                         return "works in the plane only";
                     return job.registry.bounds.at(job.method.name).applies_to(job.problem.metric())
                                ? ""
                                : "does not apply to that metric";
                 },
                 perform_bound});
        all.add({"project",
                 [](const Registry& registry, const MethodSpec& method) {
                     require_one_of(method.name, {"sieve", "mip", "relaxed"});
                     return registry.check(method.name == "sieve" ? OptionSpecs() : model_options(),
                                           method.settings);
                 },
                 needs_linear_metric, perform_projection});
        all.add({"decide",
                 [](const Registry& registry, const MethodSpec& method) {
                     require_one_of(method.name, {"quadratic", "monotone"});
                     return registry.check(
                         dialogue_options(registry) +
                             OptionSpecs{OptionSpec::choice("procedure", "exact", "", {"exact", "approximate"})},
                         method.settings);
                 },
                 needs_linear_metric, perform_dialogue});
        return all;
    }();
    return kinds;
}

}  // namespace nimby::studies
