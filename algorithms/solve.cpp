#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/algorithms/search/best_sites.hpp"
#include "nimby/algorithms/search/land.hpp"
#include "nimby/lib/support/limits.hpp"

namespace nimby {
namespace {

const Method& choose_method(const Registry& registry, const Problem& problem, const SolveRequest& request) {
    if (!request.method.empty()) return registry.methods.at(request.method);
    for (const Method& method : registry.methods) {
        if (method.scope.objection(problem, request.objective).empty()) return method;
    }
    refuse("no method applies to the objective {}", name_of(request.objective));
}

void move_by(Result& result, Point offset) {
    result.location = result.location + offset;
    for (Alternative& site : result.alternatives) site.location = site.location + offset;
    for (Box& box : result.near_optimal) box = box.moved(offset);
}

void move_by(Frontier& frontier, Point offset) {
    for (FrontierSegment& segment : frontier.segments) {
        for (RatedSite* end : {&segment.from, &segment.to}) end->location = end->location + offset;
    }
    for (auto* squares : {&frontier.squares, &frontier.phase1_squares}) {
        for (KeptSquare& square : *squares) square.box = square.box.moved(offset);
    }
    for (CandidateRegion& region : frontier.regions) {
        for (RatedSite& site : region.extremes) site.location = site.location + offset;
        for (Box& box : region.boxes) box = box.moved(offset);
    }
}

template <class Answer>
Options checked_options(const Registry& registry, const BasicMethod<Answer>& method, const Problem& problem,
                        const SolveRequest& request) {
    if (const auto objection = method.scope.objection(problem, request.objective); !objection.empty())
        refuse("the method {} {}", method.name, objection);
    return registry.check(method, request.settings);
}

template <class Answer>
Answer run(const BasicMethod<Answer>& method, const Problem& problem, const Task& task) {
    const Point origin = method.moves_itself || !problem.is_classic() ? Point{} : problem.region().local_origin();
    const RunControl control = task.control.relative_to(origin);
    const Instance local = problem.instance().moved(-1.0 * origin);
    Answer answer = method.run({local, task.objective, task.options, control, task.registry, task.exact,
                                problem.is_classic() ? nullptr : &problem, task.shortlist, origin});
    move_by(answer, origin);
    return answer;
}

/// Each site but the first is the answer to the problem with one more rule: a setback from the sites before it.
Result run_for_each_site(const Method& method, const Problem& problem, Task task) {
    const Shortlist shortlist = std::exchange(task.shortlist, {});
    Result first = run(method, problem, task);
    std::vector<Point> earlier;
    for (Result last = first; last.has_site();) {
        first.alternatives.push_back({last.location, last.value, last.bound});
        if (last.status != Status::optimal) first.status = last.status;
        if (first.alternatives.size() == shortlist.count || stopped_early(last.status)) break;
        earlier.push_back(last.location);
        last = run(method, problem.apart_from(earlier, shortlist.apart), task);
        add_to(first.counters, last.counters);
        if (stopped_early(last.status)) first.status = last.status;
    }
    return first;
}

void check_shortlist(const Shortlist& shortlist, const Method& method) {
    if (shortlist.count < 1 || shortlist.count > limits::shortlist)
        refuse("--top must be from 1 to {}", limits::shortlist);
    if (!(shortlist.apart >= 0 && shortlist.apart <= limits::coordinate))
        refuse("--apart must be a distance of zero or more");
    if (shortlist.count == 1) return;
    if (shortlist.apart == 0)
        refuse("--top needs --apart, a distance above zero, or all its sites would be the same");
    if (!method.scope.shortlists && !method.scope.understands(Trait::rules))
        refuse("the method {} cannot keep sites apart, which --top needs; sieve can", method.name);
}

void check_exactness(const Problem& problem, const Method& method, const SolveRequest& request) {
    if (!method.scope.exact) refuse("the method {} gives no exact answers; sieve does", method.name);
    if (problem.metric() == Metric::l2)
        refuse("exact answers need the metric l1 or linf: a Euclidean optimum is in general no fraction");
    if (problem.instance().geography() != nullptr) refuse("a map has no exact answer: its projection is rounded");
    if ((!problem.is_classic() && !problem.has_only_buffers()) ||
        request.shortlist.value_or(Shortlist()).count > 1)
        refuse(
            "--exact is for one site among points: with layers, rules or --top, the optimum is in general no "
            "fraction");
}

}  // namespace

Result solve(const Registry& registry, const Problem& problem, const SolveRequest& request) {
    const Method& method = choose_method(registry, problem, request);
    if (request.exact) check_exactness(problem, method, request);
    const Options options = checked_options(registry, method, problem, request);
    const Shortlist shortlist = request.shortlist.value_or(Shortlist());
    check_shortlist(shortlist, method);
    request.objective == Objective::maximin ? require_something_to_avoid(problem)
                                            : require_served_points(problem, name_of(request.objective));

    const RunControl control(request.run);
    const bool needs_outline =
        problem.has_only_buffers() && (request.exact || !method.scope.understands(Trait::rules));
    const Problem searched = needs_outline ? in_outline(problem, control) : problem;
    const Task task{searched.instance(), request.objective, options,  control, registry,
                    request.exact,       nullptr,           shortlist};
    Result result = shortlist.count > 1 && !method.scope.shortlists ? run_for_each_site(method, searched, task)
                                                                    : run(method, searched, task);
    if (result.status == Status::infeasible) {
        result.clash = search::clashing_rules(problem, control);
        if (problem.with_only_rules(result.clash).has_only_buffers()) refuse("{}", all_forbidden_message(problem));
    }
    if (result.alternatives.empty() && result.has_site())
        result.alternatives = {{result.location, result.value, result.bound}};
    if (!request.shortlist) result.alternatives.clear();
    result.shortlist = shortlist;
    result.is_in_outline = needs_outline;
    result.objective = request.objective;
    result.method = method.name;
    result.seconds = control.seconds();
    return result;
}

Frontier find_frontier(const Registry& registry, const Problem& problem, const FrontierRequest& request) {
    const FrontierMethod& method = registry.frontier_methods.at(request.method);
    const Options options = checked_options(registry, method, problem, {.settings = request.settings});
    require_served_points(problem, "the trade-off with the cost of service");
    const RunControl control(request.run);
    const Problem searched = problem.has_only_buffers() ? in_outline(problem, control) : problem;
    Frontier frontier =
        run(method, searched, {searched.instance(), Objective::maximin, options, control, registry});
    if (frontier.status == Status::infeasible) frontier.clash = search::clashing_rules(problem, control);
    frontier.method = method.name;
    frontier.seconds = control.seconds();
    return frontier;
}

}  // namespace nimby
