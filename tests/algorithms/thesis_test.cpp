// That the thesis's methods and the published ones do what their sources say, and not only reach the right answer.
#include <numbers>

#include "nimby/algorithms/comparison/bound_table.hpp"
#include "nimby/algorithms/comparison/compare.hpp"
#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/algorithms/planar/samples.hpp"
#include "nimby/algorithms/verify/check_result.hpp"
#include "nimby/lib/model/generators.hpp"
#include "nimby/tests/support/oracle.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

Instance uniform(std::size_t points, std::uint64_t seed = 1, Metric metric = Metric::l1) {
    return Instance(generate("uniform", points, seed), metric, generator_region("uniform"));
}

Result solved(const Instance& instance, const std::string& method, const Settings& settings = {},
              Objective objective = Objective::maximin) {
    return solve(registry(), instance, {objective, method, settings});
}

/// A regular polygon of radius 50 about the origin.
Region polygon(int sides) {
    ConvexCell cell;
    for (int k = 0; k < sides; ++k) {
        const double angle = 2 * std::numbers::pi * k / sides;
        cell.push_back({50 * std::cos(angle), 50 * std::sin(angle)});
    }
    return Region::from_pieces({cell});
}

}  // namespace

BOOST_AUTO_TEST_SUITE(thesis_test)

BOOST_AUTO_TEST_CASE(a_lattice_has_its_edges_and_only_feasible_sites) {
    const std::vector<Point> square = lattice_sites(Patch(Box{{0, 0}, {20, 10}}), 100);
    BOOST_TEST(square.size() == 121U);
    BOOST_TEST((square[1] == Point{0, 1} && square[11] == Point{2, 0} && square.back() == Point{20, 10}));
    // The two triangles share the sites on the diagonal, and with one of them 11 + 10 + ... + 1 are left.
    const ConvexCell lower{{0, 0}, {10, 0}, {10, 10}};
    const ConvexCell upper{{0, 0}, {10, 10}, {0, 10}};
    BOOST_TEST(lattice_sites(Patch({lower, upper}), 100).size() == 121U);
    BOOST_TEST(lattice_sites(Patch(std::vector(1, lower)), 100).size() == 66U);
    BOOST_TEST(lattice_sites(Patch(Box{{3, 0}, {3, 5}}), 100).size() == 11U);
    const ConvexCell diamond{{1, 0}, {2, 1}, {1, 2}, {0, 1}};
    BOOST_TEST((lattice_sites(Patch(std::vector(1, diamond)), 1) == diamond));
}

BOOST_AUTO_TEST_CASE(only_random_samples_depend_on_the_seed) {
    const auto bound = [](const std::string& sampling, std::uint64_t seed) {
        return tabulate_bounds(registry(), uniform(200),
                               {0, {"samples"}, {{"sampling", sampling}}, {.seed = seed}})
            .rows[0]
            .bounds[0];
    };
    BOOST_TEST(bound("lattice", 1) == bound("lattice", 2));
    BOOST_TEST(bound("random", 1) != bound("random", 2));
}

BOOST_AUTO_TEST_CASE(the_vertex_bounds_use_every_vertex_of_a_polygon) {
    for (const int sides : {16, 17, 40, 1000}) {
        const auto bounds_for = [&](const std::vector<DemandPoint>& points) {
            const Instance instance = Instance::of(points, Metric::l2, polygon(sides));
            return tabulate_bounds(registry(), instance,
                                   {0, {"drezner-wesolowsky", "lagrangian", "white", "sayin"}})
                .rows[0];
        };
        for (const double bound : bounds_for({{{0, 0}}}).bounds) BOOST_TEST(is_near(bound, 50));

        // With two points a mix is one number, so a fine scan of it is an independent answer.
        const std::vector<DemandPoint> two{{{-31, 7}, 1}, {{12, -20}, 1.2}};
        const ConvexCell vertices = polygon(sides).pieces()[0];
        double scanned = infinity;
        for (int step = 0; step <= 2000; ++step) {
            double greatest = 0;
            for (const Point vertex : vertices) {
                greatest = std::max(greatest,
                                    std::lerp(distance(Metric::l2, vertex, two[0].location),
                                              1.2 * distance(Metric::l2, vertex, two[1].location), step / 2000.0));
            }
            scanned = std::min(scanned, greatest);
        }
        const auto [box, optimum, bounds] = bounds_for(two);
        BOOST_TEST((bounds[0] > bounds[1] && bounds[1] >= bounds[2] - 1e-9 && bounds[2] >= optimum - 1e-9));
        BOOST_TEST((bounds[2] <= scanned + 1e-9 && bounds[2] > scanned - 0.02));
        BOOST_TEST(is_near(bounds[2], bounds[3], 1e-8));
    }
}

