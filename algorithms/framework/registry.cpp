#include "nimby/algorithms/framework/registry.hpp"

namespace nimby {

OptionSpecs Registry::bound_options() const {
    OptionSpecs all;
    for (const Bound& bound : bounds) all = std::move(all) + bound.options;
    return all;
}

std::vector<const Bound*> Registry::bounds_named(std::string list) const {
    std::vector<const Bound*> named;
    if (list == "none") return named;
    std::ranges::replace(list, '+', ',');
    for (const std::string& name : split(list, ',')) named.push_back(&bounds.at(name));
    return named;
}

Options Registry::check(const OptionSpecs& specs, const Settings& settings) const {
    Options options(specs, settings);
    for (const auto& [name, value] : settings) {
        if (name == "bound" || name == "lower-bound") std::ignore = bounds_named(value);
        if (name == "branching") std::ignore = rules.branching.at(value);
        if (name == "selection") std::ignore = rules.selection.at(value);
    }
    return options;
}

}  // namespace nimby
