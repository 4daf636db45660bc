#include "nimby/algorithms/decision/prepared_regions.hpp"

#include "nimby/algorithms/decision/plan_checks.hpp"
#include "nimby/algorithms/frontier/frontier_sieve.hpp"
#include "nimby/algorithms/frontier/regions.hpp"
#include "nimby/algorithms/frontier/trade_off.hpp"
#include "nimby/algorithms/models/biobjective_mip.hpp"
#include "nimby/algorithms/search/land.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {

namespace {

/// Sites that dominate each other nowhere, as a frontier's segments.
Segments lone_sites(const Instance& instance, std::span<const RatedSite> sites) {
    Envelope efficient(instance);
    for (const RatedSite& site : sites) efficient.insert(site);
    return efficient.segments();
}

std::optional<FrontierSegment> part_in(const FrontierSegment& segment, const Box& box) {
    if (box.contains(segment.from.location) && box.contains(segment.to.location)) return segment;
    const Point along = segment.to.location - segment.from.location;
    const ConvexCell ends = clip(ConvexCell{segment.from.location, segment.to.location}, box);
    if (ends.empty()) return std::nullopt;
    const auto site_at = [&](Point end) {
        return segment.at_share(dot(end - segment.from.location, along) / dot(along, along));
    };
    return FrontierSegment{site_at(ends.front()), site_at(ends.back())};
}

/// The parts of the whole frontier that lie in the region, and the region's own sites that tie with it elsewhere.
std::optional<PreparedRegions::EfficientRange> efficient_range_of(const PreparedRegions::Area& area,
                                                                  const Segments& whole) {
    Box outcomes;
    Box extent;
    for (const Box& box : area.region.boxes) extent.include(box);
    for (const FrontierSegment& segment : whole) {
        if (!extent.touches(bounding_box(std::array{segment.from.location, segment.to.location}))) continue;
        for (const Box& box : area.region.boxes) {
            const auto part = part_in(segment, box);
            if (!part) continue;
            for (const RatedSite& end : {part->from, part->to}) outcomes.include(Point{end.least, end.total});
        }
    }
    for (const FrontierSegment& segment : area.frontier) {
        for (const RatedSite& end : {segment.from, segment.to}) {
            if (const auto rival = cheapest_at(whole, end.least); !rival || !dominates(*rival, end))
                outcomes.include(Point{end.least, end.total});
        }
    }
    if (outcomes.empty()) return std::nullopt;
    return PreparedRegions::EfficientRange{{outcomes.high.x, outcomes.low.y}, {outcomes.low.x, outcomes.high.y}};
}

}  // namespace

PreparedRegions::PreparedRegions(const Registry& registry, Problem problem, DialoguePlan plan,
                                 const RunSettings& run)
    : problem_(std::move(problem)),
      instance_(problem_.has_only_buffers() ? in_outline(problem_, RunControl({.stop_request = run.stop_request}))
                                            : problem_.instance()),
      plan_(std::move(plan)),
      options_(checked_dialogue_options(registry, plan_.settings)),
      settings_(model_settings({instance_, Objective::maximin, options_, RunControl(), registry})),
      run_{.threads = run.threads, .stop_request = run.stop_request},
      origin_(needs_general_search(problem_) ? Point{} : instance_.region().local_origin()) {
    require_suitable_options(problem_, plan_.settings, options_);
    if (plan_.regions.empty()) {
        if (!options_.flag("ask")) refuse("there is no region to search");
    } else if (needs_general_search(problem_)) {
        find_general_frontiers(RunControl(run_));
    } else {
        follows_thesis() ? find_extremes_by_models(RunControl(run_)) : find_frontiers(RunControl(run_));
    }
    for (const Area& area : areas_)
        efficient_ranges_.push_back(follows_thesis() ? EfficientRange{area.ideal, area.nadir}
                                                     : efficient_range_of(area, frontier_.segments));
}

/// The frontiers hold only to a gap, so each takes in the others' segments. No site of a region is then beaten by
/// another that was found in the same region.
void PreparedRegions::find_general_frontiers(const RunControl& control) {
    const Problem layered = problem_.with_points_as_layer();
    const auto frontier_of = [&](const std::vector<Box>& boxes) {
        Frontier found = general_frontier(layered, control, boxes);
        if (control.stopped()) refuse("the run was stopped before the regions were ready");
        return found;
    };
    frontier_ = frontier_of({});
    Envelope everywhere = envelope_for(problem_);
    for (const FrontierSegment& segment : frontier_.segments) everywhere.insert(segment.from, segment.to);
    for (const SearchRegion& region : plan_.regions) {
        std::vector<Box> boxes = region.boxes;
        for (Box& box : boxes) box = box.grown(layered.rounding());
        Envelope here = envelope_for(problem_);
        for (const FrontierSegment& segment : frontier_.segments) {
            for (const Box& box : boxes) {
                if (const auto part = part_in(segment, box)) here.insert(part->from, part->to);
            }
        }
        for (const FrontierSegment& segment : boxes.empty() ? Segments() : frontier_of(boxes).segments) {
            here.insert(segment.from, segment.to);
            everywhere.insert(segment.from, segment.to);
        }
        if (here.empty()) refuse("the region {} has no feasible site", in_quotes(region.name));
        const Segments segments = here.segments();
        areas_.push_back({region, instance_, segments, ideal_of(segments), nadir_of(segments)});
    }
    frontier_.segments = everywhere.segments();
}

