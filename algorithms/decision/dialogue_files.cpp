#include "nimby/algorithms/decision/dialogue_files.hpp"

#include "nimby/lib/stored/frontier_json.hpp"
#include "nimby/lib/stored/instance_json.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/number.hpp"

namespace nimby {
namespace {

void define_region(Script& script, std::string_view text) {
    const std::size_t space = std::min(text.find_first_of(" \t"), text.size());
    const std::size_t scale_at = std::min(text.find("scale", space), text.size());
    const auto sides = require_numbers(trim(text.substr(space, scale_at - space)), 4, "X0,Y0,X1,Y1");
    const Box box{{sides[0], sides[1]}, {sides[2], sides[3]}};
    if (box.empty()) refuse("the box is empty");
    SearchRegion region{std::string(text.substr(0, space)), {box}, {}};
    if (scale_at < text.size()) {
        const auto scale = require_numbers(text.substr(scale_at + 5), 2, "R1,Q2");
        region.scale = {scale[0], scale[1]};
    }
    if (std::ranges::find(script.regions, region.name, &SearchRegion::name) != script.regions.end())
        refuse("the region {} is defined twice", in_quotes(region.name));
    script.regions.push_back(std::move(region));
}

void read_line(Script& script, std::size_t number, std::string_view line) {
    const std::string first = lowercase(words(line).at(0));
    if (first == "define" || first == "set") {
        if (!script.lines.empty()) refuse("{} must come before the answers", first);
        const std::string_view rest = trim(line.substr(first.size()));
        const auto parts = split(rest, '=');
        if (first == "define") define_region(script, rest);
        if (first == "set" && parts.size() != 2) refuse("expected set KEY=VALUE");
        if (first == "set") script.settings[parts[0]] = parts[1];
    } else if (const std::size_t colon = line.find(':'); colon != std::string_view::npos) {
        script.lines.push_back(
            {number, lowercase(trim(line.substr(0, colon))), std::string(trim(line.substr(colon + 1)))});
    } else {
        script.lines.push_back({number, "", std::string(line)});
    }
}

std::vector<std::string> texts_of(const Json& list) {
    std::vector<std::string> texts;
    for (const Json& item : list.items()) texts.push_back(item.text());
    return texts;
}

Json sites_json(const std::vector<RatedSite>& sites) {
    Json::Array items;
    for (const RatedSite& site : sites)
        items.push_back(Json::object({{"location", site.location}, {"L", site.least}, {"W", site.total}}));
    return items;
}

std::vector<RatedSite> read_sites(const Json& list) {
    std::vector<RatedSite> sites;
    for (const Json& item : list.items()) sites.push_back({read_outcome(item), item.at("location").point()});
    return sites;
}

int format_of(const Dialogue& dialogue) {
    if (!dialogue.regions().problem().measures().are_default()) return measured_dialogue_format;
    if (dialogue.asks_for_sides() || dialogue.regions().follows_thesis()) return thesis_dialogue_format;
    return dialogue.regions().problem().is_classic() ? dialogue_format : layered_dialogue_format;
}

}  // namespace

Script Script::parse(std::string_view text) {
    Script script;
    for (std::size_t number = 1; !text.empty(); ++number) {
        const std::string_view whole = take_line(text);
        const std::string_view line = trim(whole.substr(0, whole.find('#')));
        if (!line.empty()) in_context(fmt::format("line {}", number), [&] { read_line(script, number, line); });
    }
    return script;
}

void Script::play(const Line& line, Dialogue& dialogue) {
    in_context(fmt::format("line {}", line.number), [&] {
        const std::string_view asked = name_of(dialogue.state().step);
        if (!line.step.empty() && line.step != asked)
            refuse("it answers {}, but the question is {}", in_quotes(line.step), in_quotes(asked));
        dialogue.answer(line.answer);
    });
}

SavedDialogue SavedDialogue::of(const Dialogue& dialogue, std::string fingerprint,
                                std::vector<std::string> scripted) {
    return {std::move(fingerprint), dialogue.regions().plan(), dialogue.answers(),
            std::move(scripted),    format_of(dialogue),       dialogue.asks_for_sides()};
}

Json SavedDialogue::to_json() const {
    Json::Array regions;
    for (const SearchRegion& region : plan.regions) {
        regions.push_back(Json::object({{"name", region.name},
                                        {"boxes", Json::array_of(region.boxes)},
                                        {"scale", region.scale ? nimby::to_json(*region.scale) : Json()}}));
        if (!region.extremes.empty()) regions.back().set("extremes", sites_json(region.extremes));
    }
    Json json = Json::object({{"format", format},
                              {"kind", "dialogue"},
                              {"instance", instance},
                              {"settings", Json::object_of(plan.settings)},
                              {"answers", Json::array_of(answers)},
                              {"scripted", Json::array_of(scripted)},
                              {"regions", regions},
                              {"incumbents", sites_json(plan.incumbents)}});
    if (asks_for_sides) json.set("asks_for_sides", true);
    return json;
}

SavedDialogue SavedDialogue::read(const Json& json) {
    if (!json.is_object() || json.find("kind") == nullptr || json.at("kind").text() != "dialogue")
        refuse("it is not a saved dialogue");
    const int version = json.require_format(measured_dialogue_format);
    SavedDialogue saved{
        json.at("instance").text(), {}, texts_of(json.at("answers")), texts_of(json.at("scripted")), version};
    for (const auto& [name, value] : json.at("settings").members()) saved.plan.settings[name] = value.text();
    for (const Json& item : json.at("regions").items()) {
        SearchRegion& region = saved.plan.regions.emplace_back(SearchRegion{item.at("name").text()});
        for (const Json& box : item.at("boxes").items()) region.boxes.push_back(box.box());
        if (!item.at("scale").is_null()) region.scale = read_outcome(item.at("scale"));
        if (const Json* extremes = item.find("extremes")) region.extremes = read_sites(*extremes);
    }
    saved.plan.incumbents = read_sites(json.at("incumbents"));
    saved.asks_for_sides = json.find("asks_for_sides") != nullptr && json.at("asks_for_sides").flag();
    return saved;
}

Dialogue SavedDialogue::resume(const Registry& registry, const Problem& on, const RunSettings& run) const {
    const bool is_first = format == dialogue_format && on.measures().are_default();
    Problem problem = is_first && on.has_format_1() ? on.as_format_1() : on;
    if (is_first && instance != fingerprint(problem)) {
        if (const auto earlier = on.in_plain_projection()) problem = *earlier;
    }
    if (instance != fingerprint(problem))
        refuse("it was saved for other points, weights, region, metric, layers, rules or criteria");
    if (asks_for_sides && !checked_dialogue_options(registry, plan.settings).flag("ask"))
        refuse("it has answers for alpha and beta, but its options do not ask for them");
    Dialogue dialogue = asks_for_sides ? Dialogue::begin(registry, problem, plan.settings, run)
                                       : Dialogue::on_plan(registry, problem, plan, run);
    for (std::size_t k = 0; k < answers.size(); ++k) {
        in_context(fmt::format("answer {}", k + 1), [&] {
            // Once both sides are given, later answers name the stored regions, so the phases are not run again.
            const bool is_stored_side = asks_for_sides && k < 2 && answers.size() >= 2;
            is_stored_side ? dialogue.answer_side(answers[k], &plan) : dialogue.answer(answers[k]);
        });
    }
    return dialogue;
}

}  // namespace nimby
