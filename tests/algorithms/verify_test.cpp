#include "nimby/algorithms/verify/verify.hpp"

#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/tests/support/oracle.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;
using Finding = Verdict::Finding;

BOOST_AUTO_TEST_SUITE(verify_test)

BOOST_AUTO_TEST_CASE(accepts_the_optimum_and_rejects_a_millionth_more_or_less) {
    for (std::uint64_t seed = 0; seed < case_count(300); ++seed) {
        const SmallCase problem = SmallCase::from_seed(seed);
        const auto metric = static_cast<Metric>(seed % 3);
        const Instance instance = problem.instance(metric);
        const Result result = solve(registry(), instance);
        BOOST_TEST_CONTEXT(name_of(metric) << problem.describe()) {
            BOOST_TEST((verify(instance, {result.location, result.value}).finding == Finding::verified));
            for (const double factor : {1 + 1e-6, 1 - 1e-6}) {
                const double wrong = result.value == 0 ? factor - 1 : result.value * factor;
                BOOST_TEST((verify(instance, {result.location, wrong}).finding == Finding::wrong_value));
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(shows_a_better_site_for_an_honest_but_inferior_claim) {
    int inferior = 0;
    for (std::uint64_t seed = 0; seed < case_count(300); ++seed) {
        const SmallCase problem = SmallCase::from_seed(seed);
        const auto metric = static_cast<Metric>(seed % 3);
        const Instance instance = problem.instance(metric);
        const Point site =
            instance.region().closest_point(solve(registry(), instance).location + Point{2e-6, -1e-6});
        const double value = least_distance(instance, site);
        if (value >= optimum(problem, metric, Objective::maximin) * (1 - 1e-8)) continue;
        ++inferior;
        const Verdict verdict = verify(instance, {site, value});
        BOOST_TEST_REQUIRE((verdict.finding == Finding::not_optimal), problem.describe());
        BOOST_TEST(least_distance(instance, verdict.better.value().location) > value);
        BOOST_TEST(is_feasible(problem, verdict.better.value().location));
    }
    BOOST_TEST(inferior > 0);
}

BOOST_AUTO_TEST_CASE(rejects_a_site_in_a_hole_or_far_away) {
    const Instance instance = instance_of("x,y\n0,0\n10,0\n0,10\n10,10\n", "bbox", Metric::l1, {"4,4,6,6"});
    BOOST_TEST((verify(instance, {{5, 5}, 10}).finding == Finding::outside_region));
    BOOST_TEST((verify(instance, {{1e300, 5}, 1e300}).finding == Finding::outside_region));
    BOOST_TEST((verify(instance, {{4, 5}, 9}).finding == Finding::verified));
}

/// It needs no brute force, so it is the one to run on very many instances.
BOOST_AUTO_TEST_CASE(every_exact_method_gives_the_verified_optimum) {
    for (std::uint64_t seed = 0; seed < case_count(100); ++seed) {
        const SmallCase problem = SmallCase::from_seed(10'000 + seed);
        const Instance instance = problem.instance(std::array{Metric::l1, Metric::l2, Metric::linf}.at(seed % 3));
        const Result best = solve(registry(), instance);
        const Verdict verdict = verify(instance, {best.location, best.value});
        BOOST_TEST((verdict.finding == Verdict::Finding::verified), problem.describe());
        for (const Method& method : registry().methods) {
            if (method.guarantee != Guarantee::optimal ||
                !method.scope.objection(instance, Objective::maximin).empty())
                continue;
            const Result result = solve(registry(), instance, {.method = method.name});
            if (result.status == Status::optimal && is_near(result.value, best.value, 1e-9)) continue;
            BOOST_ERROR(method.name << ": " << name_of(result.status) << ' ' << result.value - best.value << " on "
                                    << name_of(instance.metric()) << problem.describe());
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
