#include "nimby/lib/stored/result_json.hpp"

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {

Json summary_json(const Instance& instance) {
    Json json = Json::object({{"points", instance.size()}, {"metric", name_of(instance.metric())}});
    if (const Geography* map = instance.geography()) {
        json.set("unit", "km");
        json.set("projection",
                 Json::object(
                     {{"name", map->name()}, {"proj", map->definition()}, {"distortion", instance.distortion()}}));
    }
    return json;
}

Json to_json(const Result& result, const Instance& instance, double read_seconds) {
    Json json = Json::object({{"format", result_format},
                              {"status", name_of(result.status)},
                              {"objective", name_of(result.objective)},
                              {"method", result.method},
                              {"value", result.value},
                              {"bound", result.bound},
                              {"location", instance.as_given(result.location)}});
    if (result.exact) {
        json.set("exact", Json::object({{"value", result.exact->value},
                                        {"location", Json::array_of(result.exact->location)}}));
    }
    Json::Array nearest;
    for (const std::size_t i : nearest_points(instance, result.location, 3)) {
        nearest.push_back(
            Json::object({{"index", i},
                          {"name", instance.name(i)},
                          {"location", instance.as_given(instance.location(i))},
                          {"distance", distance(instance.metric(), instance.location(i), result.location)},
                          {"weight", instance.weight(i)}}));
    }
    json.set("nearest", std::move(nearest));
    if (!result.near_optimal.empty()) json.set("near_optimal", Json::array_of(result.near_optimal));
    json.set("instance", summary_json(instance));
    json.set("seconds", Json::object({{"read", read_seconds}, {"solve", result.seconds}}));
    json.set("counters", Json::object_of(result.counters));
    return json;
}

Candidate read_claim(const Json& json) {
    const Json* objective = json.find("objective");
    if (objective != nullptr && objective->is_text() && lowercase(objective->text()) != "maximin") {
        refuse("only maximin claims can be verified, and this is a result for {}", in_quotes(objective->text()));
    }
    const Json& location = json.at("location");
    const Json& value = json.at("value");
    return {in_context("location", [&] { return location.point(); }),
            in_context("value", [&] { return value.number(); })};
}

}  // namespace nimby
