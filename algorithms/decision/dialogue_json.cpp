// The result of `nimby decide --json`.
#include "nimby/algorithms/decision/dialogue_files.hpp"
#include "nimby/lib/stored/frontier_json.hpp"

namespace nimby {
namespace {

using Utility = std::function<double(const Outcome&)>;

const std::string& region_of(const Dialogue& dialogue, std::size_t area) {
    return dialogue.regions().areas()[area].region.name;
}

Json site_json(const Dialogue& dialogue, const RatedSite& site) {
    return to_json(site, dialogue.regions().instance(), dialogue.regions().axes());
}

Json::Array finds_json(const Dialogue& dialogue, const std::vector<DialogueState::Find>& finds) {
    Json::Array items;
    for (const DialogueState::Find& find : finds) {
        Json& item = items.emplace_back(site_json(dialogue, find.site));
        item.set("region", region_of(dialogue, find.area));
        item.set("proven", find.is_proven);
    }
    return items;
}

/// Once they are ranked, each has its flows, and how it outranks each candidate.
Json candidates_json(const Dialogue& dialogue) {
    const DialogueState& state = dialogue.state();
    Json::Array items = finds_json(dialogue, state.candidates);
    for (std::size_t k = 0; k < state.flows.size(); ++k) {
        items[k].set("net_flow", state.flows[k].net());
        items[k].set("leaving_flow", state.flows[k].leaving);
        items[k].set("entering_flow", state.flows[k].entering);
        Json::Array outranks;
        for (const DialogueState::Find& other : state.candidates) {
            const RatedSite& site = state.candidates[k].site;
            // A preference has no sign, so only the names of the axes count.
            outranks.push_back(to_json(preferences(site, other.site, state.ranking_thresholds),
                                       Axes{dialogue.regions().axes().names}));
            outranks.back().set(
                "degree", outranking_degree(site, other.site, state.ranking_thresholds, state.ranking_importance));
        }
        items[k].set("outranks", std::move(outranks));
    }
    return items;
}

Json regions_json(const Dialogue& dialogue) {
    Json::Array items;
    for (const PreparedRegions::Area& area : dialogue.regions().areas()) {
        const Axes axes = dialogue.regions().axes();
        items.push_back(
            Json::object({{"name", area.region.name},
                          {"ideal", to_json(area.ideal, axes)},
                          {"nadir", to_json(area.nadir, axes)},
                          {"cheapest", site_json(dialogue, area.frontier.front().from)},
                          {"farthest", site_json(dialogue, area.frontier.back().to)},
                          {"ruled_out", static_cast<bool>(dialogue.state().is_ruled_out[items.size()])}}));
    }
    return items;
}

Json projections_json(const Dialogue& dialogue, const Utility& utility) {
    Json::Array items;
    for (const auto& [area, is_relaxed, reference, site] : dialogue.state().projections) {
        Json& item = items.emplace_back(site_json(dialogue, site));
        item.set("region", region_of(dialogue, area));
        item.set("model", is_relaxed ? "relaxed" : "integer");
        item.set("reference", to_json(reference, dialogue.regions().axes()));
        if (utility) item.set("utility", utility(site));
    }
    return items;
}

}  // namespace

Json to_json_with_utility(const Dialogue& dialogue, const Utility& utility) {
    const DialogueState& state = dialogue.state();
    const PreparedRegions& regions = dialogue.regions();
    Json json =
        Json::object({{"format", result_format}, {"status", "interrupted"}, {"finished", dialogue.is_finished()}});
    if (state.decision) {
        json.set("status", name_of(state.decision->is_proven ? Status::optimal : Status::feasible));
        const Json site = site_json(dialogue, state.decision->site);
        for (const auto& [key, value] : site.members()) json.set(key, value);
        if (utility) json.set("utility", utility(state.decision->site));
        add_surroundings(json, regions.problem(), state.decision->site.location);
    }
    json.set("criteria", Json::array_of(regions.axes().names));
    json.set("candidates", candidates_json(dialogue));
    json.set("leads", finds_json(dialogue, state.leads));
    json.set("answers", Json::array_of(dialogue.answers()));
    json.set("regions", regions_json(dialogue));
    json.set("projections", projections_json(dialogue, utility));
    json.set("instance", summary_json(regions.problem()));
    json.set("counters", Json::object_of(state.work.counters));
    return json;
}

Json to_json(const Dialogue& dialogue) {
    return to_json_with_utility(dialogue, {});
}

}  // namespace nimby