BOOST_AUTO_TEST_CASE(the_inside_mips_take_the_preset_and_are_counted) {
    const Instance instance = uniform(160);
    for (const std::string method : {"cut-and-prune", "gbsss"}) {
        const auto counters_with = [&](Settings settings) {
            settings["bound"] = "inside-points,drezner-wesolowsky";
            return solved(instance, method, settings).counters;
        };
        const Counters usual = counters_with({});
        BOOST_TEST(usual.at("inside_mips") >= 4);
        BOOST_TEST((usual.at("mips") >= usual.at("inside_mips") && usual.at("nodes") >= usual.at("inside_nodes")));
        BOOST_TEST(usual.at("inside_nodes") == counters_with({{"preset", "combination3"}}).at("inside_nodes"));
        BOOST_TEST(usual.at("inside_nodes") != counters_with({{"preset", "default"}}).at("inside_nodes"));
    }
    BOOST_TEST(!solved(instance, "cut-and-prune", {{"inside-limit", "5"}}).counters.contains("inside_mips"));
}

BOOST_AUTO_TEST_CASE(cut_and_prune_prunes_between_its_levels) {
    const Instance instance(generate("clustered", 400), Metric::l1, generator_region("clustered"));
    std::vector<BoxEvent> events;
    const Result result = solve(registry(), instance,
                                {.method = "cut-and-prune",
                                 .settings = {{"points-per-square", "4"}},
                                 .run = {.on_box = [&](const BoxEvent& event) { events.push_back(event); }}});
    BOOST_TEST(is_near(result.value, solved(instance, "sieve").value));
    BOOST_TEST(result.counters.at("area_pruned") > 0.7);
    // Some square was pruned although it held enough points to be divided again.
    const auto is_crowded_and_pruned = [&](const BoxEvent& event) {
        const auto is_inside = [&](const DemandPoint& point) { return event.box.contains(point.location); };
        return event.fate == BoxFate::pruned && std::ranges::count_if(instance.protected_points(), is_inside) > 4;
    };
    BOOST_TEST(std::ranges::any_of(events, is_crowded_and_pruned));
}