void PreparedRegions::find_frontiers(const RunControl& control) {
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
        const Patch patch = patch_of(region, whole);
        const Segments segments = frontier_of(patch).segments;
        areas_.push_back({region, sieve.instance().with_region(Region::from_pieces(patch.pieces())), segments,
                          ideal_of(segments), nadir_of(segments)});
    }
}

/// Only the two extreme sites of each region are found, which give its ideal and its nadir.
void PreparedRegions::find_extremes_by_models(const RunControl& control) {
    const Instance local = instance_.moved(-1.0 * origin_);
    const Patch whole(local.region().pieces());
    std::vector<RatedSite> known = plan_.incumbents;
    for (const SearchRegion& region : plan_.regions) {
        const Instance part = local.with_region(Region::from_pieces(patch_of(region, whole).pieces()));
        std::vector<RatedSite> ends = region.extremes;
        if (ends.empty()) {
            BiobjectiveMip mip(part, settings_, control);
            const auto found = mip.extremes(maximin_by_mip(part, settings_, control).value);
            if (control.stopped()) refuse("the run was stopped before the regions were ready");
            if (!found) refuse("the solver found no extreme sites of the region {}", in_quotes(region.name));
            for (const RatedSite& end : *found) ends.push_back({end, end.location + origin_});
        }
        const Segments segments = lone_sites(instance_, ends);
        areas_.push_back({region, part, segments, ideal_of(segments), nadir_of(segments)});
        known.insert(known.end(), ends.begin(), ends.end());
    }
    frontier_ = {.status = Status::feasible, .segments = lone_sites(instance_, known), .gap = infinity};
    frontier_.bound = ideal_of(frontier_.segments);
}

Patch PreparedRegions::patch_of(const SearchRegion& region, const Patch& whole) const {
    std::vector<Box> boxes = region.boxes;
    // Far from the origin a box's edges were rounded when it was stored, and so was a lone site on a slanted edge.
    for (Box& box : boxes) {
        box = box.moved(-1.0 * origin_).grown(origin_ == Point{} ? 0 : box.resolution());
        if (box.longer_side() == 0 && !whole.part(box))
            box = box.grown(tolerances::moved_site * whole.box().resolution());
    }
    auto patch = part_in(whole, boxes);
    if (!patch) refuse("the region {} has no feasible site", in_quotes(region.name));
    return std::move(*patch);
}

bool PreparedRegions::follows_thesis() const {
    return options_.text("phase3") == "thesis";
}

bool PreparedRegions::projections_prove(const Importance& importance) const {
    const auto is_from_phases = [](const SearchRegion& region) { return !region.extremes.empty(); };
    return importance.least > 0 && importance.total > 0 && !(options_.has("rho") && options_.number("rho") > 0) &&
           settings_.strategy.gap == 0 && std::ranges::all_of(plan_.regions, is_from_phases);
}

bool PreparedRegions::is_linear() const {
    return instance_.metric() != Metric::l2 && !needs_general_search(problem_);
}

bool PreparedRegions::has_relaxation() const {
    return is_linear() && instance_.size() <= most_model_points;
}

Aspiration PreparedRegions::aspiration_in(std::size_t area, const Outcome& reference,
                                          const Importance& importance) const {
    return {reference, importance, areas_[area].region.scale.value_or(scale_of(areas_[area].frontier)),
            options_.has("rho") ? std::optional(options_.number("rho")) : std::nullopt};
}

RatedSite PreparedRegions::accepted(const Projection& projection) const {
    if (stopped_early(projection.status))
        refuse("the projection ended with the status {}", name_of(projection.status));
    return {projection.site, projection.site.location + origin_};
}

RatedSite PreparedRegions::project(std::size_t area, const Outcome& reference, const Importance& importance,
                                   ModelWork* work) const {
    const Aspiration aspiration = aspiration_in(area, reference, importance);
    if (options_.text("subproblems") == "sieve" || !is_linear())
        return nimby::project(areas_[area].frontier, aspiration);
    const Projection projection = project_by_mip(areas_[area].instance, aspiration, settings_, RunControl(run_));
    if (work != nullptr) add_to(work->counters, projection.counters);
    return accepted(projection);
}

std::vector<RatedSite> PreparedRegions::relax(std::size_t area, const Outcome& reference,
                                              const Importance& importance, Outcome direction, int steps,
                                              ModelWork* work) const {
    RelaxationBases bases;
    if (work != nullptr && work->bases.contains(area)) bases = *work->bases.at(area);
    const std::vector<Projection> projections =
        project_relaxed_from(bases, areas_[area].instance, aspiration_in(area, reference, importance), settings_,
                             RunControl(run_), direction, steps);
    std::vector<RatedSite> sites;
    sites.reserve(projections.size());
    for (const Projection& step : projections) sites.push_back(accepted(step));
    if (work != nullptr) {
        work->bases[area] = std::make_shared<const RelaxationBases>(std::move(bases));
        const Counters& counted = projections.front().counters;
        add_to(work->counters,
               {{"relaxed_lps", counted.at("lps")}, {"relaxed_iterations", counted.at("iterations")}});
    }
    return sites;
}

}  // namespace nimby
