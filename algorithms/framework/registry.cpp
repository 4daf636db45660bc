#include "nimby/algorithms/framework/registry.hpp"

#include "nimby/algorithms/biobjective/methods.hpp"
#include "nimby/algorithms/bounds/bounds.hpp"
#include "nimby/algorithms/formulations/maximin_mip.hpp"
#include "nimby/algorithms/maximin/methods.hpp"
#include "nimby/algorithms/maximin/sieve/sieve.hpp"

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

Registry default_registry() {
    Registry registry{.rules = mip::default_rules()};
    registry.methods.add(sieve_method());
    registry.methods.add(mip_method());
    registry.methods.add(cut_and_prune_method());
    registry.methods.add(gbsss_method());
    registry.methods.add(bsss_method());
    registry.methods.add(dw_bisectors_method());
    registry.methods.add(dw_cells_method());
    registry.methods.add(dual_cells_method());
    registry.methods.add(closest_point_method());
    registry.methods.add(appa_giannikos_method());
    registry.methods.add(voronoi_method());
    registry.methods.add(triples_method());
    registry.methods.add(dw_bisection_method());
    registry.methods.add(black_white_method());
    registry.methods.add(white_local_method());

    registry.frontier_methods.add(frontier_sieve_method());
    registry.frontier_methods.add(frontier_cells_method());
    registry.frontier_methods.add(epsilon_constraint_method());
    registry.frontier_methods.add(frontier_bsss_method());
    registry.frontier_methods.add(ibsss_method());

    registry.bounds.add(drezner_wesolowsky_bound());
    registry.bounds.add(white_bound());
    registry.bounds.add(sayin_bound());
    registry.bounds.add(lagrangian_bound());
    registry.bounds.add(inside_points_bound());
    registry.bounds.add(sample_bound());
    return registry;
}

}  // namespace nimby
