// Bisection on the level. A level can be reached if the balls of radius level / w leave some feasible site free,
// and then they leave a corner of the free area: a vertex of the region, or a crossing of a ball's edge with the
// boundary or with another ball's. The paper is Euclidean; the same test serves diamonds and squares.
//
// Formulation: maximise L(x) = min w_j·d(x, p_j) over the region, in `l1`, `l2` or `linf`. With `max-distance`,
// the site must also lie within a greatest distance of every point.
//
// Guarantee: no site is better by more than the relative `tolerance`.
//
// Source: Drezner and Wesolowsky (1980). It is known here from the survey in Nadirler (2004), and not from the
// paper's own text.
#include "nimby/algorithms/planar/balls.hpp"
#include "nimby/algorithms/planar/squares.hpp"
#include "nimby/algorithms/published/methods.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/text.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {
namespace {

/// The balls that the site must stay within.
std::vector<Ball> reach_balls_of(const Task& task) {
    std::vector<Ball> reach_balls;
    if (!task.options.has("max-distance")) return reach_balls;
    const auto parts = split(task.options.text("max-distance"), ',');
    if (parts.size() != 1 && parts.size() != task.instance.size())
        refuse("max-distance needs one number, or one for each of the {} points", task.instance.size());
    for (std::size_t i = 0; i < task.instance.size(); ++i) {
        reach_balls.push_back({task.instance.location(i), in_context("max-distance", [&] {
                                   return require_number(parts[i % parts.size()]);
                               })});
    }
    return reach_balls;
}

class LevelTest {
public:
    explicit LevelTest(const Task& task)
        : task_(&task),
          metric_(task.instance.metric()),
          region_(&task.instance.region()),
          points_(task.instance.protected_points()),
          reach_balls_(reach_balls_of(task)),
          slack_(tolerances::computed_site * region_->bounds().resolution()) {}

    [[nodiscard]] bool has_greatest_distances() const { return !reach_balls_.empty(); }

    /// A feasible site outside all balls of this level, if there is one and the run is not stopped.
    std::optional<Point> free_site(double level) {
        std::vector<Ball> balls;
        for (const DemandPoint& point : points_) {
            if (level > 0) balls.push_back({point.location, level / point.weight});
        }
        std::vector<Point> sites;
        for (const auto& ring : region_->rings()) sites.insert(sites.end(), ring.begin(), ring.end());
        if (const auto site = first_free(sites, balls)) return site;
        for (std::size_t i = 0; i < balls.size() + reach_balls_.size() && !task_->control.should_stop(); ++i) {
            const Ball& ball = i < balls.size() ? balls[i] : reach_balls_[i - balls.size()];
            std::vector<Ball> neighbours;
            std::ranges::copy_if(balls, std::back_inserter(neighbours), [&](const Ball& other) {
                return distance(metric_, ball.centre, other.centre) <= ball.radius + other.radius;
            });
            sites.clear();
            for_each_boundary_edge(*region_,
                                   [&](Point from, Point to) { add_crossings(metric_, ball, from, to, sites); });
            for (const Ball& other : i < balls.size() ? neighbours : reach_balls_)
                add_crossings(metric_, ball, other, sites);
            for (const Ball& other : i < balls.size() ? reach_balls_ : std::vector<Ball>())
                add_crossings(metric_, ball, other, sites);
            if (i >= balls.size())
                sites.push_back(ball.centre +
                                Point{ball.radius, 0});  // A ball of greatest distance that nothing crosses.
            if (const auto site = first_free(sites, neighbours)) return site;
        }
        return std::nullopt;
    }

    double candidates = 0;

private:
    std::optional<Point> first_free(const std::vector<Point>& sites, std::vector<Ball>& balls) {
        for (const Point site : sites) {
            ++candidates;
            if (!region_->bounds().grown(slack_).contains(site)) continue;
            const auto holder = std::ranges::find_if(balls, [&](const Ball& ball) {
                return distance(metric_, site, ball.centre) <
                       ball.radius * (1 - tolerances::distance_rounding) - slack_;
            });
            if (holder != balls.end()) {
                std::swap(*holder, balls[static_cast<std::size_t>(holder - balls.begin()) / 2]);
                continue;
            }
            const auto reaches = [&](const Ball& reach_ball) {
                return distance(metric_, site, reach_ball.centre) <=
                       reach_ball.radius * (1 + tolerances::distance_rounding) + slack_;
            };
            if (!std::ranges::all_of(reach_balls_, reaches)) continue;
            if (const Point feasible = region_->closest_point(site); distance(metric_, feasible, site) <= slack_)
                return feasible;
        }
        return std::nullopt;
    }

    const Task* task_;
    Metric metric_;
    const Region* region_;
    std::vector<DemandPoint> points_;
    std::vector<Ball> reach_balls_;
    double slack_;
};

Result run_dw_bisection(const Task& task) {
    LevelTest test(task);
    Incumbent best = first_incumbent(task.instance);
    if (test.has_greatest_distances()) {
        const auto site = test.free_site(0);
        if (!site)
            refuse(fmt::runtime(task.control.stopped()
                                    ? "stopped before a site within max-distance was found"
                                    : "no site of the region is within max-distance of every point"));
        best = {*site, least_distance(task.instance, *site)};
    }
    const double tolerance = task.options.number("tolerance");
    double reached = best.value;
    double bound = crude_bound(task.instance);
    double steps = 0;
    for (; !task.control.should_stop() && bound > best.value * (1 + tolerance) && steps < 100; ++steps) {
        task.control.report(best.value, bound);
        const double level = (reached + bound) / 2;
        if (const auto site = test.free_site(level)) {
            best.offer(*site, least_distance(task.instance, *site));
            reached = std::max(level, best.value);
        } else if (!task.control.stopped()) {
            bound = level;
        }
    }
    return result_of(task.control.status_or(Status::within_tolerance), best, bound,
                     {{"steps", steps}, {"candidates", test.candidates}});
}

}  // namespace

Method dw_bisection_method() {
    return {
        .name = "dw-bisection",
        .source = "Drezner and Wesolowsky 1980",
        .summary = "Bisects on the level, asking each time whether the balls leave a site free.",
        .complexity = "O(N^2 log(1/tolerance)) typically",
        .guarantee = Guarantee::tolerance,
        .options = {tolerance_option(),
                    OptionSpec::text("max-distance", "",
                                     "the site must be this near to every point; or a list, one for each point")},
        .run = run_dw_bisection};
}

}  // namespace nimby
