#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/algorithms/verify/verify.hpp"
#include "nimby/lib/model/generators.hpp"
#include "nimby/lib/support/random.hpp"
#include "nimby/tests/support/oracle.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

/// Layouts that are hard on an index or that never let a list of points shrink.
Point awkward_point(Random& random, std::uint64_t layout, int i) {
    const double t = random.uniform();
    const double u = random.uniform();
    switch (layout) {
        case 0:
            return {50 + 50 * std::cos(2 * M_PI * t), 50 + 50 * std::sin(2 * M_PI * t)};
        case 1:
            return {100 * t, i % 2 * 100.0};
        case 2:
            return {100 * t, 100 * t + (i % 2 == 0 ? 60 : -60)};
        case 3:
            return {0.1 * std::floor(1000 * t / 30) * 30, 0.1 * std::floor(1000 * u / 30) * 30};
        case 4:
            return Point{31, 62} + std::pow(10, 2 - i % 9) * Point{t - 0.5, u - 0.5};
        case 5:
            return {i % 2 * 100.0, i % 3 * 50.0};
        case 6:
            return {10000 * t - 5000, 10000 * u - 5000};
        case 7:
            return Point{i % 4 * 30.0, i % 5 * 25.0} + 1e-9 * Point{t, u};
        default:
            return {100 * t, 100 * u};
    }
}

Instance awkward_instance(std::uint64_t seed) {
    const std::array<std::string, 6> regions{"hull",
                                             "0,0,100,100",
                                             "10,50,90,50.0000001",
                                             "LINESTRING(3 7, 91 88.3)",
                                             "49.99995,49.99995,50.00005,50.00005",
                                             "POLYGON((0 0,100 3,60 41,97 100,2 96),(20 20,40 25,30 70))"};
    Random random(seed);
    const std::uint64_t layout = random.bits() % 10;
    const double spread = std::array{1.0, 1.0, 1.0000001, 10.0, 1e6}.at(random.bits() % 5);
    std::string table = "x,y,weight\n";
    for (int i = std::array{20, 200, 1500, 6000}.at(random.bits() % 4); i > 0; --i) {
        const Point point = awkward_point(random, layout, i);
        table += fmt::format("{},{},{}\n", point.x, point.y, std::pow(spread, random.uniform()));
    }
    const std::string& region = regions.at(random.bits() % regions.size());
    return instance_of(table, region, static_cast<Metric>(seed % 3));
}

Result exact_result(const Instance& instance, Objective objective = Objective::maximin) {
    return solve(registry(), instance, {.objective = objective, .exact = true});
}

}  // namespace

BOOST_AUTO_TEST_SUITE(sieve_test)

BOOST_AUTO_TEST_CASE(awkward_instances_pass_verification) {
    for (std::uint64_t seed = 0; seed < case_count(150); ++seed) {
        const Instance instance = awkward_instance(seed);
        const Result result = solve(registry(), instance);
        const Candidate claim{result.location, result.value};
        const Verdict verdict = verify(instance, claim);
        BOOST_TEST((verdict.finding == Verdict::Finding::verified),
                   "seed " << seed << ": " << verdict.explain(claim));
        if (instance.metric() == Metric::l2 || instance.size() > 200) continue;
        BOOST_TEST(is_near(exact_result(instance).value, result.value, 1e-9), "seed " << seed);
    }
}

BOOST_AUTO_TEST_CASE(threads_change_nothing_even_among_ties) {
    for (const char* kind : {"lattice", "clustered"}) {
        const Instance instance(generate(kind, 220'000), Metric::l1);
        const Result one = solve(registry(), instance, {.run = {.threads = 1}});
        const Result many = solve(registry(), instance, {.run = {.threads = 3}});
        BOOST_TEST((one.location == many.location && one.value == many.value && one.counters == many.counters));
        BOOST_TEST(is_near(least_distance(instance, many.location), many.value));
    }
}

BOOST_AUTO_TEST_CASE(exact_answers_equal_the_fractions_of_brute_force) {
    for (std::uint64_t seed = 0; seed < case_count(150); ++seed) {
        const SmallCase problem = SmallCase::from_seed(seed);
        for (const Metric metric : {Metric::l1, Metric::linf}) {
            for (const Objective objective :
                 {Objective::maximin, Objective::minsum, Objective::maxisum, Objective::minimax}) {
                const Result result = exact_result(problem.instance(metric), objective);
                BOOST_TEST(result.exact.value().value == polyhedral_optimum(problem, metric, objective).get_str(),
                           problem.describe());
                BOOST_TEST(is_feasible(problem, result.location));
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(exact_reads_decimals_as_typed) {
    BOOST_TEST(exact_result(instance_of("x,y\n0.1,0\n0.4,0\n")).exact.value().value == "3/20");
    // The two gaps are the same in doubles.
    const Result result = exact_result(instance_of("x,y\n0,0\n1,0\n2.00000000000000000002,0\n"));
    BOOST_TEST(result.exact.value().value == "50000000000000000001/100000000000000000000");
    const Instance cut = instance_of("x,y\n0,0\n", "x>=0; y>=0; 3x+7y<=1");
    BOOST_TEST(exact_result(cut).exact.value().location[0] == "1/3");
}

BOOST_AUTO_TEST_CASE(protection_keeps_the_facility_proportionally_farther) {
    const auto loaded =
        parse_instance("x,y,people\n0,0,300\n12,0,100\n9,0,0\n", {.table = {.protection = "people"}});
    const Result result = exact_result(loaded.instance);
    BOOST_TEST(result.exact.value().location[0] == "9");
    BOOST_TEST(result.value == 9);
    BOOST_TEST(mentions(loaded.warnings.at(0), "1 row with protection 0"));
    BOOST_TEST((verify(loaded.instance, {result.location, 9}).finding == Verdict::Finding::verified));
}

BOOST_AUTO_TEST_CASE(datasets_have_their_known_values) {
    for (const Dataset& dataset : datasets()) {
        const Json file = Json::parse(dataset.contents);
        for (const auto& [objective, known] : file.at("known").members()) {
            const Result result =
                solve(registry(), load_instance(dataset.name).instance, {objective_named(objective)});
            BOOST_TEST(is_near(result.value, known.at("value").number(), 1e-9));
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
