// Outliers, roads, lattices and far origins: the inputs on which whole areas tie.
#include "nimby/algorithms/comparison/compare.hpp"
#include "nimby/algorithms/decision/project.hpp"
#include "nimby/algorithms/sieve/dominance.hpp"
#include "nimby/algorithms/verify/verify.hpp"
#include "nimby/lib/geometry/box_union.hpp"
#include "nimby/lib/model/generators.hpp"
#include "nimby/lib/support/random.hpp"
#include "nimby/tests/support/oracle.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

constexpr std::array kinds{"outlier", "lattice", "hexagonal",  "line",      "diagonal",
                           "circle",  "streets", "duplicates", "clustered", "uniform"};

/// The seed picks the kind, the weights and the region, which may be a hundred times as wide as the points.
Instance structured(std::uint64_t seed, std::size_t size, Metric metric) {
    Random random(seed);
    const std::string kind = kinds.at(seed % kinds.size());
    const auto weights = [&] { return random.integer(0, 2) == 0 ? "narrow" : "none"; };
    const Settings settings{{"weights", weights()}, {"service-weights", weights()}};
    const std::array regions{generator_region(kind), RegionDescription::hull(),
                             RegionDescription::of(rectangle(Box{{-4000, -6000}, {6000, 4000}}))};
    return Instance(generate(kind, size, seed, settings), metric, regions.at(random.bits() % regions.size()));
}