BOOST_AUTO_TEST_CASE(ibsss_prunes_in_both_phases) {
    const Frontier phases = find_frontier(registry(), uniform(100), {"ibsss", {{"beta", "6.25"}}});
    BOOST_TEST(phases.counters.at("phase1_area_eliminated") > 0.2);
    BOOST_TEST(phases.counters.at("phase2_first_area_eliminated") > 0);
    BOOST_TEST(phases.counters.at("phase2_area_eliminated") > phases.counters.at("phase2_first_area_eliminated"));
    double kept = 0;
    for (const KeptSquare& square : phases.squares) kept += square.box.area();
    BOOST_TEST(kept < 3000);
    BOOST_TEST(is_near(kept, 10'000 * (1 - phases.counters.at("area_pruned"))));
}

BOOST_AUTO_TEST_CASE(pruning_on_ties_loses_sites_but_no_efficient_values) {
    double pruned_on_ties = 0;
    for (std::uint64_t seed = 0; seed < case_count(40); ++seed) {
        const Instance instance = SmallCase::from_seed(seed).instance(Metric::l1);
        const Frontier phases = find_frontier(registry(), instance, {"ibsss", {{"ties", "prune"}}});
        pruned_on_ties += phases.counters.contains("pruned_on_ties") ? 1 : 0;
        const Frontier exact = find_frontier(registry(), instance);
        BOOST_TEST(fault_in(instance, phases, exact) == "", seed);
    }
    BOOST_TEST(pruned_on_ties > 0);
}

BOOST_AUTO_TEST_CASE(given_sites_are_the_first_incumbents_wherever_the_region_lies) {
    const Instance instance = load_instance("example-4.1").instance.moved({500'000, 6'000'000});
    const auto phases_with = [&](const Settings& settings) {
        return find_frontier(registry(), instance, {"ibsss", settings});
    };
    const Frontier phases = phases_with({{"samples", "0"}, {"sites", "500040,6000056"}});
    BOOST_TEST((phases.segments.size() == 1 && Outcome(phases.segments[0].to) == Outcome{46, 402}));
    BOOST_TEST(instance.region().bounds().contains(phases.phase1_squares.at(0).box));
    BOOST_TEST(mentions(refusal([&] { phases_with({{"sites", "40,56"}}); }), "not in the feasible region"));
    BOOST_TEST(mentions(refusal([&] { phases_with({{"sites", "500040"}}); }), "X,Y"));
    BOOST_TEST(mentions(refusal([&] { phases_with({{"samples", "0"}}); }), "sites"));
}

BOOST_AUTO_TEST_CASE(the_methods_of_bisectors_agree_with_sieve_and_solve_no_program) {
    for (std::uint64_t seed = 1; seed <= case_count(60); ++seed) {
        const std::string kind = std::array{"uniform", "clustered", "lattice"}.at(seed % 3);
        const bool is_weighted = seed % 4 == 0;
        // Well inside the points' square, the optimum is seldom on the boundary.
        const Region region = seed % 2 == 0 ? Region::from_pieces({cell_of({{20, 25}, {70, 80}})})
                                            : Region::from_pieces({{{20, 20}, {80, 30}, {60, 85}}});
        const Instance instance =
            Instance(generate(kind, 100, seed, {{"weights", is_weighted ? "narrow" : "none"}}),
                     seed % 5 == 0 ? Metric::linf : Metric::l1)
                .with_region(region);
        const double best = solved(instance, "sieve").value;
        BOOST_TEST(is_near(solved(instance, "pairs").value, best), seed);
        if (!is_weighted) BOOST_TEST(is_near(solved(instance, "appa-giannikos").value, best), seed);
    }
    const Counters counters = solved(uniform(200), "appa-giannikos").counters;
    BOOST_TEST(counters.at("cells_eliminated") > 0.6 * counters.at("cells"));
    BOOST_TEST(!counters.contains("lps"));
}

BOOST_AUTO_TEST_CASE(without_our_additions_the_box_methods_reach_the_same_value_with_more_work) {
    const Instance instance = uniform(60, 1, Metric::l2);
    std::size_t fewest_points = SIZE_MAX;
    Registry watching = default_registry();
    watching.bounds.add({"watcher", "", "", [&](const BoundQuery& query) {
                             fewest_points = std::min(fewest_points, query.points.size());
                             return infinity;
                         }});
    for (const std::string method : {"gbsss", "bsss"}) {
        for (const std::string filter : {"off", "on"}) {
            fewest_points = SIZE_MAX;
            const Result result = solve(
                watching, instance,
                {.method = method, .settings = {{"filter", filter}, {"bound", "drezner-wesolowsky,watcher"}}});
            BOOST_TEST(is_near(result.value, solved(instance, "sieve").value, 1.001e-4));
            BOOST_TEST((fewest_points == 60) == (filter == "off"));
        }
    }
    for (const Objective objective : {Objective::minsum, Objective::maxisum, Objective::minimax}) {
        Settings settings{{"tolerance", "1e-3"}, {"near", "0"}};
        const Result ours = solved(instance, "gbsss", settings, objective);
        settings["convex-bounds"] = "off";
        const Result published = solved(instance, "gbsss", settings, objective);
        BOOST_TEST(fault_in(instance, published, {}) == "");
        BOOST_TEST(is_near(published.value, solved(instance, "sieve", {}, objective).value, 1.001e-3));
        BOOST_TEST(published.counters.at("boxes") >=
                   ours.counters.at("boxes") * (objective == Objective::minsum ? 5 : 1));
    }
}

BOOST_AUTO_TEST_CASE(bsss_stops_at_a_given_side_with_a_true_bound) {
    const Instance instance = uniform(60);
    double least_side = infinity;
    const Result result = solve(
        registry(), instance,
        {.method = "bsss", .settings = {{"side", "2"}}, .run = {.on_box = [&](const BoxEvent& event) {
                                                            least_side = std::min(least_side, event.box.width());
                                                        }}});
    const double best = solved(instance, "sieve").value;
    BOOST_TEST(least_side == 100.0 / 64);
    BOOST_TEST((result.status == Status::feasible));
    BOOST_TEST(
        (result.value < best && best <= result.bound && result.bound <= result.value + least_side * (1 + 1e-12)));
}

BOOST_AUTO_TEST_CASE(the_gradient_test_is_valid_and_tighter_than_the_distances) {
    for (const Metric metric : {Metric::l1, Metric::l2, Metric::linf}) {
        const Instance instance = uniform(30, 2, metric);
        const auto squares_by = [&](const std::string& bound) {
            return find_frontier(registry(), instance,
                                 {"bsss", {{"cost-bound", bound}, {"side", "4"}, {"filter", "off"}}});
        };
        const Frontier tested = squares_by("gradient");
        BOOST_TEST(tested.counters.at("gradient_tests_passed") > 0);
        BOOST_TEST(tested.counters.at("gradient_tests_passed") < tested.counters.at("gradient_tests"));
        BOOST_TEST(tested.squares.size() < squares_by("distances").squares.size());
        for (const auto& [box, ideal] : tested.squares) {
            const Instance part = instance.with_region(Region::from_pieces({cell_of(box)}));
            BOOST_TEST(ideal.total <= solved(part, "sieve", {}, Objective::minsum).value * (1 + 1e-10));
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
