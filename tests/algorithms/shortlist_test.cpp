// Shortlists of many points, and arrangements whose optimum is known and is attained in very many ways.
#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/algorithms/search/best_sites.hpp"
#include "nimby/lib/model/generators.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

/// The value of the proven optimum, which `verify` must accept.
double verified_value(std::vector<std::string> words) {
    words.insert(words.begin(), "solve");
    words.insert(words.end(), {"--json", "--time-limit", "120"});
    const CommandRun solved = run(words);
    BOOST_TEST_REQUIRE(solved.code == 0, solved.out << solved.err);
    BOOST_TEST(solved.json().at("status").text() == "optimal");
    words[0] = "verify";
    words.emplace_back("-");
    const CommandRun verdict = run(words, solved.out);
    BOOST_TEST(verdict.code == 0, verdict.out << verdict.err);
    return solved.json().at("value").number();
}

std::string collection_of(int count, const std::function<std::string(int)>& part) {
    std::string text = "GEOMETRYCOLLECTION (" + part(0);
    for (int k = 1; k < count; ++k) text += ", " + part(k);
    return text + ")";
}

}  // namespace

BOOST_AUTO_TEST_SUITE(shortlist_test)

BOOST_AUTO_TEST_CASE(the_sieves_shortlist_is_that_of_the_general_search) {
    for (std::uint64_t seed = 0; seed < case_count(18); ++seed) {
        BOOST_TEST_CONTEXT("seed " << seed) {
            const char* kind = seed % 2 == 0 ? "uniform" : "clustered";
            const Metric metric = std::array{Metric::l1, Metric::l2, Metric::linf}.at(seed % 3);
            DemandTable table = generate(kind, 4000, seed);
            if (seed % 4 >= 2) {
                table.weight.resize(table.size());
                for (std::size_t i = 0; i < table.size(); ++i) table.weight[i] = 1 + static_cast<double>(i % 5);
            }
            const Instance instance(std::move(table), metric, generator_region(kind));
            const Shortlist wanted{8, seed % 5 == 0 ? 0.1 : 12};
            const Result result = solve(registry(), instance, {.shortlist = wanted});
            BOOST_TEST_REQUIRE(result.alternatives.size() == wanted.count);
            std::vector<Point> earlier;
            for (const Alternative& site : result.alternatives) {
                const Problem rest =
                    earlier.empty() ? Problem(instance) : Problem(instance).apart_from(earlier, wanted.apart);
                const Result general = search::best_sites(rest, {}, RunControl(RunSettings()));
                BOOST_TEST(is_near(site.value, general.value, 1e-10));
                BOOST_TEST(is_near(site.value, least_distance(instance, site.location)));
                earlier.push_back(site.location);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(a_ring_of_houses_around_one_site) {
    const std::string houses = collection_of(360, [](int k) {
        const Point out{std::cos(k * M_PI / 180), std::sin(k * M_PI / 180)};
        const Point side = 0.05 * Point{-out.y, out.x};
        std::string ring;
        for (const Point corner :
             {10 * out - side, 11 * out - side, 11 * out + side, 10 * out + side, 10 * out - side})
            ring += fmt::format("{}{} {}", ring.empty() ? "" : ", ", corner.x, corner.y);
        return "POLYGON ((" + ring + "))";
    });
    BOOST_TEST(
        is_near(verified_value({"--avoid", houses, "--region", "-8,-8,8,8", "--metric", "l2", "--crs", "none"}),
                10, 1e-11));
}

BOOST_AUTO_TEST_CASE(parallel_roads_each_given_twice) {
    const std::string roads = collection_of(
        42, [](int k) { return fmt::format("LINESTRING (-20 {}, 20 {})", k % 21 - 25, k % 21 + 5); });
    for (const auto& [metric, gap] : {std::pair{"l2", 0.4}, {"l1", 0.5}, {"linf", 0.5 / 1.75}})
        BOOST_TEST(
            is_near(verified_value({"--avoid", roads, "--region", "-4,-4,4,4", "--metric", metric}), gap, 1e-11));
    const std::vector<std::string> near{"--avoid",  roads,       "--within", roads + "=0.3",
                                        "--region", "-4,-4,4,4", "--metric", "l2"};
    BOOST_TEST(is_near(verified_value(near), 0.3, 1e-11));
}

BOOST_AUTO_TEST_CASE(the_least_nuisance_under_rules) {
    // The farthest feasible site is where the setback of 2 meets the top of the strip, at x = 3 - √3.
    const Problem problem =
        parse_problem("x,y\n-1,0\n", {.metric = Metric::l2,
                                      .region = "-3,0,3,1",
                                      .layers = layer_specs({}, {"POINT (3 0)=2"}, {"POINT (3 0)=5"})})
            .problem;
    const double least = 1 / (std::pow(4 - std::sqrt(3.0), 2) + 1);
    const Result general = solve(registry(), problem, {.objective = Objective::nuisance, .method = "sieve"});
    const Result squares =
        solve(registry(), problem, {.objective = Objective::nuisance, .settings = {{"rate", "2"}}});
    for (const Result& result : {general, squares}) {
        BOOST_TEST(result.bound <= least * (1 + 1e-12));
        BOOST_TEST(is_near(result.value, least, 1e-4, 0));
    }
}

BOOST_AUTO_TEST_SUITE_END()