/// A lattice as it would be typed: `step` tenths apart, from `origin`.
std::string typed_lattice(int columns, int rows, int step, Point origin, int missing = -1) {
    std::string table = "x,y\n";
    for (int k = 0; k < columns * rows; ++k) {
        const int row = k / columns;
        if (k != missing)
            table +=
                fmt::format("{:.1f},{:.1f}\n", origin.x + 0.1 * step * (k % columns), origin.y + 0.1 * step * row);
    }
    return table;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(structures_test)

BOOST_AUTO_TEST_CASE(hidden_points_are_nowhere_the_nearest) {
    std::size_t removed = 0;
    for (std::uint64_t seed = 0; seed < case_count(300); ++seed) {
        Random random(seed);
        const auto metric = static_cast<Metric>(seed % 3);
        const auto place = [&](double reach) {
            return Point{random.uniform(-reach, reach), random.uniform(-reach, reach)};
        };
        sieve::PointList all;
        for (std::uint32_t i = 0; i < 60; ++i) all.add({place(5), seed % 2 == 0 ? 1 : random.uniform(1, 1.5)}, i);
        Box box;
        const Point centre = place(20);
        for (int k = 0; k < 2; ++k) box.include(centre + place(6));
        sieve::PointList kept = all;
        sieve::Dominance(metric, box, 0).thin(kept);
        removed += all.size() - kept.size();
        for (const Point site : Patch(box).sample(100, random)) {
            BOOST_TEST(is_near(kernels::corner_bound(metric, kept.columns(), {site, site}).value,
                               kernels::corner_bound(metric, all.columns(), {site, site}).value));
        }
    }
    BOOST_TEST(removed > 30 * case_count(300));
}

BOOST_AUTO_TEST_CASE(the_farthest_site_passes_verification) {
    for (std::uint64_t seed = 0; seed < case_count(180); ++seed) {
        const Instance instance = structured(seed, seed % 7 == 0 ? 20'000 : 2500, static_cast<Metric>(seed % 3));
        const Result result = solve(registry(), instance);
        BOOST_TEST(name_of(verify(instance, {result.location, result.value}, 1e-7).finding) == "verified", seed);
        if (const auto& known = result.known_nearest.second; !known.empty())
            BOOST_TEST(known == nearest_points(instance, result.location, 3), seed);
    }
}

BOOST_AUTO_TEST_CASE(the_frontier_agrees_with_cells) {
    for (std::uint64_t seed = 0; seed < case_count(60); ++seed) {
        const Instance instance = structured(seed, 170, seed / 10 % 2 == 0 ? Metric::l1 : Metric::linf);
        for (const auto& entrant : compare_frontiers(registry(), instance, {.methods = {"sieve", "cells"}}))
            BOOST_TEST(entrant.fault.empty(), seed << ' ' << entrant.method << ": " << entrant.fault);
    }
}

/// At this size the crowded cells have indices of their own, and `cells` would take minutes.
BOOST_AUTO_TEST_CASE(no_sampled_site_beats_a_large_frontier) {
    for (std::uint64_t seed = 0; seed < case_count(30); ++seed) {
        const Instance instance = structured(seed, 18'000, seed / 10 % 2 == 0 ? Metric::l1 : Metric::linf);
        const Frontier frontier = find_frontier(registry(), instance);
        BOOST_TEST(fault_in(instance, frontier, frontier).empty(), seed);
        Random random(seed);
        for (int k = 0; k < 400; ++k) {
            // Near an efficient site, at any scale, since a better one is likeliest there.
            const double reach = std::pow(10, random.uniform(-5, -1)) * instance.region().bounds().longer_side();
            const Point efficient = frontier.segments[random.bits() % frontier.segments.size()]
                                        .at_share(random.uniform(0, 1))
                                        .location;
            const Point site = instance.region().closest_point(
                efficient + reach * Point{random.uniform(-1, 1), random.uniform(-1, 1)});
            const auto rival =
                cheapest_at(frontier.segments, least_distance(instance, site) - 1e-11 * frontier.bound.least);
            if (!rival || rival->total > total_distance(instance, site) * (1 + 1e-11))
                BOOST_ERROR(seed << ' ' << Json(site).dump());
        }
    }
}

BOOST_AUTO_TEST_CASE(no_frontier_changes_when_a_lattice_is_typed_far_from_the_origin) {
    const Settings quick{{"samples", "8"}, {"side", "0.05"}, {"tolerance", "0.01"}};
    for (std::uint64_t seed = 0; seed < case_count(18); ++seed) {
        Random random(seed);
        const auto metric = static_cast<Metric>(seed % 3);
        const int columns = random.integer(3, 4);
        const int rows = random.integer(3, 5);
        const int step = random.integer(1, 3);
        const double unit = seed % 2 == 0 ? 0.1 : 100;
        const Point origin{unit * random.integer(3000, 8000), unit * random.integer(10'000, 90'000)};
        const Instance near = instance_of(typed_lattice(columns, rows, step, {}), "bbox", metric);
        const Instance far = instance_of(typed_lattice(columns, rows, step, origin), "bbox", metric);
        const Frontier expected = find_frontier(registry(), near, {"sieve", {{"tolerance", "0.01"}}});
        for (const auto& entrant : compare_frontiers(registry(), far, {.settings = quick})) {
            BOOST_TEST_CONTEXT(seed << ' ' << entrant.method) {
                BOOST_TEST(entrant.fault.empty(), entrant.fault);
                const Segments& segments = entrant.result.value().segments;
                if (entrant.result->status == Status::optimal || entrant.method == "sieve")
                    BOOST_TEST(is_near(nadir_of(segments).total, nadir_of(expected.segments).total, 1e-6));
                // A site that gains only rounding in L would cost much more than the one before it.
                for (std::size_t k = 1; k < segments.size(); ++k)
                    BOOST_TEST(segments[k].to.least > segments[k - 1].to.least + 1e-8);
            }
        }
        const ProjectRequest beyond{{1, 0}, Importance::of(100, 1)};
        BOOST_TEST(is_near(project(registry(), far, beyond).site.total,
                           project(registry(), near, beyond).site.total, 1e-2));
    }
}

BOOST_AUTO_TEST_CASE(no_exact_frontier_changes_when_any_instance_is_shifted) {
    for (std::uint64_t seed = 0; seed < case_count(200); ++seed) {
        const SmallCase problem = SmallCase::from_seed(seed);
        const Metric metric = seed % 4 < 2 ? Metric::l1 : Metric::linf;
        const Segments expected = find_frontier(registry(), problem.instance(metric)).segments;
        const Instance far = problem.instance(metric, 0.1, {512'000, 6'212'000});
        for (const char* method : {"sieve", "cells"}) {
            const Segments found = find_frontier(registry(), far, {method}).segments;
            BOOST_TEST(is_near(10 * nadir_of(found).total, nadir_of(expected).total, 1e-5),
                       method << problem.describe());
            BOOST_TEST(is_near(10 * ideal_of(found).least, ideal_of(expected).least, 1e-5),
                       method << problem.describe());
        }
    }
}

BOOST_AUTO_TEST_CASE(compare_notices_a_site_that_gains_only_rounding) {
    const Instance instance = instance_of(typed_lattice(5, 5, 1, {512, 6212}));
    Frontier frontier = find_frontier(registry(), instance);
    BOOST_TEST(fault_in(instance, frontier, frontier).empty());
    const Point corner_gap{512.05, 6212.05};
    const RatedSite dominated{{frontier.segments.back().to.least + 5e-13, total_distance(instance, corner_gap)},
                              corner_gap};
    frontier.segments.push_back({dominated, dominated});
    BOOST_TEST(mentions(fault_in(instance, frontier, frontier), "is dominated"));
}

BOOST_AUTO_TEST_CASE(a_lattice_is_solved_exactly_a_block_at_a_time) {
    for (const Metric metric : {Metric::l1, Metric::linf}) {
        const auto exact_of = [&](const std::string& table, const std::string& region = "bbox") {
            return solve(registry(), instance_of(table, region, metric), {.exact = true});
        };
        const bool is_l1 = metric == Metric::l1;
        const Result whole = exact_of(typed_lattice(120, 120, 3, {512'000, 6'212'000}));
        BOOST_TEST(whole.exact.value().value == (is_l1 ? "3/10" : "3/20"));
        BOOST_TEST(whole.counters.at("near_ties") < 3000);
        BOOST_TEST(exact_of(typed_lattice(120, 120, 3, {}, 7000)).exact.value().value == "3/10");
        BOOST_TEST(exact_of(typed_lattice(80, 80, 10, {}), "POLYGON((0 0,79 0,0 79,0 0))").exact.value().value ==
                   (is_l1 ? "1" : "1/2"));
        // One column lies farther out by less than the margin of a tie.
        std::string uneven = "x,y\n";
        for (int k = 0; k < 6400; ++k)
            uneven += fmt::format("{}{},{}\n", k % 80, k % 80 >= 50 ? ".000000000001" : "", k / 80);
        BOOST_TEST(exact_of(uneven).exact.value().value ==
                   (is_l1 ? "2000000000001/2000000000000" : "1000000000001/2000000000000"));
    }
}

BOOST_AUTO_TEST_CASE(exact_ties_inside_the_region_do_not_hide_a_better_edge) {
    for (const Metric metric : {Metric::l1, Metric::linf}) {
        // Between the black fields of a chessboard L is 1, and beyond the last column a hair more.
        std::string table = "x,y\n";
        for (int k = 0; k < 41 * 41; k += 2) table += fmt::format("{},{}\n", k % 41, k / 41);
        const std::string edge = metric == Metric::l1 ? "40.0000000000001" : "41.0000000000001";
        const auto exact_in = [&](const std::string& region) {
            return solve(registry(), instance_of(table, region, metric), {.exact = true}).exact.value().value;
        };
        BOOST_TEST(exact_in("0,0,40,40") == "1");
        BOOST_TEST(exact_in("0,0," + edge + ",40") == "10000000000001/10000000000000");
    }
}

BOOST_AUTO_TEST_CASE(one_served_point_needs_few_boxes) {
    const Frontier frontier = find_frontier(registry(), instance_of("x,y\n50,50\n", "0,0,100,100", Metric::l2));
    BOOST_TEST(frontier.counters.at("nodes") < 200'000);
    for (int step = 0; step <= 700; ++step) {
        const double level = 0.1 * step;
        BOOST_TEST(cheapest_at(frontier.segments, level - 1e-3 * frontier.bound.least).value().total <=
                   level * 1.001 + 1e-12);
    }
}

BOOST_AUTO_TEST_CASE(a_nuisance_that_underflows_is_refused_with_a_better_rate) {
    const Instance instance = instance_of("x,y\n0,0\n", "0,0,10000,10000", Metric::l2);
    for (const char* method : {"gbsss", "bsss"}) {
        const auto quietest = [&](const std::string& rate) {
            return solve(registry(), instance,
                         {Objective::nuisance, method, {{"decay", "exponential"}, {"rate", rate}}});
        };
        BOOST_TEST(mentions(refusal([&] { quietest("2"); }), "try --set rate=0.000"));
        BOOST_TEST(distance(Metric::l2, quietest("0.01").location, {10'000, 10'000}) < 1);
    }
    const Settings pair{{"pair", "nuisance"}, {"decay", "exponential"}};
    BOOST_TEST(mentions(refusal([&] { find_frontier(registry(), instance, {"bsss", pair}); }), "rate"));
}

BOOST_AUTO_TEST_CASE(merged_boxes_cover_the_same_ground) {
    Random random(3);
    std::vector<Box> squares;
    const auto is_in_disc = [](Point place) { return dot(place, place) < 0.8; };
    for (std::vector<Box> pending{{{-1, -1}, {1, 1}}}; !pending.empty();) {
        const Box square = pending.back();
        pending.pop_back();
        if (square.width() > 0.2 || (square.width() > 0.01 && random.integer(0, 3) > 0)) {
            for (const Box& quarter : square.quarters()) pending.push_back(quarter);
        } else if (is_in_disc(square.centre())) {
            squares.push_back(square);
        }
    }
    const std::vector<Box> few = merged(squares);
    BOOST_TEST(20 * few.size() < squares.size());
    for (int k = 0; k < 1000; ++k) {
        const auto holds = [place = Point{random.uniform(-1, 1), random.uniform(-1, 1)}](const Box& box) {
            return box.contains(place);
        };
        BOOST_TEST(std::ranges::count_if(few, holds) == std::ranges::count_if(squares, holds));
    }
}

BOOST_AUTO_TEST_CASE(a_line_that_doubles_back_has_a_buffer) {
    for (std::uint64_t seed = 0; seed < case_count(150); ++seed) {
        Random random(seed);
        std::vector<std::string> vertices;
        for (int k = random.integer(3, 7); k > 0; --k) {
            const bool goes_back = vertices.size() >= 2 && random.integer(0, 2) == 0;
            vertices.push_back(
                goes_back ? vertices[vertices.size() - 2]
                          : fmt::format("{} {}", 50 + 2 * random.integer(0, 3), 60 + 2 * random.integer(0, 3)));
        }
        const std::string line = "LINESTRING(" + join(vertices) + ")";
        const CommandRun answer =
            run({"solve", "-", "--region", "0,0,100,100", "--forbid", line, "--buffer",
                 std::array{"0.5", "2", "20"}.at(seed % 3), "--method", "dw-cells", "--json"},
                "x,y\n5,5\n");
        BOOST_TEST_REQUIRE(answer.code == 0, line << answer.err);
        BOOST_TEST(answer.json().at("value").number() == 190);
    }
}

BOOST_AUTO_TEST_SUITE_END()
