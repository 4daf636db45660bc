// Every registered method, on every problem in its scope, against brute force.
#include <set>

#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/lib/model/generators.hpp"
#include "nimby/tests/support/oracle.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

constexpr std::array metrics{Metric::l1, Metric::l2, Metric::linf};

/// Holds a result to what its status claims.
void check_result(const Result& result, const Method& method, double best, double tolerance) {
    const double sign = is_maximised(result.objective) ? 1 : -1;
    const double slack = tolerance * std::max(best, 1.0);
    BOOST_TEST(sign * result.value <= sign * best + slack);
    BOOST_TEST(sign * result.bound >= sign * best - slack);
    if (method.guarantee == Guarantee::none) {
        BOOST_TEST((result.status == Status::feasible));
    } else if (result.status == Status::optimal) {
        BOOST_TEST(is_near(result.value, best, tolerance));
    } else {
        BOOST_TEST((result.status == Status::within_tolerance));
        BOOST_TEST(
            is_near(result.bound, result.value, method.guarantee == Guarantee::optimal ? tolerance : 1.0001e-4));
    }
}

void check_all_methods(const SmallCase& problem, Metric metric, Objective objective) {
    const Instance instance = problem.instance(metric);
    const double best = optimum(problem, metric, objective);
    for (const Method& method : registry().methods) {
        if (!method.scope.objection(instance, objective).empty()) continue;
        BOOST_TEST_CONTEXT(method.name << ' ' << name_of(metric) << ' ' << name_of(objective) << ' '
                                       << problem.describe()) {
            const Result result = solve(registry(), instance, {objective, method.name});
            BOOST_TEST(is_feasible(problem, result.location));
            BOOST_TEST(is_near(evaluate(instance, objective, result.location), result.value, 1e-11));
            check_result(result, method, best, 1e-9);
        }
    }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(methods_test)

BOOST_AUTO_TEST_CASE(maximin_agrees_with_brute_force) {
    for (std::uint64_t seed = 0; seed < case_count(200); ++seed) {
        for (const Metric metric : metrics)
            check_all_methods(SmallCase::from_seed(seed), metric, Objective::maximin);
    }
}

/// A town of weight w gets the protection 120 / w. One more town, at the best site, has none and must not count.
BOOST_AUTO_TEST_CASE(every_method_takes_protection_in_place_of_weights) {
    std::set<std::string> tried;
    for (std::uint64_t seed = 0; seed < 12 + case_count(40); ++seed) {
        SmallCase problem = SmallCase::from_seed(seed);
        const Metric metric = metrics.at(seed % 3);
        for (SmallCase::Town& town : problem.towns) town.weight = seed % 2 == 0 ? 1 : 1 + town.weight % 5;
        problem.towns[0].weight = 1;
        const Instance weighted = problem.instance(metric);
        const double best = optimum(problem, metric, Objective::maximin);
        const Point site = solve(registry(), weighted).location;
        DemandTable table{.x = {site.x}, .y = {site.y}, .protection = {0}};
        for (const SmallCase::Town& town : problem.towns) {
            table.x.push_back(town.location.x);
            table.y.push_back(town.location.y);
            table.protection.push_back(120.0 / town.weight);
        }
        const Instance instance(table, metric, weighted.region().description());
        for (const Method& method : registry().methods) {
            if (!method.scope.objection(weighted, Objective::maximin).empty()) continue;
            BOOST_TEST_CONTEXT(method.name << ' ' << name_of(metric) << ' ' << problem.describe()) {
                check_result(solve(registry(), instance, {.method = method.name}), method, best, 1e-9);
                tried.insert(method.name);
            }
        }
    }
    BOOST_TEST(tried.size() >= 16U);
}

BOOST_AUTO_TEST_CASE(convex_objectives_agree_with_brute_force) {
    for (std::uint64_t seed = 0; seed < case_count(60); ++seed) {
        for (const Objective objective : {Objective::minsum, Objective::maxisum, Objective::minimax}) {
            for (const Metric metric : metrics) check_all_methods(SmallCase::from_seed(seed), metric, objective);
        }
    }
}

BOOST_AUTO_TEST_CASE(shifting_scaling_and_reordering_change_nothing) {
    struct Change {
        double scale;
        Point shift;
    };
    for (std::uint64_t seed = 1000; seed < 1000 + case_count(30); ++seed) {
        SmallCase problem = SmallCase::from_seed(seed);
        const Metric metric = metrics.at(seed % 3);
        const double best = optimum(problem, metric, Objective::maximin);
        std::ranges::reverse(problem.towns);
        // Powers of two, so that the changed instance is exactly similar.
        for (const auto [scale, shift] :
             {Change{1, {470000, 5118000}}, Change{0x1p-18, {}}, Change{0x1p30, {}}, Change{4, {-100, -37}}}) {
            const Instance instance = problem.instance(metric, scale, shift);
            for (const Method& method : registry().methods) {
                if (!method.scope.objection(instance, Objective::maximin).empty()) continue;
                BOOST_TEST_CONTEXT(method.name << ' ' << name_of(metric) << " scale " << scale << ' '
                                               << problem.describe()) {
                    Result result = solve(registry(), instance, {.method = method.name});
                    BOOST_TEST(is_feasible(problem, (1 / scale) * (result.location - shift), 1e-8));
                    result.value /= scale;
                    result.bound /= scale;
                    check_result(result, method, best, 1e-8);
                }
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(a_stopped_run_gives_a_site_and_a_true_bound) {
    const std::atomic<bool> stop = true;
    for (const Metric metric : metrics) {
        const Instance instance(generate("uniform", 300), metric, RegionDescription::hull());
        const double best = solve(registry(), instance).value;
        for (const Method& method : registry().methods) {
            if (!method.scope.objection(instance, Objective::maximin).empty()) continue;
            BOOST_TEST_CONTEXT(method.name << ' ' << name_of(metric)) {
                const Result result =
                    solve(registry(), instance, {.method = method.name, .run = {.stop_request = &stop}});
                BOOST_TEST((result.status == Status::interrupted));
                BOOST_TEST(is_near(least_distance(instance, result.location), result.value));
                BOOST_TEST(distance(metric, instance.region().closest_point(result.location), result.location) <
                           1e-9);
                BOOST_TEST(result.bound >= best);
                BOOST_TEST(std::isfinite(result.bound));
            }
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
