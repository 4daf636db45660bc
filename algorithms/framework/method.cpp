#include "nimby/algorithms/framework/method.hpp"

#include <fmt/core.h>

#include "nimby/lib/support/text.hpp"

namespace nimby {
namespace {

template <class Item>
std::string listed(const std::vector<Item>& items) {
    std::vector<std::string> names;
    names.reserve(items.size());
    for (const Item item : items) names.emplace_back(name_of(item));
    return join(names);
}

}  // namespace

std::string_view name_of(Guarantee guarantee) {
    constexpr std::array names{"optimal", "within a tolerance", "none"};
    return names.at(static_cast<std::size_t>(guarantee));
}

std::string Scope::objection(const Problem& problem, Objective objective) const {
    const Instance& instance = problem.instance();
    if (std::ranges::find(objectives, objective) == objectives.end()) {
        return fmt::format("does not apply to the objective {}, only to {}", name_of(objective),
                           listed(objectives));
    }
    if (std::ranges::find(metrics, instance.metric()) == metrics.end()) {
        return fmt::format("does not apply to the metric {}, only to {}", name_of(instance.metric()),
                           listed(metrics));
    }
    if (problem.has(Trait::layers) && !understands(Trait::layers))
        return "measures to served points only, and not to lines, areas or avoided layers";
    if (problem.has(Trait::rules) && !problem.has_only_buffers() && !understands(Trait::rules))
        return "does not understand the rules setback and within";
    if (!weights && !instance.has_equal_weights()) return "needs equal weights";
    return {};
}

}  // namespace nimby
