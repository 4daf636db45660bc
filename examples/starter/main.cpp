// The whole nimby command line, with one more bound. Try: starter audit half-way
#include <algorithm>
#include <nimby/nimby.hpp>

namespace {

/// A site is no farther from a point than the box's centre is, plus the way from that centre to a corner.
double half_way(const nimby::BoundQuery& query) {
    const nimby::Point centre = query.box.centre();
    const double reach = nimby::farthest_distance(query.metric, query.box, centre);
    double bound = nimby::infinity;
    for (const nimby::DemandPoint& point : query.points) {
        bound = std::min(bound, point.weight * (nimby::distance(query.metric, centre, point.location) + reach));
    }
    return bound;
}

}  // namespace

int main(int argc, char** argv) {
    nimby::Registry registry = nimby::default_registry();
    registry.bounds.add({.name = "half-way",
                         .source = "the starter project",
                         .summary = "The triangle inequality through the centre of the box.",
                         .evaluate = half_way});
    return nimby::run_command_line(registry, argc, argv);
}
