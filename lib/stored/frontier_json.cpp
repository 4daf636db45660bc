#include "nimby/lib/stored/frontier_json.hpp"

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

Json to_json(const Frontier& frontier, const Problem& problem, double read_seconds) {
    const Instance& instance = problem.instance();
    const auto end = [&](const RatedSite& site, bool is_open) {
        Json json = to_json(site, instance);
        json.set("open", is_open);
        return json;
    };
    Json::Array segments;
    for (const FrontierSegment& segment : frontier.segments) {
        segments.push_back(Json::object(
            {{"from", end(segment.from, segment.from_open)}, {"to", end(segment.to, segment.to_open)}}));
    }
    Json json = Json::object({{"format", result_format},
                              {"status", name_of(frontier.status)},
                              {"method", frontier.method},
                              {"pair", frontier.is_nuisance ? "nuisance" : "maximin"},
                              {"gap", frontier.gap},
                              {"bound", to_json(frontier.bound)}});
    json.set("segments", std::move(segments));
    const auto add_squares = [&](const std::string& key, const std::vector<KeptSquare>& kept) {
        Json::Array squares;
        for (const auto& [box, ideal] : kept)
            squares.push_back(Json::object({{"box", box}, {"L", ideal.least}, {"W", ideal.total}}));
        if (!squares.empty()) json.set(key, std::move(squares));
    };
    add_squares("phase1_squares", frontier.phase1_squares);
    add_squares("squares", frontier.squares);
    Json::Array regions;
    for (const CandidateRegion& region : frontier.regions) {
        regions.push_back(Json::object({{"name", region.name},
                                        {"boxes", Json::array_of(region.boxes)},
                                        {"ideal", to_json(region.ideal)},
                                        {"nadir", to_json(region.nadir)}}));
        if (region.extremes.empty()) continue;
        regions.back().set("cheapest", to_json(region.extremes.front(), instance));
        regions.back().set("farthest", to_json(region.extremes.back(), instance));
    }
    if (!regions.empty()) json.set("regions", std::move(regions));
    add_clash(json, frontier.clash, problem);
    json.set("instance", summary_json(problem));
    json.set("seconds", Json::object({{"read", read_seconds}, {"solve", frontier.seconds}}));
    json.set("counters", Json::object_of(frontier.counters));
    return json;
}

}  // namespace nimby
