#include "nimby/algorithms/decision/landscape.hpp"

#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/algorithms/frontier/efficient_sites.hpp"
#include "nimby/algorithms/frontier/frontier_sieve.hpp"
#include "nimby/algorithms/frontier/regions.hpp"
#include "nimby/algorithms/search/land.hpp"

namespace nimby {

namespace {

/// That of `sieve` by default, which the dialogue's sentences quote.
constexpr double frontier_gap = 1e-3;

bool needs_general_search(const Problem& problem) {
    return !problem.is_classic() && !problem.has_only_buffers();
}

void require_general_settings(const Settings& settings) {
    for (const auto& [name, value] : settings) {
        if (name != "alpha" && name != "rho")
            refuse(
                "the option {} belongs to ibsss, which does not understand layers or rules; with those there are "
                "only alpha and rho",
                name);
    }
}

DialoguePlan plan_among_layers(const Registry& registry, const Problem& problem, const Settings& settings,
                               const RunSettings& run) {
    require_general_settings(settings);
    const Options options(dialogue_options(registry), settings);
    const Frontier frontier = find_frontier(registry, problem, {.run = run});
    if (frontier.status == Status::infeasible) refuse("{}", describe_clash(problem, frontier.clash));
    if (frontier.segments.empty()) throw Stopped();
    const Box& bounds = problem.region().bounds();
    if (stopped_early(frontier.status) || bounds.longer_side() == 0) return {settings, {{"I", {bounds}, {}}}, {}};
    const double side = std::max(options.has("alpha") ? options.number("alpha") : bounds.longer_side() / 8,
                                 1e-9 * bounds.longer_side());
    std::map<Point, Outcome> ideals;
    for (const FrontierSegment& segment : frontier.segments) {
        const Point steps = (1 / side) * (segment.to.location - bounds.low);
        ideals.try_emplace({std::floor(steps.x), std::floor(steps.y)}, segment.to).first->second.least =
            segment.to.least;
    }
    std::vector<KeptSquare> squares;
    for (const auto& [steps, ideal] : ideals)
        squares.push_back({{bounds.low + side * steps, bounds.low + side * (steps + Point{1, 1})}, ideal});
    DialoguePlan plan{settings};
    for (const CandidateRegion& region : merge_into_regions(squares))
        plan.regions.push_back({region.name, region.boxes, {}});
    return plan;
}

}  // namespace

OptionSpecs dialogue_options(const Registry& registry) {
    OptionSpecs specs = registry.options_of(registry.frontier_methods.at("ibsss"));
    std::ranges::find(specs, "subproblems", &OptionSpec::name)->fallback = "sieve";
    return specs + OptionSpecs{OptionSpec::number(
                       "rho", "", "the ASP's printed constant, instead of a second stage", 0, 1e100)};
}

DialoguePlan plan_dialogue(const Registry& registry, const Problem& problem, const Settings& settings,
                           const RunSettings& run) {
    if (needs_general_search(problem)) return plan_among_layers(registry, problem, settings, run);
    Settings for_phases = settings;
    for_phases.erase("rho");
    for_phases["subproblems"] = Options(dialogue_options(registry), settings).text("subproblems");
    const Frontier phases = find_frontier(registry, problem, {"ibsss", for_phases, run});
    DialoguePlan plan{settings};
    for (const CandidateRegion& region : phases.regions) plan.regions.push_back({region.name, region.boxes, {}});
    for (const FrontierSegment& segment : phases.segments) plan.incumbents.push_back(segment.to);
    return plan;
}

Landscape::Landscape(const Registry& registry, Problem problem, DialoguePlan plan, const RunSettings& run)
    : problem_(std::move(problem)),
      instance_(problem_.has_only_buffers() ? in_outline(problem_, RunControl({.stop_request = run.stop_request}))
                                            : problem_.instance()),
      plan_(std::move(plan)),
      options_(dialogue_options(registry), plan_.settings),
      settings_(model_settings({instance_, Objective::maximin, options_, RunControl(), registry})),
      run_{.threads = run.threads, .stop_request = run.stop_request},
      origin_(needs_general_search(problem_) ? Point{} : instance_.region().local_origin()) {
    if (plan_.regions.empty()) refuse("there is no region to search");
    needs_general_search(problem_) ? survey_layers(RunControl(run_)) : survey_instance(RunControl(run_));
}

/// The frontiers are sets of sites to a gap, so each takes in the others' sites. No site of a region is then
/// beaten by another that was found in the same region.
void Landscape::survey_layers(const RunControl& control) {
    require_general_settings(plan_.settings);
    const Problem layered = problem_.with_points_as_layer();
    const auto frontier_of = [&](const std::vector<Box>& boxes) {
        Frontier found = efficient_sites(layered, frontier_gap, control, boxes);
        if (control.stopped()) refuse("the run was stopped before the regions were ready");
        return found;
    };
    frontier_ = frontier_of({});
    Envelope everywhere(instance_);
    for (const FrontierSegment& segment : frontier_.segments) everywhere.insert(segment.to);
    for (const SearchRegion& region : plan_.regions) {
        std::vector<Box> boxes = region.boxes;
        for (Box& box : boxes) box = box.grown(layered.rounding());
        Envelope here(instance_);
        for (const FrontierSegment& segment : frontier_.segments) {
            if (std::ranges::any_of(boxes, [&](const Box& box) { return box.contains(segment.to.location); }))
                here.insert(segment.to);
        }
        for (const FrontierSegment& segment : boxes.empty() ? Segments() : frontier_of(boxes).segments) {
            here.insert(segment.to);
            everywhere.insert(segment.to);
        }
        if (here.empty()) refuse("the region {} has no feasible site", in_quotes(region.name));
        const Segments segments = here.segments();
        areas_.push_back({region, instance_, segments, ideal_of(segments), nadir_of(segments)});
    }
    frontier_.segments = everywhere.segments();
}

void Landscape::survey_instance(const RunControl& control) {
    const FrontierSieve sieve(instance_.moved(-1.0 * origin_), control);
    const Patch whole(sieve.instance().region().pieces());
    const auto frontier_of = [&](const Patch& patch) {
        Frontier found = sieve.frontier_of(patch, control);
        if (control.stopped()) refuse("the run was stopped before the regions were ready");
        for (FrontierSegment& segment : found.segments) {
            for (RatedSite* end : {&segment.from, &segment.to}) end->location = end->location + origin_;
        }
        return found;
    };
    frontier_ = frontier_of(whole);
    for (const SearchRegion& region : plan_.regions) {
        std::vector<Box> boxes = region.boxes;
        // Far from the origin a box's edges were rounded when it was stored.
        for (Box& box : boxes) box = box.moved(-1.0 * origin_).grown(origin_ == Point{} ? 0 : box.resolution());
        const auto patch = part_in(whole, boxes);
        if (!patch) refuse("the region {} has no feasible site", in_quotes(region.name));
        const Segments segments = frontier_of(*patch).segments;
        areas_.push_back({region, sieve.instance().with_region(Region::from_pieces(patch->pieces())), segments,
                          ideal_of(segments), nadir_of(segments)});
    }
}

bool Landscape::is_linear() const {
    return instance_.metric() != Metric::l2 && !needs_general_search(problem_);
}

bool Landscape::has_relaxation() const {
    return is_linear() && instance_.size() <= most_model_points;
}

Aspiration Landscape::aspiration_in(std::size_t area, const Outcome& reference,
                                    const Importance& importance) const {
    return {reference, importance, areas_[area].region.scale.value_or(scale_of(areas_[area].frontier)),
            options_.has("rho") ? std::optional(options_.number("rho")) : std::nullopt};
}

RatedSite Landscape::accepted(const Projection& projection) const {
    if (stopped_early(projection.status))
        refuse("the projection ended with the status {}", name_of(projection.status));
    return {projection.site, projection.site.location + origin_};
}

RatedSite Landscape::project(std::size_t area, const Outcome& reference, const Importance& importance) const {
    const Aspiration aspiration = aspiration_in(area, reference, importance);
    if (options_.text("subproblems") == "sieve" || !is_linear())
        return nimby::project(areas_[area].frontier, aspiration);
    return accepted(project_by_mip(areas_[area].instance, aspiration, settings_, RunControl(run_)));
}

std::vector<RatedSite> Landscape::relax(std::size_t area, const Outcome& reference, const Importance& importance,
                                        Outcome direction, int steps) const {
    std::vector<RatedSite> sites;
    for (const Projection& step :
         project_relaxed(areas_[area].instance, aspiration_in(area, reference, importance), settings_,
                         RunControl(run_), direction, steps)) {
        sites.push_back(accepted(step));
    }
    return sites;
}

}  // namespace nimby
