#include "nimby/algorithms/bounds/bounds.hpp"
#include "nimby/algorithms/dimensions/highest_point.hpp"
#include "nimby/algorithms/dimensions/published.hpp"
#include "nimby/lib/support/random.hpp"

namespace nimby::dimensions {
namespace {

constexpr int most_white_steps = 200;
/// A climb ends with a step that gains less than this share.
constexpr double least_gain = 1e-10;

/// A random mean of m + 1 vertices of the region, each the highest in a random direction.
Vector random_site(const BoxSpace& space, Random& random) {
    Vector site = space.any_site();
    for (std::size_t count = 1; count <= space.dimensions() + 1; ++count) {
        Hyperplane direction;
        for (std::size_t axis = 0; axis < space.dimensions(); ++axis)
            direction.gradient[axis] = random.uniform(-1, 1);
        const Vector vertex = highest_point(space, space.bounds(), {&direction, 1}).site.value_or(site);
        const double share = count == 1 ? 1 : random.uniform(0, 2.0 / static_cast<double>(count));
        for (std::size_t axis = 0; axis < space.dimensions(); ++axis)
            site[axis] = std::clamp(site[axis] + share * (vertex[axis] - site[axis]), space.bounds().low[axis],
                                    space.bounds().high[axis]);
    }
    return site;
}

}  // namespace

Result by_white_search(const Task& task) {
    const Cloud& cloud = *task.problem->cloud();
    const Metric metric = task.instance.metric();
    const BoxSpace space(cloud);
    std::vector<std::uint32_t> points = protected_points_of(cloud);
    const std::vector<double> table = corner_table(cloud, metric, space.bounds(), points);
    const double bound =
        white_bound().from_vertices({std::size_t{1} << space.dimensions(), table, task.options, task.control});
    Vector best = space.any_site();
    double greatest = least_among(cloud, metric, points, best);
    Random random(task.control.seed());
    Counters counters;
    std::vector<Hyperplane> planes(points.size());
    for (std::int64_t seed = 0; seed < task.options.integer("seeds") && !task.control.should_stop(); ++seed) {
        Vector site = random_site(space, random);
        double value = least_among(cloud, metric, points, site);
        for (int step = 0; step < most_white_steps && !task.control.should_stop(); ++step) {
            std::ranges::transform(points, planes.begin(), [&](std::uint32_t i) {
                return tangent_at(metric, point_of(cloud, i), task.instance.weight(i), site,
                                  space.bounds().centre());
            });
            ++counters["lps"];
            const Vector next = highest_point(space, space.bounds(), planes).site.value_or(site);
            const double reached = least_among(cloud, metric, points, next);
            if (reached > value) site = next;
            if (reached <= std::exchange(value, std::max(value, reached)) * (1 + least_gain)) break;
        }
        if (value > greatest) std::tie(best, greatest) = std::pair(site, value);
        ++counters["seeds"];
        task.control.report(greatest, bound);
    }
    return space.result_at(task.control.status_or(Status::feasible), best, greatest, std::max(bound, greatest),
                           counters);
}

}  // namespace nimby::dimensions
