#include "nimby/apps/reports/pins.hpp"

#include <map>

#include "nimby/apps/reports/steps.hpp"
#include "nimby/lib/model/siting.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/text/plain_figures.hpp"

namespace nimby::reports {
namespace {

constexpr std::size_t most_pins = 200;
constexpr std::size_t most_named_methods = 4;

/// Methods whose sites a map could not tell apart share a pin.
Pin* pin_at(PinTable& table, const Scene::Mark& mark, const Problem& problem) {
    constexpr double same_place_share = 0.002;
    const auto found = std::ranges::find_if(table.pins, [&](const Pin& pin) {
        return pin.sites == mark.sites && distance(Metric::linf, pin.site.location, mark.site.location) <=
                                              same_place_share * problem.region().bounds().longer_side();
    });
    return found == table.pins.end() ? nullptr : &*found;
}

/// The site that a dialogue chose is also one of its candidates.
bool is_the_choice_again(const Scene& scene, const Scene::Mark& mark) {
    return mark.role == "candidate" && scene.marks[0].name == "your site" &&
           scene.marks[0].site.location == mark.site.location;
}

/// The objective's value at a pin, unless the other columns say it.
std::string value_text(const Scene& scene, std::size_t pin) {
    if (scene.account.value_title.empty()) return {};
    if (pin < scene.values.size()) return plain_number(scene.values[pin]);
    return pin == 0 && scene.account.value ? plain_number(*scene.account.value) : "";
}

void drop_empty_columns(PinTable& table) {
    for (auto column = std::ssize(table.titles); column-- > 0;) {
        if (std::ranges::any_of(table.pins, [&](const Pin& pin) { return !pin.cells[column].empty(); })) continue;
        table.titles.erase(table.titles.begin() + column);
        for (Pin& pin : table.pins) pin.cells.erase(pin.cells.begin() + column);
    }
}

}  // namespace

PinTable answer_pins(const Scene& scene) {
    const Problem problem = indexed_for_sites(scene.problem());
    const bool lists_facilities = !scene.marks.empty() && !scene.marks[0].sites.empty() && !scene.values.empty();
    PinTable table{{nearest_noun(problem), "mean haul", scene.account.value_title, "held back by"}};
    std::map<std::size_t, std::vector<std::string>> sharers;
    for (const Scene::Mark& mark : scene.marks) {
        if (lists_facilities) {
            for (const Point site : mark.sites) table.pins.push_back({"", "", {mark.site, site}});
        } else if (Pin* same = mark.role == "method" ? pin_at(table, mark, problem) : nullptr) {
            sharers[same - table.pins.data()].push_back(mark.name);
        } else if (mark.name != "balanced site" && !is_the_choice_again(scene, mark)) {
            const bool is_only_a_rank =
                mark.role == "alternative" || (mark.role == "site" && !scene.values.empty());
            table.pins.push_back(
                {"", is_only_a_rank || (scene.marks.size() == 1 && mark.name != "your site") ? "" : mark.name,
                 mark.site, mark.sites});
        }
    }
    for (const auto& [k, methods] : sharers) {
        table.pins[k].name += methods.size() < most_named_methods
                                  ? ", " + join(methods)
                                  : fmt::format(" and {} other methods", methods.size());
    }
    table.omitted = table.pins.size() - std::min(table.pins.size(), most_pins);
    table.pins.resize(table.pins.size() - table.omitted);
    const MeanHaul haul(problem);
    std::vector<Point> others = lists_facilities ? scene.marks[0].sites : std::vector<Point>();
    for (std::size_t k = 0; k < table.pins.size(); ++k) {
        Pin& pin = table.pins[k];
        const std::vector<Point> sites = pin.sites.empty() ? std::vector{pin.site.location} : pin.sites;
        std::string mean_haul;
        if (!lists_facilities && haul.exists())
            mean_haul =
                haul.text(problem.axes().are_classic() ? pin.site.total : cost_of_service(problem, sites).value());
        pin.label = std::to_string(k + 1);
        if (const auto candidate = candidate_at(problem, pin.site.location); candidate && pin.name.empty())
            pin.name = candidate->name;
        pin.cells = {nearest_town_text(problem, sites), mean_haul, value_text(scene, k),
                     pin.sites.empty()
                         ? join(holding_back(problem, pin.site.location, others,
                                             lists_facilities ? problem.siting().apart : scene.account.apart),
                                "; ")
                         : ""};
        if (!lists_facilities) others.push_back(pin.site.location);
    }
    drop_empty_columns(table);
    return table;
}

PinTable step_pins(const Scene& scene) {
    if (!scene.frontier) return {};
    const auto [first, second] = figure_titles(*scene.frontier, scene.problem());
    PinTable table{{first, second, "against the row above"}};
    for (auto& [letter, name, site, figures, gain] : steps_of(*scene.frontier, scene.problem())) {
        const std::span<const Point> sites = scene.frontier->sites_of(site);
        table.pins.push_back({letter, name, site, {sites.begin(), sites.end()}, {figures[0], figures[1], gain}});
    }
    drop_empty_columns(table);
    return table;
}

}  // namespace nimby::reports
