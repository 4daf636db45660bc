#include "nimby/algorithms/decision/landscape.hpp"

#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/algorithms/frontier/frontier_sieve.hpp"
#include "nimby/algorithms/frontier/regions.hpp"

namespace nimby {

OptionSpecs dialogue_options(const Registry& registry) {
    OptionSpecs specs = registry.options_of(registry.frontier_methods.at("ibsss"));
    std::ranges::find(specs, "subproblems", &OptionSpec::name)->fallback = "sieve";
    return specs + OptionSpecs{OptionSpec::number(
                       "rho", "", "the ASP's printed constant, instead of a second stage", 0, 1e100)};
}

DialoguePlan plan_dialogue(const Registry& registry, const Instance& instance, const Settings& settings,
                           const RunSettings& run) {
    Settings for_phases = settings;
    for_phases.erase("rho");
    for_phases["subproblems"] = Options(dialogue_options(registry), settings).text("subproblems");
    const Frontier phases = find_frontier(registry, instance, {"ibsss", for_phases, run});
    DialoguePlan plan{settings};
    for (const CandidateRegion& region : phases.regions) plan.regions.push_back({region.name, region.boxes, {}});
    for (const FrontierSegment& segment : phases.segments) plan.incumbents.push_back(segment.to);
    return plan;
}

Landscape::Landscape(const Registry& registry, Instance instance, DialoguePlan plan, const RunSettings& run)
    : instance_(std::move(instance)),
      plan_(std::move(plan)),
      options_(dialogue_options(registry), plan_.settings),
      settings_(model_settings({instance_, Objective::maximin, options_, RunControl(), registry})),
      run_{.threads = run.threads, .stop_request = run.stop_request},
      origin_(instance_.region().local_origin()) {
    if (plan_.regions.empty()) refuse("there is no region to search");
    const RunControl control(run_);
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

bool Landscape::has_relaxation() const {
    return instance_.metric() != Metric::l2 && instance_.size() <= most_model_points;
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
    if (options_.text("subproblems") == "sieve" || instance_.metric() == Metric::l2)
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
