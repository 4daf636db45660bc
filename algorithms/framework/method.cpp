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

std::string Scope::objection(const Instance& instance, Objective objective) const {
    if (std::ranges::find(objectives, objective) == objectives.end()) {
        return fmt::format("does not apply to the objective {}, only to {}", name_of(objective),
                           listed(objectives));
    }
    if (std::ranges::find(metrics, instance.metric()) == metrics.end()) {
        return fmt::format("does not apply to the metric {}, only to {}", name_of(instance.metric()),
                           listed(metrics));
    }
    if (!weights && !instance.has_equal_weights()) return "needs equal weights";
    return {};
}

}  // namespace nimby
