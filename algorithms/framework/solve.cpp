#include "nimby/algorithms/framework/solve.hpp"

namespace nimby {
namespace {

const Method& choose_method(const Registry& registry, const Instance& instance, const SolveRequest& request) {
    if (!request.method.empty()) return registry.methods.at(request.method);
    for (const Method& method : registry.methods) {
        if (method.scope.objection(instance, request.objective).empty()) return method;
    }
    refuse("no method applies to the objective {}", name_of(request.objective));
}

}  // namespace

Result solve(const Registry& registry, const Instance& instance, const SolveRequest& request) {
    const Method& method = choose_method(registry, instance, request);
    if (const auto objection = method.scope.objection(instance, request.objective); !objection.empty()) {
        refuse("the method {} {}", method.name, objection);
    }
    if (request.exact && !method.scope.exact) refuse("the method {} gives no exact answers; sieve does", method.name);
    if (request.exact && instance.metric() == Metric::l2) {
        refuse("exact answers need the metric l1 or linf: a Euclidean optimum is in general no fraction");
    }
    const Options options = registry.check(method, request.settings);

    const Point origin = method.moves_itself ? Point{} : instance.region().local_origin();
    const RunControl control = RunControl(request.run).relative_to(origin);
    const Instance local = instance.moved(-1.0 * origin);
    Result result = method.run({local, request.objective, options, control, registry, request.exact});
    result.location = result.location + origin;
    for (Box& box : result.near_optimal) box = box.moved(origin);
    result.objective = request.objective;
    result.method = method.name;
    result.seconds = control.seconds();
    return result;
}

}  // namespace nimby
