#include "nimby/lib/stored/frontier_json.hpp"
#include "nimby/lib/model/knees.hpp"

namespace nimby {

Json to_json(const Outcome& outcome) {
    return Json::object({{"L", outcome.least}, {"W", outcome.total}});
}

Outcome read_outcome(const Json& json) {
    return {json.at("L").number(), json.at("W").number()};
}

Json to_json(const RatedSite& site, const Instance& instance) {
    return Json::object({{"location", instance.as_given(site.location)}, {"L", site.least}, {"W", site.total}});
}

Json to_json(const Outcome& outcome, const Axes& axes) {
    Json json = axes.are_classic() ? to_json(outcome) : Json::object();
    json.set("values", axes.values_of(outcome));
    return json;
}

Json to_json(const RatedSite& site, const Instance& instance, const Axes& axes) {
    Json json = axes.are_classic() ? to_json(site, instance)
                                   : Json::object({{"location", instance.as_given(site.location)}});
    json.set("values", axes.values_of(site));
    return json;
}

Segments read_segments(const Json& json, const Instance& instance, const Axes& axes) {
    const auto read_end = [&](const Json& end) {
        const Point place = end.at("location").point();
        const Json* values = end.find("values");
        const Outcome outcome = values == nullptr ? read_outcome(end) : axes.outcome_of(values->point());
        if (values != nullptr && end.find("L") != nullptr && read_outcome(end) != outcome)
            refuse("its values are not its L and W");
        return RatedSite{outcome, instance.from_given(place)};
    };
    Segments segments;
    for (const Json& item : json.at("segments").items())
        in_context(fmt::format("segment {}", segments.size() + 1),
                   [&] { segments.push_back({read_end(item.at("from")), read_end(item.at("to"))}); });
    // Where a region has both the meridians -180 and 180, an end on one of them belongs beside the other end.
    for (FrontierSegment& segment : segments) {
        for (const auto& [end, other] :
             {std::pair(&segment.from, &segment.to), std::pair(&segment.to, &segment.from)}) {
            const Point turned =
                end->location + Point{360 * std::round((other->location.x - end->location.x) / 360), 0};
            if (instance.geography() != nullptr && instance.geography()->as_globe() != nullptr &&
                instance.region().bounds().contains(turned))
                end->location = turned;
        }
    }
    return segments;
}

Json to_json(const Frontier& frontier, const Problem& problem, double read_seconds) {
    const Instance& instance = problem.instance();
    const Axes& axes = frontier.axes;
    // The option pair=nuisance has L and W beside the values of its own two criteria.
    const Axes natural = frontier.is_nuisance ? Axes{{"nuisance", "minsum"}, {-1, 1}} : axes;
    const auto site_json = [&](const RatedSite& site) {
        Json json = to_json(site, instance, axes);
        json.set("values", natural.values_of(site));
        Json::Array sites;
        for (const Point place : frontier.sites_of(site))
            sites.push_back(Json::object({{"location", instance.as_given(place)}}));
        if (!sites.empty()) json.set("sites", std::move(sites));
        return json;
    };
    const auto end = [&](const RatedSite& site, bool is_open) {
        Json json = site_json(site);
        json.set("open", is_open);
        return json;
    };
    Json::Array segments;
    for (const FrontierSegment& segment : frontier.segments) {
        segments.push_back(Json::object(
            {{"from", end(segment.from, segment.from_open)}, {"to", end(segment.to, segment.to_open)}}));
    }
    Json json =
        Json::object({{"format", result_format},
                      {"status", name_of(frontier.status)},
                      {"method", frontier.method},
                      {"pair", natural.names[0]},
                      {"criteria", Json::array_of(natural.names)},
                      {"gap", frontier.gap},
                      {"bound", frontier.is_nuisance ? to_json(frontier.bound) : to_json(frontier.bound, axes)}});
    Json::Array representatives;
    std::ranges::transform(frontier.representatives, std::back_inserter(representatives), site_json);
    if (!representatives.empty()) {
        json.set("representatives", std::move(representatives));
        json.set("coverage_error", frontier.coverage_error);
    }
    json.set("segments", std::move(segments));
    Json::Array knees;
    std::ranges::transform(knees_of(frontier.segments), std::back_inserter(knees), site_json);
    json.set("knees", std::move(knees));
    const auto add_squares = [&](const std::string& key, const std::vector<KeptSquare>& kept) {
        Json::Array squares;
        for (const auto& [box, ideal] : kept) {
            squares.push_back(axes.are_classic()
                                  ? Json::object({{"box", box}, {"L", ideal.least}, {"W", ideal.total}})
                                  : Json::object({{"box", box}, {"values", axes.values_of(ideal)}}));
        }
        if (!squares.empty()) json.set(key, std::move(squares));
    };
    add_squares("phase1_squares", frontier.phase1_squares);
    add_squares("squares", frontier.squares);
    Json::Array regions;
    for (const CandidateRegion& region : frontier.regions) {
        regions.push_back(Json::object({{"name", region.name},
                                        {"boxes", Json::array_of(region.boxes)},
                                        {"ideal", to_json(region.ideal, axes)},
                                        {"nadir", to_json(region.nadir, axes)}}));
        if (region.extremes.empty()) continue;
        regions.back().set("cheapest", site_json(region.extremes.front()));
        regions.back().set("farthest", site_json(region.extremes.back()));
    }
    if (!regions.empty()) json.set("regions", std::move(regions));
    add_clash(json, frontier.clash, problem);
    Json about = summary_json(problem);
    if (!frontier.decay.empty()) about.set("decay", frontier.decay);
    json.set("instance", std::move(about));
    json.set("seconds", Json::object({{"read", read_seconds}, {"solve", frontier.seconds}}));
    json.set("counters", Json::object_of(frontier.counters));
    return json;
}

}  // namespace nimby
