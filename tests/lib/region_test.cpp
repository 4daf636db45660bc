#include "nimby/lib/geometry/exact_region.hpp"
#include "nimby/lib/geometry/predicates.hpp"
#include "nimby/lib/model/generators.hpp"
#include "nimby/lib/support/random.hpp"
#include "nimby/tests/support/oracle.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

Region region_of(const std::string& text, const std::vector<std::string>& forbid = {}) {
    return instance_of("x,y\n0,0\n", text, Metric::l1, forbid).region();
}

double ring_area(const Region& region) {
    double total = 0;
    for (const auto& ring : region.rings()) total += area(ring);
    return total;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(region_test)

BOOST_AUTO_TEST_CASE(pieces_and_rings_enclose_the_same_known_area) {
    const std::vector<std::tuple<std::string, std::vector<std::string>, double>> cases{
        {"0,0,4,3", {}, 12},
        {"x >= 0; y>=0\n3x + 4*y <= 12 # the long side", {}, 6},
        {"polygon z ((0 0 1, 0 4 1, 4 4 1, 4 0 1, 0 0 1), (1 1 1, 2 1 1, 2 2 1))", {}, 15.5},
        {"POLYGON((0 0,4 0,4 4,0 4,0 0),(0 2,2 1,2 3,0 2))", {}, 14},
        {"MULTIPOLYGON(((0 0,2 0,2 2,0 2,0 0)),((1 1,3 1,3 3,1 3,1 1)))", {}, 7},
        {"MULTIPOLYGON(((0 0,2 0,2 2,0 2,0 0)),((2 0,4 0,4 2,2 2,2 0)))", {}, 8},
        {"0,0,4,4", {"-1,-1,2,2", "1,1,3,3"}, 9},
        {"0,0,4,4", {"POLYGON((-1 -1,5 -1,5 5,-1 5),(1 1,2 1,2 2,1 2))"}, 1},
    };
    for (const auto& [text, forbid, expected] : cases) {
        BOOST_TEST(is_near(region_of(text, forbid).area(), expected), text);
        BOOST_TEST(is_near(ring_area(region_of(text, forbid)), expected), text);
    }
}

BOOST_AUTO_TEST_CASE(a_convex_region_is_one_piece) {
    for (const char* text : {"1,1,1,1", "0,1,5,1", "POINT(3 4)", "LINESTRING(0 0,3 4)", "x=1; y>=0; y<=2",
                             "POLYGON((0 0,1 1,2 2,0 0))"}) {
        BOOST_TEST(region_of(text).is_convex(), text);
    }
    BOOST_TEST(region_of("0,0,4,4", {"2,-1,9,9"}).is_convex());
}

BOOST_AUTO_TEST_CASE(forbidding_cuts_lines_and_keeps_borders) {
    BOOST_TEST(region_of("LINESTRING(0 0,10 0)", {"2,-1,5,1"}).closest_point({3, 0}).x == 2);
    BOOST_TEST(region_of("LINESTRING(0 0,10 0)", {"2,0,5,1"}).closest_point({3, 0}).x == 3);
    BOOST_TEST(region_of("MULTIPOINT(1 1,3 3)", {"0,0,2,2"}).pieces().size() == 1U);
    // (0.1, 0.3) is on the slanted edge as typed, but not in doubles.
    const Region region = region_of("POLYGON((0 0,1 0,1 3))", {"POLYGON((0.1 0.3,0.7 0.3,0.7 2.1))"});
    BOOST_TEST(distance(Metric::l2, region.closest_point({0.4, 1.2}), {0.4, 1.2}) > 0.25);
}

BOOST_AUTO_TEST_CASE(faults_are_named) {
    const std::vector<std::pair<std::string, std::string>> faults{
        {"POLYGON((0 0,2 2,2 0,0 2,0 0))", "crosses itself at (1, 1)"},
        {"POLYGON((0 0,1 1,2 2,2 0,1 1,0 2,0 0))", "crosses itself"},
        {"POLYGON((0 0,4 0,4 4,0 4,0 0,4 0,4 4,0 4,0 0))", "crosses itself"},
        {"POLYGON((0 0,4 0,4 4),(5 5,6 5,6 6))", "lies outside it"},
        {"POLYGON EMPTY", "empty"},
        {"3,0,1,1", "empty"},
        {"x>=1; x<=0", "empty"},
        {"x>=0; y>=0", "unbounded"},
        {"x+x<=1", "the inequality 'x+x<=1'"},
        {"POLYGON((0 0,1,1 1))", "a vertex has 1 number"},
        {"POLYGON((0 0,1 0,1 1)", "expected ')'"},
        {"POINT(nan 1)", "not a finite number"},
        {"0,0,1e20,1", "past the limits"},
        {"0,0,1", "is not a region"},
        {"lake.wkt", "is no file"},
    };
    for (const auto& fault : faults) BOOST_TEST(mentions(refusal([&] { region_of(fault.first); }), fault.second));
    BOOST_TEST(mentions(refusal([] { region_of("0,0,1,1", {"0,0,1,1"}); }), "all of it is forbidden"));
}

BOOST_AUTO_TEST_CASE(pieces_hold_exactly_the_feasible_sites) {
    Random random(1);
    for (std::uint64_t seed = 0; seed < case_count(200); ++seed) {
        const SmallCase problem = SmallCase::from_seed(seed);
        const Region region = problem.instance(Metric::l1).region();
        for (int trial = 0; trial < 30; ++trial) {
            const Point site{random.integer(0, 40) / 2.0, random.integer(0, 40) / 2.0};
            BOOST_TEST((distance(Metric::l2, region.closest_point(site), site) < 1e-12) ==
                       is_feasible(problem, site));
        }
    }
}

BOOST_AUTO_TEST_CASE(the_filtered_hull_is_the_hull_of_all_points) {
    for (const char* kind : {"uniform", "clustered", "lattice"}) {
        const Instance instance(generate(kind, 20'000), Metric::l2, RegionDescription::hull());
        std::vector<Point> points;
        for (std::size_t i = 0; i < instance.size(); ++i) points.push_back(instance.location(i));
        BOOST_TEST((instance.region().pieces().at(0) == convex_hull(points)));
    }
}

BOOST_AUTO_TEST_CASE(orientation_is_exact_where_doubles_are_not) {
    BOOST_TEST(orientation({0.5, 0.5 + 0x1p-53}, {12, 12}, {24, 24}) == 1);
    BOOST_TEST(orientation({0.5, 0.5}, {12, 12}, {24, 24}) == 0);
    BOOST_TEST(rounded(Rational("100000000000000000001/1000000000000000000000")) == 0.1);
    BOOST_TEST(exact(Decimal::parse("-1.25e-3")).get_str() == "-1/800");
}

BOOST_AUTO_TEST_SUITE_END()
