#include "nimby/lib/stored/layer_json.hpp"

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/limits.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/text/wkt.hpp"

namespace nimby {
namespace {

template <class Enum>
Enum named(const Json& name, std::string_view kind, std::initializer_list<Enum> choices) {
    std::vector<std::string> names;
    for (const Enum choice : choices) {
        if (name.text() == name_of(choice)) return choice;
        names.emplace_back(name_of(choice));
    }
    throw InputError(unknown_name(kind, name.text(), names));
}

const Json::Array& list_in(const Json& object, std::string_view key) {
    static const Json::Array none;
    return object.find(key) == nullptr ? none : object.at(key).items();
}

Layer::Contents read_layer(const Json& json) {
    json.allow_only({"name", "role", "horizon", "features", "weights", "names", "positions"});
    using Role = Layer::Role;
    Layer::Contents layer{.name = json.at("name").text(),
                          .role = named(json.at("role"), "role", {Role::restriction, Role::avoid, Role::demand})};
    for (const Json& feature : json.at("features").items()) {
        layer.features.start();
        in_context(fmt::format("feature {}", layer.features.count),
                   [&] { layer.features.add_shape(parse_wkt(feature.text())); });
    }
    if (layer.role != Role::restriction && layer.features.count == 0) refuse("it has no features");
    for (const Json& weight : list_in(json, "weights"))
        layer.weights.push_back(weight.is_null() ? infinity : weight.number());
    for (const Json& name : list_in(json, "names")) layer.names.push_back(name.text());
    for (const Json& position : list_in(json, "positions"))
        layer.positions.push_back(
            static_cast<std::uint32_t>(std::clamp<double>(position.number(), 0, UINT32_MAX)));
    if (const Json* horizon = json.find("horizon")) layer.horizon = horizon->number();
    return layer;
}

Rule read_rule(const Json& json, std::size_t layers) {
    json.allow_only({"kind", "layer", "distances"});
    const double layer = json.at("layer").number();
    if (!(layer >= 0 && layer < static_cast<double>(layers)) || layer != std::trunc(layer))
        refuse("there is no layer {}", layer);
    Rule rule{named(json.at("kind"), "kind",
                    {Rule::Kind::setback, Rule::Kind::within, Rule::Kind::buffer, Rule::Kind::candidates}),
              static_cast<std::size_t>(layer),
              {}};
    for (const Json& distance : json.at("distances").items()) rule.distances.push_back(distance.number());
    if (rule.distances.empty()) refuse("it has no distances");
    return rule;
}

}  // namespace

void write_layers_json(Json& file, const Problem& problem) {
    Json::Array layers;
    for (const Layer& layer : problem.layers()) {
        Json::Array features;
        for (std::uint32_t k = 0; k < layer.size(); ++k)
            features.emplace_back(to_wkt(layer.features().shape_of(layer.features().paths_of(k))));
        Json& json = layers.emplace_back(Json::object({{"name", layer.name()}, {"role", name_of(layer.role())}}));
        if (layer.horizon() < infinity) json.set("horizon", layer.horizon());
        json.set("features", std::move(features));
        if (!layer.weights().empty()) json.set("weights", Json::array_of(layer.weights()));
        if (!layer.names().empty()) json.set("names", Json::array_of(layer.names()));
        if (!layer.positions().empty()) json.set("positions", Json::array_of(layer.positions()));
    }
    Json::Array rules;
    for (const Rule& rule : problem.rules())
        rules.push_back(Json::object(
            {{"kind", name_of(rule.kind)}, {"layer", rule.layer}, {"distances", Json::array_of(rule.distances)}}));
    file.set("layers", std::move(layers));
    file.set("rules", std::move(rules));
}

void read_layers_json(const Json& file, std::vector<Layer::Contents>& layers, std::vector<Rule>& rules) {
    for (const Json& layer : list_in(file, "layers"))
        layers.push_back(
            in_context(fmt::format("layer {}", layers.size() + 1), [&] { return read_layer(layer); }));
    for (const Json& rule : list_in(file, "rules"))
        rules.push_back(
            in_context(fmt::format("rule {}", rules.size() + 1), [&] { return read_rule(rule, layers.size()); }));
}

}  // namespace nimby
