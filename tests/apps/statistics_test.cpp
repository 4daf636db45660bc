// A study's figures, from records whose statistics were worked out by hand.
#include "nimby/apps/studies/summary.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;
using namespace nimby::studies;

namespace {

/// Two methods on two sizes, with the time limit 10.
struct Records {
    Records() {
        study.time_limit = 10;
        study.instances = {{"family", 10}, {"family", 100}};
        study.methods = {{"a", "a"}, {"b", "b"}};
    }

    void add(std::size_t instance, std::uint64_t seed, std::size_t method, double seconds,
             const char* status = "optimal", double value = 5, double bound = 5) {
        study.runs.push_back({std::to_string(study.runs.size()), instance, method, seed});
        journal.append(
            Json::object({{"format", 1},
                          {"id", study.runs.back().id},
                          {"status", status},
                          {"verified", true},
                          {"value", value},
                          {"bound", bound},
                          {"seconds", Json::object({{"solve", seconds}})},
                          {"counters", seed == 1 ? Json::object() : Json::object({{"nodes", 10 * seed}})}})
                .dump());
    }

    ScratchFolder folder;
    Journal journal{folder.file("out")};
    Study study;
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(statistics_test, Records)

BOOST_AUTO_TEST_CASE(an_unsolved_run_counts_at_the_time_limit) {
    add(0, 1, 0, 0.09);
    add(0, 2, 0, 0.39);
    add(0, 3, 0, 0.99);
    add(0, 4, 0, 0.5, "memory_limit");
    const Summary::Row row = Summary(study, journal).rows.at(0);
    BOOST_TEST((row.runs == 4 && row.solved == 3));
    BOOST_TEST(is_near(row.median, 0.69));
    BOOST_TEST(is_near(row.seconds.mean, 2.8675));
    BOOST_TEST((row.seconds.least == 0.09 && row.seconds.greatest == 10));
    BOOST_TEST(is_near(row.shifted_geometric_mean, std::pow(0.1 * 0.4 * 1 * 10.01, 0.25) - 0.01));
    // The first run has no count of nodes, which is not a count of 0.
    BOOST_TEST((row.nodes.mean == 30 && row.nodes.least == 20));
    BOOST_TEST(std::isnan(row.iterations.mean));
}

BOOST_AUTO_TEST_CASE(the_profile_counts_factors_of_the_fastest) {
    const std::array<std::array<double, 2>, 4> times{{{1, 2}, {4, 1}, {1, 1}, {2, 0.1}}};
    for (std::uint64_t seed = 1; seed <= 4; ++seed) {
        add(0, seed, 0, times.at(seed - 1)[0]);
        add(0, seed, 1, times.at(seed - 1)[1], seed == 4 ? "time_limit" : "optimal");
    }
    const reports::Chart chart = Summary(study, journal).performance_profile();
    const auto share_within = [&](std::size_t method, double factor) {
        double share = 0;
        for (const Point step : chart.series.at(method).points) share = step.x <= factor ? step.y : share;
        return share;
    };
    BOOST_TEST((share_within(0, 1) == 0.75 && share_within(0, 3.9) == 0.75 && share_within(0, 4) == 1));
    BOOST_TEST((share_within(1, 1) == 0.5 && share_within(1, 2) == 0.75 && share_within(1, 100) == 0.75));
}

BOOST_AUTO_TEST_CASE(a_run_whose_bound_another_beats_is_not_solved) {
    add(0, 1, 0, 1, "optimal", 6, 6);
    add(0, 1, 1, 0.1, "optimal", 5, 5);
    const Summary summary(study, journal);
    BOOST_TEST((summary.rows.at(0).solved == 1 && summary.rows.at(1).solved == 0 && summary.rows[1].median == 10));
    BOOST_TEST(mentions(summary.flags().at(0), "a reaches 6, beyond its bound 5"));
}

BOOST_AUTO_TEST_CASE(growth_leaves_out_a_size_that_is_mostly_unsolved) {
    for (const std::size_t size : {0, 1}) {
        add(size, 1, 0, size == 0 ? 1 : 3);
        add(size, 1, 1, 2, size == 0 ? "optimal" : "time_limit");
    }
    const reports::Chart chart = Summary(study, journal).growth_charts().at(0);
    BOOST_TEST((chart.series.at(0).points == std::vector<Point>{{10, 1}, {100, 3}}));
    BOOST_TEST((chart.series.at(1).points == std::vector<Point>{{10, 2}}));
}

BOOST_AUTO_TEST_SUITE_END()
