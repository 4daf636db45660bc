#include "nimby/algorithms/comparison/compare.hpp"
#include "nimby/algorithms/decision/project.hpp"
#include "nimby/lib/geometry/patch.hpp"
#include "nimby/lib/model/generators.hpp"
#include "nimby/lib/support/random.hpp"
#include "nimby/lib/text/measure_words.hpp"
#include "nimby/tests/support/oracle.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

/// The segments rise, their sites have the stated criteria, and an end is open just where it is dominated.
void check_shape(const Instance& instance, const SmallCase& problem, const Segments& segments) {
    for (std::size_t k = 0; k < segments.size(); ++k) {
        const FrontierSegment& segment = segments[k];
        for (const double share : {0.0, 0.3, 1.0}) {
            const RatedSite site = segment.at_share(share);
            BOOST_TEST(is_feasible(problem, site.location));
            BOOST_TEST(is_near(least_distance(instance, site.location), site.least, 1e-10));
            BOOST_TEST(is_near(total_distance(instance, site.location), site.total, 1e-10));
        }
        const auto is_dominated = [&](const RatedSite& site) {
            return std::ranges::any_of(segments, [&](const auto& other) {
                return dominates(other.from, site, 1e-8) || dominates(other.to, site, 1e-8);
            });
        };
        BOOST_TEST(
            (is_dominated(segment.from) == segment.from_open && is_dominated(segment.to) == segment.to_open),
            "segment " << k);
        BOOST_TEST(!is_dominated(segment.at_share(0.5)));
        if (k > 0) BOOST_TEST(segment.from.least >= segments[k - 1].to.least - 1e-10);
    }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(frontier_test)

BOOST_AUTO_TEST_CASE(exact_frontiers_agree_with_brute_force) {
    for (std::uint64_t seed = 0; seed < case_count(250); ++seed) {
        const SmallCase problem = SmallCase::from_seed(seed);
        const Metric metric = seed % 4 < 2 ? Metric::l1 : Metric::linf;
        const Instance instance = problem.instance(metric);
        const double top = optimum(problem, metric, Objective::maximin);
        for (const char* method : {"sieve", "cells"}) {
            BOOST_TEST_CONTEXT(method << ' ' << name_of(metric) << problem.describe()) {
                const Frontier frontier = find_frontier(registry(), instance, {method});
                BOOST_TEST((frontier.status == Status::optimal));
                BOOST_TEST_REQUIRE(is_near(ideal_of(frontier.segments).least, top));
                check_shape(instance, problem, frontier.segments);
                for (int step = 0; step <= 8; ++step) {
                    const Rational level = Rational(static_cast<int>(top * 7 * step / 8 * (1 - 1e-12))) / 7;
                    BOOST_TEST(is_near(cheapest_at(frontier.segments, level.get_d() - 1e-12).value().total,
                                       least_cost_at(problem, metric, level).value().get_d(), 1e-9));
                }
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(every_method_keeps_its_promise_and_the_squares_hold_the_frontier) {
    for (std::uint64_t seed = 0; seed < case_count(36); ++seed) {
        const SmallCase problem = SmallCase::from_seed(seed);
        const CompareRequest request{.settings = {{"next", seed % 2 == 0 ? "highest-bound" : "lowest-cost"},
                                                  {"subproblems", seed % 5 < 2 ? "mip" : "sieve"},
                                                  {"samples", "8"},
                                                  {"beta", "1.3"},
                                                  {"side", "1"},
                                                  {"tolerance", "0.01"}}};
        const Instance instance =
            problem.instance(static_cast<Metric>(seed % 3), 1, seed % 7 == 0 ? Point{470000, 5118000} : Point{});
        for (const auto& entrant : compare_frontiers(registry(), instance, request)) {
            BOOST_TEST(entrant.fault.empty(),
                       entrant.method << ' ' << seed << ": " << entrant.fault << problem.describe());
            BOOST_TEST(!stopped_early(entrant.result.value().status), entrant.method << ' ' << seed);
        }
    }
}

BOOST_AUTO_TEST_CASE(sieve_agrees_with_cells_on_larger_instances) {
    for (std::uint64_t seed = 0; seed < case_count(12); ++seed) {
        const Settings weights{{"weights", std::array{"none", "narrow", "wide"}.at(seed % 3)},
                               {"service-weights", seed % 2 == 0 ? "none" : "narrow"}};
        const Instance instance(
            generate(std::array{"uniform", "clustered", "lattice", "clustered"}.at(seed % 4), 180, seed, weights),
            seed % 5 == 0 ? Metric::linf : Metric::l1, RegionDescription::hull());
        for (const auto& entrant : compare_frontiers(registry(), instance, {.methods = {"sieve", "cells"}})) {
            BOOST_TEST(entrant.fault.empty(), seed << ": " << entrant.fault);
            BOOST_TEST(is_near(entrant.result.value().hypervolume, 1, 1e-8));
        }
    }
}

BOOST_AUTO_TEST_CASE(no_sampled_site_beats_the_euclidean_frontier_by_more_than_its_gap) {
    for (std::uint64_t seed = 0; seed < case_count(20); ++seed) {
        const SmallCase problem = SmallCase::from_seed(seed);
        const Instance instance = problem.instance(Metric::l2);
        const Frontier frontier = find_frontier(registry(), instance, {"sieve", {{"tolerance", "0.005"}}});
        Random random(seed);
        for (const Point site : Patch(instance.region().pieces()).sample(500, random)) {
            const auto rival = cheapest_at(frontier.segments,
                                           least_distance(instance, site) - 0.005 * frontier.bound.least - 1e-12);
            if (!rival || rival->total > total_distance(instance, site) * 1.005 + 1e-9)
                BOOST_ERROR(Json(site).dump() << problem.describe());
        }
    }
}

BOOST_AUTO_TEST_CASE(skriver_and_andersens_pair_keeps_the_least_nuisance) {
    const Instance instance = load_instance("jutland", {.metric = Metric::l2}).instance;
    const Frontier frontier = find_frontier(registry(), instance, {"bsss", {{"pair", "nuisance"}}});
    const Result quietest = solve(registry(), instance, {Objective::nuisance});
    BOOST_TEST(std::ranges::any_of(
        frontier.squares, [&](const KeptSquare& square) { return square.box.contains(quietest.location); }));
    BOOST_TEST(is_near(-frontier.segments.back().to.least,
                       evaluate(instance, Objective::nuisance, frontier.segments.back().to.location)));
}

BOOST_AUTO_TEST_CASE(projections_by_scan_and_by_mip_agree) {
    for (std::uint64_t seed = 0; seed < case_count(80); ++seed) {
        const SmallCase problem = SmallCase::from_seed(seed);
        const Instance instance = problem.instance(seed % 3 == 0 ? Metric::linf : Metric::l1, 1, {-30, -7});
        Random random(seed);
        ProjectRequest request{{1.0 * random.integer(0, 3) * random.integer(-2, 9),
                                1.0 * random.integer(0, 3) * random.integer(0, 60)},
                               Importance::of(random.integer(0, 3), random.integer(1, 3))};
        if (seed % 4 == 0) request.rho = 1e-3;
        const ProjectResult scanned = project(registry(), instance, request);
        request.method = "mip";
        const ProjectResult solved = project(registry(), instance, request);
        request.method = "relaxed";
        const ProjectResult relaxed = project(registry(), instance, request);
        const auto objective = [&](const RatedSite& site) {
            return scanned.aspiration.deviation(site) + request.rho.value_or(0) * (site.total - site.least);
        };
        BOOST_TEST_CONTEXT(seed << problem.describe()) {
            BOOST_TEST((solved.status == Status::optimal && relaxed.status == Status::optimal));
            BOOST_TEST(is_near(objective(solved.site), objective(scanned.site), 1e-7));
            BOOST_TEST(!dominates(scanned.site, solved.site, 1e-6));
            BOOST_TEST(objective(relaxed.site) <= objective(scanned.site) + 1e-7);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_stopped_search_still_has_sites_and_true_bounds) {
    for (const FrontierMethod& method : registry().frontier_methods) {
        Problem instance(Instance(generate("uniform", 200), method.scope.metrics.front()));
        if (method.name == "brimberg-juel-trajectory")
            instance = with_words(instance, {.criteria = "nuisance,minsum"});
        const Outcome ideal = ideal_of(find_frontier(registry(), instance).segments);
        const Frontier frontier = find_frontier(registry(), instance, {method.name, {}, {.time_limit = 0}});
        BOOST_TEST((frontier.status == Status::time_limit && !frontier.segments.empty()), method.name);
        BOOST_TEST((frontier.bound.least >= ideal.least && frontier.bound.total <= ideal.total * (1 + 1e-12)),
                   method.name);
    }
}

BOOST_AUTO_TEST_CASE(hypervolume_is_the_area_under_the_steps_and_slopes) {
    const Segments segments{{{{1, 2}}, {{3, 4}}}, {{{5, 7}}, {{5, 7}}}};
    BOOST_TEST(hypervolume(segments, {0, 10}) == 8 + 14 + 6);
    BOOST_TEST(hypervolume(segments, {0, 3}) == 1.5);
}

BOOST_AUTO_TEST_SUITE_END()
