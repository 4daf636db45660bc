#include "nimby/algorithms/comparison/compare.hpp"

#include "nimby/algorithms/published/box_objective.hpp"
#include "nimby/algorithms/verify/check_result.hpp"

namespace nimby {

std::vector<Entrant> compare(const Registry& registry, const Instance& instance, const CompareRequest& request) {
    if (request.settings.contains("max-distance"))
        refuse("max-distance changes the problem, so the answers could not be compared");
    std::vector<Entrant> entrants = run_entrants<Result>(
        registry, registry.methods, instance, request, [&](const std::string& name, const Settings& settings) {
            return solve(registry, instance, {request.objective, name, settings, false, request.run});
        });
    const Decay decay = decay_from(request.settings);
    for (Entrant& entrant : entrants) {
        if (entrant.result) entrant.fault = fault_in(instance, *entrant.result, decay);
    }
    for (Entrant& entrant : entrants) {
        for (const Entrant& other : entrants) {
            if (!entrant.result || !other.result || !entrant.fault.empty() || !other.fault.empty()) continue;
            if (contradicts(request.objective, other.result->value, entrant.result->bound)) {
                entrant.fault = fmt::format("{} reaches {}, beyond its bound {}", other.method,
                                            other.result->value, entrant.result->bound);
            }
        }
    }
    return entrants;
}

}  // namespace nimby
