// The whole nimby command line, with one more bound, two criteria and a decay. Try: starter audit half-way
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

/// The weighted sum of the squared distances, which makes long hauls count for more than minsum does.
double squares(std::span<const double> distances, const nimby::Criterion::Query& query) {
    double sum = 0;
    for (std::size_t j = 0; j < distances.size(); ++j) sum += query.weights[j] * distances[j] * distances[j];
    return sum;
}

/// The difference between the longest and the shortest haul. It rises with one distance and falls with another.
double inequity(std::span<const double> distances, const nimby::Criterion::Query& /*query*/) {
    return std::ranges::max(distances) - std::ranges::min(distances);
}

nimby::Interval inequity_range(std::span<const double> least, std::span<const double> greatest,
                               const nimby::Criterion::Query& /*query*/) {
    return {std::ranges::max(least) - std::ranges::min(greatest),
            std::ranges::max(greatest) - std::ranges::min(least)};
}

void squares_slopes(std::span<const double> distances, const nimby::Criterion::Query& query,
                    std::span<double> slopes) {
    for (std::size_t j = 0; j < distances.size(); ++j) slopes[j] = 2 * query.weights[j] * distances[j];
}

/// A nuisance that has fallen to half at the distance `rate`, and is finite at the town itself.
double halving(double distance, double rate) {
    return rate / (rate + distance);
}

}  // namespace

int main(int argc, char** argv) {
    nimby::Registry registry = nimby::default_registry();
    registry.bounds.add({.name = "half-way",
                         .source = "the starter project",
                         .summary = "The triangle inequality through the centre of the box.",
                         .evaluate = half_way});
    registry.criteria.add({.name = "squares",
                           .summary = "The weighted sum of the squared distances.",
                           .value = squares,
                           .slopes = squares_slopes,
                           .is_service = true});
    registry.criteria.add({.name = "inequity",
                           .summary = "The longest haul less the shortest.",
                           .sense = nimby::Criterion::Sense::minimise,
                           .value = inequity,
                           .range = inequity_range,
                           .is_service = true});
    registry.decays.add({.name = "halving", .summary = "rate / (rate + d).", .value = halving, .is_convex = true});
    return nimby::run_command_line(registry, argc, argv);
}
