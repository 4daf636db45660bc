#include "nimby/apps/cli/text_table.hpp"
#include "nimby/apps/commands/commands.hpp"
#include "nimby/lib/model/generators.hpp"
#include "nimby/lib/model/spaces.hpp"
#include "nimby/lib/stored/result_json.hpp"

namespace nimby::cli {
namespace {

template <class Item>
std::vector<std::string> names_of(const std::vector<Item>& items) {
    std::vector<std::string> names;
    names.reserve(items.size());
    for (const Item item : items) names.emplace_back(name_of(item));
    names.erase(std::unique(names.begin(), names.end()), names.end());
    return names;
}

/// Builds the text and the JSON side by side.
class Listing {
public:
    void section(const std::string& key, const std::string& title) {
        finish_section();
        key_ = key;
        text += (text.empty() ? "" : "\n") + title + '\n';
    }

    /// `facts` is a second line of text, and `fields` says the same in JSON.
    void entry(const std::string& name, const std::string& summary, const OptionSpecs& options = {},
               const std::string& facts = {}, const Json& fields = Json::object()) {
        text += fmt::format("  {:<18}  {}\n", name, summary);
        if (!facts.empty()) text += fmt::format("{:22}{}\n", "", facts);
        Json item = Json::object({{"name", name}, {"summary", summary}});
        for (const auto& [key, value] : fields.members()) item.set(key, value);
        TextRows rows;
        Json::Array described;
        for (const OptionSpec& option : options) {
            const bool lists_choices = option.type == OptionSpec::Type::choice;
            rows.push_back({option.name + '=' + option.fallback,
                            option.help + (lists_choices ? " [" + join(option.choices) + ']' : "")});
            described.push_back(Json::object({{"name", option.name},
                                              {"default", option.fallback},
                                              {"help", option.help},
                                              {"choices", Json::array_of(option.choices)}}));
        }
        text += aligned(rows, 24);
        item.set("options", std::move(described));
        entries_.push_back(std::move(item));
    }

    template <class Answer>
    void methods(const Catalog<BasicMethod<Answer>>& catalog) {
        for (const auto& method : catalog) {
            const Scope& scope = method.scope;
            entry(method.name, method.summary, method.options,
                  fmt::format("{}; {}; {}{}{}{}", method.source, join(names_of(scope.objectives)),
                              join(names_of(scope.metrics)), scope.weights ? "" : "; equal weights",
                              scope.traits.empty() ? "" : "; " + join(names_of(scope.traits)),
                              scope.spaces == Scope().spaces ? "" : "; " + join(names_of(scope.spaces))),
                  Json::object({{"source", method.source},
                                {"complexity", method.complexity},
                                {"guarantee", name_of(method.guarantee)},
                                {"objectives", Json::array_of(names_of(scope.objectives))},
                                {"metrics", Json::array_of(names_of(scope.metrics))},
                                {"weights", scope.weights},
                                {"traits", Json::array_of(names_of(scope.traits))},
                                {"spaces", Json::array_of(names_of(scope.spaces))},
                                {"takes_bounds", method.takes_bounds}}));
        }
    }

    void finish_section() {
        if (!key_.empty()) json.set(key_, std::exchange(entries_, {}));
    }

    std::string text;
    Json json = Json::object({{"format", result_format}});

private:
    std::string key_;
    Json::Array entries_;
};

ExitCode run_list(Invocation& call) {
    const Registry& registry = call.registry;
    Listing listing;
    listing.section("methods", "Methods (nimby solve --method NAME --set KEY=VALUE)");
    listing.methods(registry.methods);
    listing.section("frontier_methods", "Frontier methods (nimby frontier --method NAME)");
    listing.methods(registry.frontier_methods);
    listing.section("criteria",
                    "Criteria (--objective, --mix, --require and --criteria; with --facilities, --objective may "
                    "also be dispersion)");
    for (const Criterion& criterion : registry.criteria) {
        const char* sense = criterion.sign() > 0 ? "maximised" : "minimised";
        listing.entry(criterion.name, criterion.summary, {},
                      fmt::format("{}; measured with {}", sense,
                                  criterion.is_service ? "--service-metric" : "--metric and --wind"),
                      Json::object({{"sense", sense}, {"service", criterion.is_service}}));
    }
    listing.section("decays", "Decays (--decay NAME:RATE)");
    for (const DecayLaw& decay : registry.decays) listing.entry(decay.name, decay.summary);
    listing.section("bounds", "Bounds (--set bound=NAME,NAME)");
    for (const Bound& bound : registry.bounds) {
        const char* kind = bound.kind == Bound::Kind::upper ? "upper" : "lower";
        listing.entry(bound.name, bound.summary, bound.options, fmt::format("{}; {} bound", bound.source, kind),
                      Json::object({{"source", bound.source}, {"kind", kind}}));
    }
    listing.section("branching_rules", "Branching rules (--set branching=NAME)");
    for (const mip::BranchingRule& rule : registry.rules.branching) listing.entry(rule.name, rule.summary);
    listing.section("node_selectors", "Node selectors (--set selection=NAME)");
    for (const mip::NodeSelector& selector : registry.rules.selection)
        listing.entry(selector.name, selector.summary);
    listing.section("datasets", "Datasets (as INPUT)");
    for (const Dataset& dataset : datasets()) listing.entry(dataset.name, dataset.source);
    listing.section("generators", "Generators");
    listing.entry("generate", join(generator_names()), generator_options());
    listing.finish_section();
    call.answer(listing.json, listing.text);
    return answered;
}

}  // namespace

Command list_command() {
    return {"list",
            "Show the methods, criteria, bounds, rules and datasets, with their options",
            {"nimby list"},
            {json_argument()},
            run_list};
}

}  // namespace nimby::cli
