// The published methods for two criteria, the Euclidean frontier's curves, and representative sets.
#include "nimby/algorithms/comparison/compare.hpp"
#include "nimby/algorithms/frontier/representatives.hpp"
#include "nimby/tests/support/criteria_case.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

Result solve_mix(const Problem& problem, const std::string& mix, const std::string& method,
                 const Settings& settings = {}) {
    return solve(
        registry(), problem,
        {.method = method, .settings = settings, .goal = goal_named(problem, registry().criteria, "", mix)});
}

/// The coverage error of some sites, over many outcomes of a frontier.
double error_of(const std::vector<RatedSite>& chosen, const std::vector<RatedSite>& all) {
    double worst = 0;
    for (const RatedSite& site : all) {
        double nearest = infinity;
        for (const RatedSite& other : chosen) {
            nearest = std::min(
                nearest, std::max(std::abs(site.least - other.least) / (all.back().least - all.front().least),
                                  std::abs(site.total - other.total) / (all.back().total - all.front().total)));
        }
        worst = std::max(worst, nearest);
    }
    return worst;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(semi_desirable_test)

BOOST_AUTO_TEST_CASE(mehrez_is_optimal_throughout_each_range_of_the_weight) {
    for (std::uint64_t seed = 0; seed < case_count(100); ++seed) {
        const Instance instance = SmallCase::from_seed(seed).instance(seed % 3 == 0 ? Metric::linf : Metric::l1);
        const Result result = solve_mix(instance, "minimax=0.3,maximin=0.7", "mehrez");
        BOOST_TEST_CONTEXT(SmallCase::from_seed(seed).describe()) {
            BOOST_TEST(is_near(result.value, solve_mix(instance, "minimax=0.3,maximin=0.7", "sieve").value, 1e-8));
            double reached = 0;
            for (const auto& [weights, location, values] : result.weight_ranges) {
                BOOST_TEST(weights.low == std::exchange(reached, weights.high));
                const double weight = 0.9 * weights.low + 0.1 * weights.high;
                BOOST_TEST(is_near(
                    weight * evaluate(instance, Objective::minimax, location) -
                        (1 - weight) * least_distance(instance, location),
                    solve_mix(instance, fmt::format("minimax={},maximin={}", weight, 1 - weight), "sieve").value,
                    1e-8));
            }
            BOOST_TEST(reached == 1);
        }
    }
}

BOOST_AUTO_TEST_CASE(morales_agrees_with_sieve) {
    for (std::uint64_t seed = 0; seed < case_count(60); ++seed) {
        const Problem problem = with_words(
            SmallCase::from_seed(seed).instance(std::array{Metric::l1, Metric::l2, Metric::linf}.at(seed % 3)),
            {.decay = seed % 4 < 2 ? "power:2" : "exponential:0.4"});
        const auto entrants = compare(
            registry(), problem, {.goal = goal_named(problem, registry().criteria, "", "minsum=1,nuisance=20")});
        BOOST_TEST_REQUIRE(entrants.size() == 2);
        for (const Entrant& entrant : entrants) {
            BOOST_TEST(entrant.fault == "", seed << ' ' << entrant.method << ' ' << entrant.fault);
            BOOST_TEST(entrant.result.value().gap() <= 1.0001e-4);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_lagrangian_bound_saves_most_squares) {
    const Instance instance = load_instance("example-4.1", {.metric = Metric::l2}).instance;
    const auto squares = [&](const char* use) {
        return solve_mix(instance, "minsum=1,nuisance=500", "morales", {{"lagrangian", use}}).counters.at("boxes");
    };
    BOOST_TEST(10 * squares("on") < squares("off"));
}

BOOST_AUTO_TEST_CASE(the_published_frontiers_agree_with_sieve) {
    for (std::uint64_t seed = 0; seed < case_count(24); ++seed) {
        SmallCase small = SmallCase::from_seed(seed);
        for (SmallCase::Town& town : small.towns) town.weight = seed % 3 == 0 ? town.weight : 1;
        if (small.towns.size() < 2 || small.instance(Metric::l2).region().area() == 0) continue;
        const MeasureWords words{
            .service_metric = seed % 6 == 0 ? "l1" : "",
            .criteria = std::array{"maximin,minsum", "minsum,maximin", "minsum,nuisance"}.at(seed % 3)};
        CompareRequest request{.methods = {"brimberg-juel-parametric"}};
        if (seed % 3 == 1) request.methods.emplace_back("voronoi-trajectory");
        if (seed % 3 == 2) request.methods = {"brimberg-juel-trajectory", "bsss"};
        for (const auto& [method, result, refusal, fault] :
             compare_frontiers(registry(), with_words(small.instance(Metric::l2), words), request)) {
            BOOST_TEST(fault == "", seed << ' ' << method << ' ' << fault);
            if (method == "voronoi-trajectory")
                BOOST_TEST(!(result.value().hypervolume < 0.995), seed << ' ' << result.value().hypervolume);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_trajectory_holds_the_optimum_of_each_weighted_sum) {
    const Problem problem =
        with_words(load_instance("example-4.1", {.metric = Metric::l2}).instance, {.criteria = "nuisance,minsum"});
    const Frontier trajectory = find_frontier(registry(), problem, {"brimberg-juel-trajectory"});
    for (const double weight : {10.0, 1e3, 1e4, 1e5, 1e6}) {
        double least = infinity;
        for (const FrontierSegment& segment : trajectory.segments)
            least = std::min(least, segment.to.total - weight * segment.to.least);
        BOOST_TEST(
            is_near(least, solve_mix(problem, fmt::format("minsum=1,nuisance={}", weight), "sieve").value, 1e-4));
    }
}

BOOST_AUTO_TEST_CASE(the_euclidean_frontier_has_curves_jumps_and_open_ends) {
    // On the line from the heavy town A to B and beyond, the site first moves to the middle, where L is 2. To be
    // farther than that it must jump to 2 beyond B. The region is a thin strip along that line.
    const Instance instance = instance_of("x,y,service_weight\n0,0,3\n4,0,1\n", "0,0,9,0.001", Metric::l2);
    const Segments segments = find_frontier(registry(), instance).segments;
    BOOST_TEST(segments.size() < 20);
    for (const double level : {0.5, 1.9})
        BOOST_TEST(is_near(cheapest_at(segments, level).value().total, 4 + 2 * level, 2e-6));
    for (const double level : {2.1, 4.9})
        BOOST_TEST(is_near(cheapest_at(segments, level).value().total, 12 + 4 * level, 2e-6));
    BOOST_TEST_REQUIRE(std::ranges::count(segments, true, &FrontierSegment::from_open) == 1);
    const RatedSite open = std::ranges::find(segments, true, &FrontierSegment::from_open)->from;
    BOOST_TEST(is_near(open.least, 2, 1e-6));
    BOOST_TEST(is_near(open.location.x, 6, 1e-6));
}

BOOST_AUTO_TEST_CASE(criteria_that_do_not_conflict_give_one_site) {
    for (const char* pair : {"maximin,nuisance", "maxisum,worst-nuisance", "minsum,minimax"}) {
        const Problem problem = with_words(instance_of("x,y\n1,1\n", "2,3,9,8", Metric::l2), {.criteria = pair});
        const Segments segments = find_frontier(registry(), problem).segments;
        BOOST_TEST_REQUIRE(segments.size() == 1);
        BOOST_TEST((segments[0].from.location == segments[0].to.location));
    }
}

BOOST_AUTO_TEST_CASE(representatives_have_the_least_coverage_error) {
    for (std::uint64_t seed = 0; seed < case_count(40); ++seed) {
        Random random(seed);
        Segments segments;
        std::vector<RatedSite> all;
        Outcome end;
        for (int k = random.integer(2, 4); k > 0; --k) {
            const RatedSite from{{end.least + random.uniform(0, 1), end.total + random.uniform(0, 30)}};
            const double length = random.integer(0, 2);
            end = {from.least + length * random.uniform(0, 1), from.total + length * random.uniform(0, 30)};
            segments.push_back({from, {end}});
            for (int step = 0; step <= (length == 0 ? 0 : 12); ++step)
                all.push_back(segments.back().at_share(step / 12.0));
        }
        const Representation two = representatives_of(segments, 2);
        BOOST_TEST(two.sites.size() == 2);
        // Between two of the outcomes that are tried, the error can grow by a 24th of a segment at most.
        BOOST_TEST(error_of(two.sites, all) <= two.coverage_error + 1e-9);
        BOOST_TEST(error_of(two.sites, all) >= two.coverage_error - 1.0 / 24);
        double least = infinity;
        for (const RatedSite& a : all) {
            for (const RatedSite& b : all) least = std::min(least, error_of({a, b}, all));
        }
        BOOST_TEST(error_of(two.sites, all) <= least + 1.0 / 24);
    }
    const Segments line{{{{0, 0}}, {{10, 5}}}};
    BOOST_TEST(is_near(representatives_of(line, 5).coverage_error, 0.1, 1e-10));
    BOOST_TEST(is_near(representatives_of(line, 5).sites.at(1).least, 3, 1e-10));
    const Segments dots{{{{0, 0}}, {{0, 0}}}, {{{1, 1}}, {{1, 1}}}};
    BOOST_TEST(representatives_of(dots, 5).sites.size() == 2);
    BOOST_TEST(representatives_of(dots, 5).coverage_error == 0);
}

BOOST_AUTO_TEST_SUITE_END()
