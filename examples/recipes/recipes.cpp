// The command line with a new method, a new branching rule and a new node selector. docs/extending.md explains it.
#include <nimby/nimby.hpp>

namespace {

using namespace nimby;

Result best_vertex(const Task& task) {
    Incumbent best;
    Counters counters;
    for (const ConvexCell& piece : task.instance.region().pieces()) {
        for (const Point vertex : piece) {
            best.offer(vertex, least_distance(task.instance, vertex));
            ++counters["candidates"];
        }
        if (task.control.should_stop()) break;
    }
    return result_of(task.control.status_or(Status::feasible), best, infinity, counters);
}

Registry extended_registry() {
    Registry registry = default_registry();
    registry.methods.add({.name = "vertices",
                          .source = "the manual",
                          .summary = "The best vertex of the region.",
                          .complexity = "O(N) for each vertex",
                          .guarantee = Guarantee::none,
                          .run = best_vertex});

    registry.rules.branching.add({"first", "The first fractional column.",
                                  [](mip::BranchingNode& node) { return node.candidates().front(); }});
    registry.rules.selection.add(
        {"shallow", "Breadth first.", [](const mip::NodeFacts& node) { return node.depth; }});
    return registry;
}

}  // namespace

int main(int argc, char** argv) {
    return run_command_line(extended_registry(), argc, argv);
}
