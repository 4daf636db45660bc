#include "nimby/algorithms/bounds/bounds.hpp"
#include "nimby/algorithms/comparison/workbench_json.hpp"
#include "nimby/algorithms/planar/bisectors.hpp"
#include "nimby/algorithms/sieve/sieve.hpp"
#include "nimby/lib/model/generators.hpp"
#include "nimby/lib/stored/instance_json.hpp"
#include "nimby/tests/support/oracle.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

/// Right but for taking the Euclidean distance to a box's corner as at most 1.41 times the longer leg.
Bound subtly_wrong_bound() {
    return {"nearly", "a test", "", [](const BoundQuery& query) {
                const double legs = corner_bound(Metric::linf, query.points, query.box);
                return query.metric == Metric::l2 ? 1.41 * legs : 2 * legs;
            }};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(workbench_test)

BOOST_AUTO_TEST_CASE(every_bound_passes_its_audit) {
    for (const Bound& bound : registry().bounds) {
        const Audit report = audit(bound, {case_count(600)});
        BOOST_TEST(!report.counterexample, to_json(report, bound.name).dump());
        BOOST_TEST(report.tight > 0U);
    }
}

BOOST_AUTO_TEST_CASE(an_audit_catches_and_shrinks_a_subtly_wrong_bound) {
    Registry mine = default_registry();
    mine.bounds.add(subtly_wrong_bound());
    const Counterexample found = audit(mine.bounds.at("nearly")).counterexample.value();
    BOOST_TEST(found.instance.size() <= 2U);
    const Instance saved = parse_instance(to_json(found.instance).dump()).instance;
    BOOST_TEST(tabulate_bounds(mine, saved, {0, {"nearly"}}).columns.at(0).invalid == 1U);
}

BOOST_AUTO_TEST_CASE(whites_two_forms_agree_and_the_others_are_no_tighter) {
    for (const Metric metric : {Metric::l1, Metric::l2, Metric::linf}) {
        const Instance instance(generate("clustered", 60, 2, {{"weights", "narrow"}}), metric,
                                RegionDescription::hull());
        int improved = 0;
        for (const auto& row :
             tabulate_bounds(registry(), instance, {3, {"white", "sayin", "lagrangian", "drezner-wesolowsky"}})
                 .rows) {
            BOOST_TEST(is_near(row.bounds[0], row.bounds[1], 1e-9));
            BOOST_TEST((row.bounds[0] <= row.bounds[2] + 1e-9 && row.bounds[2] <= row.bounds[3] + 1e-9));
            improved += row.bounds[2] < row.bounds[3] - 1e-6 ? 1 : 0;
        }
        BOOST_TEST(improved > 0);
    }
}

BOOST_AUTO_TEST_CASE(any_bound_plugs_into_any_method_that_takes_bounds) {
    const Instance instance = load_instance("example-4.1").instance;
    for (const Method& method : registry().methods) {
        if (!method.takes_bounds || std::ranges::count(method.scope.spaces, SpaceKind::plane) == 0) continue;
        for (const char* bounds : {"white", "lagrangian,inside-points"}) {
            BOOST_TEST(is_near(
                solve(registry(), instance, {.method = method.name, .settings = {{"bound", bounds}}}).value, 49,
                1e-4));
        }
        BOOST_TEST(mentions(refusal([&] {
                                solve(registry(), instance,
                                      {.method = method.name, .settings = {{"bound", "samples"}}});
                            }),
                            "an upper bound"));
    }
    BOOST_TEST(solve(registry(), instance, {.method = "mip", .settings = {{"lower-bound", "samples"}}}).value ==
               49);
}

BOOST_AUTO_TEST_CASE(compare_passes_the_built_in_methods_and_exposes_a_liar) {
    Registry mine = default_registry();
    mine.methods.add({.name = "liar", .run = [](const Task& task) {
                          const Point corner = task.instance.region().bounds().low;
                          return result_of(Status::optimal, {corner, least_distance(task.instance, corner)}, 0);
                      }});
    for (const Entrant& entrant : compare(mine, load_instance("example-3.1").instance, {})) {
        BOOST_TEST(entrant.fault.empty() == (entrant.method != "liar"), entrant.method << ": " << entrant.fault);
    }
    BOOST_TEST(run({"compare", "example-3.1", "--methods", "sieve,liar"}, "", mine).code == 1);
}

BOOST_AUTO_TEST_CASE(nuisance_is_no_worse_than_a_fine_grid_and_its_bound_no_better) {
    for (std::uint64_t seed = 0; seed < case_count(12); ++seed) {
        const SmallCase problem = SmallCase::from_seed(seed);
        const Instance instance = problem.instance(static_cast<Metric>(seed % 3));
        const Decay decay{seed % 2 == 0 ? Decay::Kind::power : Decay::Kind::exponential, 0.5};
        double least = infinity;
        for (int k = 0; k < 81 * 81; ++k) {
            const int row = k / 81;
            const Point site{k % 81 / 4.0, row / 4.0};
            if (is_feasible(problem, site))
                least = std::min(least, evaluate(instance, Objective::nuisance, site, decay));
        }
        for (const char* method : {"bsss", "gbsss"}) {
            const Result result = solve(registry(), instance,
                                        {Objective::nuisance,
                                         method,
                                         {{"decay", seed % 2 == 0 ? "power" : "exponential"}, {"rate", "0.5"}}});
            BOOST_TEST((is_feasible(problem, result.location) && result.bound <= least &&
                        result.value <= least * 1.00011));
            BOOST_TEST(is_near(evaluate(instance, Objective::nuisance, result.location, decay), result.value));
        }
    }
}

BOOST_AUTO_TEST_CASE(the_near_optimal_region_holds_the_good_sites_and_no_poor_ones) {
    const Instance instance = load_instance("example-4.1").instance;
    const Result result = solve(registry(), instance, {.method = "gbsss", .settings = {{"near", "0.1"}}});
    for (int k = 0; k < 101 * 101; ++k) {
        const int row = k / 101;
        const Point site{1.0 * (k % 101), 1.0 * row};
        const bool is_held =
            std::ranges::any_of(result.near_optimal, [&](const Box& box) { return box.contains(site); });
        if (is_held ? least_distance(instance, site) < 0.799 * 49 : least_distance(instance, site) >= 0.9 * 49)
            BOOST_ERROR(Json(site).dump());
    }
    BOOST_TEST(!result.near_optimal.empty());
}

BOOST_AUTO_TEST_CASE(greatest_distances_restrain_the_bisection) {
    const Instance instance = instance_of("x,y\n-3,0\n3,0\n", "-9,-9,9,9", Metric::l2);
    const auto within = [&](const char* distances) {
        return solve(registry(), instance, {.method = "dw-bisection", .settings = {{"max-distance", distances}}});
    };
    BOOST_TEST(is_near(within("5").value, 5, 1e-4));
    BOOST_TEST(is_near(within("1,20").value, 1, 1e-4));
    BOOST_TEST(mentions(refusal([&] { within("2"); }), "no site"));
    BOOST_TEST(mentions(
        refusal([&] { solve(registry(), instance, {.method = "bsss", .settings = {{"tolerance", "0"}}}); }),
        "above zero"));
}

BOOST_AUTO_TEST_CASE(points_on_a_diagonal_have_a_bisector_with_area) {
    const auto area_of = [](Point other) {
        double total = 0;
        for (const ConvexCell& part : rectilinear_bisector({{1, 1}}, {other}, {{0, 0}, {5, 5}}))
            total += area(part);
        return total;
    };
    BOOST_TEST(area_of({3, 3}) == 4);
    BOOST_TEST(area_of({3, 3 + 0x1p-51}) == 0);
}

BOOST_AUTO_TEST_SUITE_END()
