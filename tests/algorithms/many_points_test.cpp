// The trees, the series and the sieve that stand in for many points, against plain sums and `verify`.
#include "nimby/algorithms/criteria/field.hpp"
#include "nimby/algorithms/criteria/proxy_points.hpp"
#include "nimby/algorithms/criteria/terms.hpp"
#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/algorithms/verify/verify.hpp"
#include "nimby/lib/model/generators.hpp"
#include "nimby/lib/model/surroundings.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

const std::array<MeasureWords, 6> distances{{{.decay = "power:2"},
                                             {.decay = "power:0.7"},
                                             {.decay = "exponential:0.2"},
                                             {.wind = "200,0.6", .decay = "power:2"},
                                             {.metric = "l1.5", .decay = "power:3"},
                                             {.metric = "l1", .wind = "30,0.4", .decay = "power:1"}}};

Problem problem_of(std::uint64_t seed, std::size_t points) {
    DemandTable table = generate(seed % 2 == 0 ? "uniform" : "clustered", points, seed,
                                 {{"weights", seed % 5 == 4 ? "narrow" : "none"}});
    Random random(seed);
    table.service_weight.resize(table.size());
    for (double& weight : table.service_weight) weight = random.integer(0, 9);
    return with_words(Instance(std::move(table), Metric::l2), distances.at(seed / 2 % distances.size()));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(many_points_test)

BOOST_AUTO_TEST_CASE(ceilings_hold_at_every_size_and_close_in) {
    constexpr double accuracy = 1e-9;
    for (std::uint64_t seed = 0; seed < case_count(12); ++seed) {
        const Problem problem = problem_of(seed, 1500);
        Random random(~seed);
        for (const Criterion& criterion : standard_criteria()) {
            const auto field = general::field_of(problem, criterion, accuracy, RunControl());
            for (int trial = 0; trial < 24; ++trial) {
                const double size = std::pow(10, 1.5 - trial % 8);
                const Point low =
                    problem.region().bounds().clamp({random.uniform(0, 100), random.uniform(0, 100)});
                const ConvexCell polygon{low, low + size * Point{1, 0.1}, low + size * Point{0.3, 0.8}};
                const Point site =
                    between(polygon[0], between(polygon[1], polygon[2], random.uniform()), random.uniform());
                const double value = value_of(problem, criterion, site);
                BOOST_TEST_CONTEXT(seed << ' ' << criterion.name << " trial " << trial) {
                    BOOST_TEST(is_near(field->at(site), value, 2 * accuracy, 0));
                    for (const double sign : {1, -1}) {
                        const double excess = field->ceiling(polygon, sign).at(site) - sign * value;
                        BOOST_TEST(excess >= -1e-12 * value);
                        if (size < 1e-5) BOOST_TEST(excess <= 1e-6 * value);
                    }
                }
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(proxies_have_the_moments_of_their_points) {
    const general::PointTree tree(general::served_points(problem_of(1, 5000).instance()));
    const auto moment = [](std::span<const WeightedPoint> points, int across, int up) {
        double sum = 0;
        for (const auto& [location, weight] : points)
            sum += weight * std::pow(location.x, across) * std::pow(location.y, up);
        return sum;
    };
    std::vector<WeightedPoint> proxies;
    general::ProxyPoints(tree.points())
        .walk(
            [](const auto& /*run*/) { return true; },
            [&](std::span<const WeightedPoint> some) { proxies.insert(proxies.end(), some.begin(), some.end()); });
    BOOST_TEST(proxies.size() < 300U);
    for (const auto& [across, up] : {std::pair(0, 0), std::pair(7, 0), std::pair(3, 4), std::pair(1, 6)})
        BOOST_TEST(is_near(moment(proxies, across, up), moment(tree.points(), across, up), 1e-11, 0));
}

BOOST_AUTO_TEST_CASE(a_series_keeps_its_accuracy_with_proxies) {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        const Problem problem = problem_of(seed, 70'000);
        const double accuracy = seed % 3 == 0 ? 1e-8 : 1e-5;
        Random random(seed);
        for (const Criterion& criterion : {criterion_of(Objective::minsum), criterion_of(Objective::nuisance)}) {
            const auto field = general::field_of(problem, criterion, accuracy, RunControl());
            for (int trial = 0; trial < 10; ++trial) {
                const Point site =
                    problem.region().bounds().clamp({random.uniform(0, 100), random.uniform(0, 100)});
                BOOST_TEST(is_near(field->at(site), value_of(problem, criterion, site), accuracy, 0),
                           seed << ' ' << criterion.name);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(optima_are_verified) {
    for (std::uint64_t seed = 0; seed < case_count(12); ++seed) {
        const Problem problem = problem_of(seed, 2100);
        for (const char* name : {"maximin", "nuisance"}) {
            const Goal goal = goal_named(problem, registry().criteria, name);
            const Result result = solve(registry(), problem, {.goal = goal});
            BOOST_TEST(result.gap() <= 2e-9);
            BOOST_TEST(
                (verify(problem, goal, {result.location, result.value}).finding == Verdict::Finding::verified),
                seed << ' ' << name);
        }
    }
}

BOOST_AUTO_TEST_CASE(frontiers_are_verified) {
    for (std::uint64_t seed = 0; seed < case_count(4); ++seed) {
        const Problem problem = problem_of(seed * 3, 2100);
        Frontier frontier = find_frontier(registry(), problem, {.settings = {{"tolerance", "1e-4"}}});
        BOOST_TEST((verify(problem, frontier.segments, 1e-4).finding == Verdict::Finding::verified), seed);
        frontier.segments.resize(frontier.segments.size() / 2);
        BOOST_TEST((verify(problem, frontier.segments, 1e-4).finding == Verdict::Finding::not_optimal), seed);
    }
}

BOOST_AUTO_TEST_CASE(a_large_plain_nuisance_keeps_its_near_optimal_boxes) {
    const Instance instance(generate("uniform", 10'001, 1), Metric::l2);
    const Result result = solve(registry(), instance, {.objective = Objective::nuisance});
    BOOST_TEST(result.method == "sieve");
    BOOST_TEST(
        std::ranges::any_of(result.near_optimal, [&](const Box& box) { return box.contains(result.location); }));
    for (const Box& box : result.near_optimal)
        BOOST_TEST(evaluate(instance, Objective::nuisance, box.centre()) <= 1.02 * result.value);
}

BOOST_AUTO_TEST_SUITE_END()
