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

void move_by(Result& result, Point offset) {
    result.location = result.location + offset;
    for (Box& box : result.near_optimal) box = box.moved(offset);
}

void move_by(Frontier& frontier, Point offset) {
    for (FrontierSegment& segment : frontier.segments) {
        for (RatedSite* end : {&segment.from, &segment.to}) end->location = end->location + offset;
    }
    for (KeptSquare& square : frontier.squares) square.box = square.box.moved(offset);
    for (CandidateRegion& region : frontier.regions) {
        for (Box& box : region.boxes) box = box.moved(offset);
    }
}

template <class Answer>
Answer run(const Registry& registry, const BasicMethod<Answer>& method, const Instance& instance,
           const SolveRequest& request) {
    if (const auto objection = method.scope.objection(instance, request.objective); !objection.empty()) {
        refuse("the method {} {}", method.name, objection);
    }
    const Options options = registry.check(method, request.settings);
    const Point origin = method.moves_itself ? Point{} : instance.region().local_origin();
    const RunControl control = RunControl(request.run).relative_to(origin);
    const Instance local = instance.moved(-1.0 * origin);
    Answer answer = method.run({local, request.objective, options, control, registry, request.exact});
    move_by(answer, origin);
    answer.method = method.name;
    answer.seconds = control.seconds();
    return answer;
}

}  // namespace

Result solve(const Registry& registry, const Instance& instance, const SolveRequest& request) {
    const Method& method = choose_method(registry, instance, request);
    if (request.exact && !method.scope.exact)
        refuse("the method {} gives no exact answers; sieve does", method.name);
    if (request.exact && instance.metric() == Metric::l2) {
        refuse("exact answers need the metric l1 or linf: a Euclidean optimum is in general no fraction");
    }
    if (request.exact && instance.geography() != nullptr)
        refuse("a map has no exact answer: its projection is rounded");
    Result result = run(registry, method, instance, request);
    result.objective = request.objective;
    return result;
}

Frontier find_frontier(const Registry& registry, const Instance& instance, const FrontierRequest& request) {
    return run(registry, registry.frontier_methods.at(request.method), instance,
               {.settings = request.settings, .run = request.run});
}

}  // namespace nimby
