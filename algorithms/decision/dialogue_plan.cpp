// What phase 3 is given: its options, and the regions and incumbents that phases 1 and 2 leave.
#include "nimby/algorithms/criteria/approximation.hpp"
#include "nimby/algorithms/decision/plan_checks.hpp"
#include "nimby/algorithms/decision/prepared_regions.hpp"
#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/algorithms/frontier/efficient_sites.hpp"
#include "nimby/algorithms/frontier/regions.hpp"
#include "nimby/algorithms/frontier/trade_off.hpp"
#include "nimby/algorithms/search/land.hpp"
#include "nimby/algorithms/spaces/methods.hpp"
#include "nimby/lib/model/siting.hpp"
#include "nimby/lib/model/spaces.hpp"
#include "nimby/lib/model/surroundings.hpp"

namespace nimby {
namespace {

/// A square is at least this share of the region's side, so that its corners are still different doubles.
constexpr double least_side_share = 1e-9;

constexpr double most_sites_on_chord = 10'000;

DialoguePlan plan_among_layers(const Registry& registry, const Problem& problem, const Settings& settings,
                               const RunSettings& run) {
    const Options options(dialogue_options(registry), settings);
    const Frontier frontier = find_frontier(registry, problem, {.run = run});
    if (frontier.status == Status::infeasible) refuse("{}", describe_clash(problem, frontier.clash));
    if (frontier.segments.empty()) throw Stopped();
    const Box& bounds = problem.region().bounds();
    if (stopped_early(frontier.status) || bounds.longer_side() == 0) return {settings, {{"I", {bounds}, {}}}, {}};
    const double side = std::max(
        options.has("alpha") ? options.number("alpha") / length_of_unit(problem) : bounds.longer_side() / 8,
        least_side_share * bounds.longer_side());
    std::map<Point, Outcome> ideals;
    // A chord may be longer than a square. Sites this far apart along it leave out no more than a corner of one.
    const double spacing = std::max(side / 8, bounds.longer_side() / most_sites_on_chord);
    for (const FrontierSegment& segment : frontier.segments) {
        const auto parts = static_cast<int>(
            std::ceil(distance(Metric::l2, segment.from.location, segment.to.location) / spacing));
        for (int part = 0; part <= parts; ++part) {
            const RatedSite site =
                part == parts ? segment.to : segment.at_share(static_cast<double>(part) / parts);
            const Point steps = (1 / side) * (site.location - bounds.low);
            ideals.try_emplace({std::floor(steps.x), std::floor(steps.y)}, site).first->second.least = site.least;
        }
    }
    std::vector<KeptSquare> squares;
    for (const auto& [steps, ideal] : ideals)
        squares.push_back({{bounds.low + side * steps, bounds.low + side * (steps + Point{1, 1})}, ideal});
    DialoguePlan plan{settings};
    for (const CandidateRegion& region : merge_into_regions(squares))
        plan.regions.push_back({region.name, region.boxes, {}});
    return plan;
}

/// Pruning on ties can drop the very square of an incumbent. Its site then becomes a region, so that it can be
/// chosen.
void add_lone_incumbents(DialoguePlan& plan) {
    for (const RatedSite& site : plan.incumbents) {
        const auto holds = [&](const SearchRegion& region) {
            return std::ranges::any_of(region.boxes, [&](const Box& box) { return box.contains(site.location); });
        };
        if (std::ranges::none_of(plan.regions, holds))
            plan.regions.push_back(
                {region_name(plan.regions.size() + 1), {{site.location, site.location}}, {}, {site, site}});
    }
}

}  // namespace

bool needs_general_search(const Problem& problem) {
    const bool wants_curves = !problem.measures().pair.empty() && problem.metric() == Metric::l2;
    return (!problem.is_classic() || wants_curves) && !problem.has_only_buffers();
}

Frontier general_frontier(const Problem& problem, const RunControl& control, const std::vector<Box>& boxes) {
    const bool is_planar = problem.space() == SpaceKind::plane;
    if (is_planar && !problem.has_general_criteria() && problem.measures().pair.empty())
        return efficient_sites(problem, usual_gap_of_sites, control, boxes);
    const Problem posed = posed_for_frontier(problem);
    const Frontier frontier = is_planar ? trade_off(posed, general::usual_frontier_gap(posed), control, boxes)
                                        : trade_off_in_space(posed, {}, control, boxes);
    return frontier.axes == problem.axes() ? frontier : exchanged(frontier);
}

void require_suitable_options(const Problem& problem, const Settings& settings, const Options& options) {
    require_one_free_site(problem, "decide");
    if (problem.cloud() != nullptr) require_plane(problem, "decide");
    for (const auto& [name, value] : settings) {
        if (needs_general_search(problem) && name != "alpha" && name != "rho")
            refuse(
                "the option {} belongs to ibsss, which does not understand layers, rules or other criteria; with "
                "those there are only alpha and rho",
                name);
    }
    if (options.text("phase3") != "thesis") return;
    if (problem.metric() == Metric::l2)
        refuse("phase3=thesis solves linear models, so it needs the metric l1 or linf");
    if (problem.instance().size() > most_model_points)
        refuse("phase3=thesis solves linear models, which take at most {} points", most_model_points);
    if (options.text("subproblems") != "mip")
        refuse("phase3=thesis solves the MIP, so it cannot have subproblems=sieve");
}

OptionSpecs dialogue_options(const Registry& registry) {
    OptionSpecs specs = registry.options_of(registry.frontier_methods.at("ibsss"));
    std::ranges::find(specs, "subproblems", &OptionSpec::name)->fallback = "sieve";
    std::ranges::find(specs, "sampling", &OptionSpec::name)->fallback = "random";
    return specs +
           OptionSpecs{
               OptionSpec::number("rho", "", "the ASP's printed constant, instead of a second stage", 0, 1e100),
               OptionSpec::choice("phase3", "fast",
                                  "thesis solves the ASP's models, and never computes the frontier",
                                  {"fast", "thesis"}),
               OptionSpec::flag("ask", "off",
                                "ask for alpha and beta; with phase3=thesis it is on unless alpha is given")};
}

Options checked_dialogue_options(const Registry& registry, const Settings& settings) {
    Options options = registry.check(dialogue_options(registry), settings);
    if (options.text("phase3") != "thesis") return options;
    return options.with_default("subproblems", "mip")
        .with_default("sampling", "lattice")
        .with_default("ask", options.has("alpha") ? "off" : "on");
}

DialoguePlan plan_dialogue(const Registry& registry, const Problem& problem, const Settings& settings,
                           const RunSettings& run) {
    const Options options = checked_dialogue_options(registry, settings);
    require_suitable_options(problem, settings, options);
    if (needs_general_search(problem)) return plan_among_layers(registry, problem, settings, run);
    Settings for_phases = settings;
    for (const char* name : {"rho", "phase3", "ask"}) for_phases.erase(name);
    for (const char* name : {"subproblems", "sampling"}) for_phases[name] = options.text(name);
    const Frontier phases = find_frontier(registry, problem, {"ibsss", for_phases, run});
    DialoguePlan plan{settings, {}, {}, phases.counters};
    for (const CandidateRegion& region : phases.regions) {
        plan.regions.push_back({region.name, region.boxes, {}});
        if (options.text("phase3") == "thesis") plan.regions.back().extremes = region.extremes;
    }
    for (const FrontierSegment& segment : phases.segments) plan.incumbents.push_back(segment.to);
    if (options.text("ties") == "prune") add_lone_incumbents(plan);
    return plan;
}

}  // namespace nimby
