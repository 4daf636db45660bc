// The sieve's index against a scan of all points.
#include "nimby/algorithms/sieve/point_index.hpp"

#include "nimby/lib/model/generators.hpp"
#include "nimby/lib/support/random.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

/// Calls `check(instance, index, box)` for boxes of all sizes, in and around a window that leaves some points out.
/// The outlier puts all other points into one cell, which then gets an index of its own.
template <class Check>
void for_each_query(const Check& check) {
    constexpr std::array kinds{"uniform", "clustered", "outlier", "duplicates", "line"};
    for (std::uint64_t seed = 0; seed < 5 + case_count(25); ++seed) {
        const std::string kind = kinds.at(seed % kinds.size());
        const Metric metric = std::array{Metric::l1, Metric::l2, Metric::linf}.at(seed % 3);
        const Instance instance(
            generate(kind, kind == "outlier" ? 5000 : 400, seed, {{"weights", seed % 2 == 0 ? "none" : "wide"}}),
            metric);
        const Box& bounds = instance.point_bounds();
        const sieve::PointIndex index(instance, {}, seed % 4 == 3 ? bounds.quarters()[0] : bounds, 1);
        Random random(seed);
        for (int query = 0; query < 20; ++query) {
            const auto step = [&] {
                return bounds.longer_side() * std::pow(random.uniform(), 8) *
                       Point{random.uniform(-1, 1), random.uniform(-1, 1)};
            };
            const Point corner = instance.location(random.bits() % instance.size()) + step();
            const Box box = bounding_box(std::array{corner, query % 4 == 0 ? corner : corner + step()});
            BOOST_TEST_CONTEXT("seed " << seed << ", query " << query) check(instance, index, box);
        }
    }
}

double scanned_bound(const Instance& instance, const Box& box) {
    double least = infinity;
    for (std::size_t i = 0; i < instance.size(); ++i)
        least =
            std::min(least, instance.weight(i) * farthest_distance(instance.metric(), box, instance.location(i)));
    return least;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(point_index_test)

BOOST_AUTO_TEST_CASE(the_corner_bound_is_that_of_a_scan_and_no_short_cut_is_below_it) {
    for_each_query([](const Instance& instance, const sieve::PointIndex& index, const Box& box) {
        const double bound = scanned_bound(instance, box);
        BOOST_TEST(is_near(index.corner_bound(box), bound));
        BOOST_TEST(index.rough_corner_bound(box, -1) >= bound * (1 - 1e-12));
        const double early = index.corner_bound(box, 2 * bound);
        BOOST_TEST((early >= bound * (1 - 1e-12) && early <= 2 * bound));
    });
}

BOOST_AUTO_TEST_CASE(a_range_query_finds_each_point_in_reach_once) {
    for_each_query([](const Instance& instance, const sieve::PointIndex& index, const Box& box) {
        const double reach = std::sqrt(2.0) * scanned_bound(instance, box);
        std::vector<std::uint32_t> expected;
        for (std::uint32_t i = 0; i < instance.size(); ++i) {
            if (instance.weight(i) * nearest_distance(instance.metric(), box, instance.location(i)) <= reach)
                expected.push_back(i);
        }
        sieve::PointList found;
        index.gather(box, reach, found);
        std::ranges::sort(found.id);
        BOOST_TEST_INFO("reach " << reach << ", found " << found.size() << " of " << expected.size());
        BOOST_TEST(found.id == expected, boost::test_tools::per_element());
    });
}

BOOST_AUTO_TEST_CASE(the_undominated_points_give_the_same_distance_throughout_the_box) {
    for_each_query([](const Instance& instance, const sieve::PointIndex& index, const Box& box) {
        sieve::PointList found;
        BOOST_TEST(index.gather_undominated(box, scanned_bound(instance, box), 0, SIZE_MAX, found));
        for (const Point site : {box.low, box.high, box.centre()})
            BOOST_TEST(is_near(kernels::corner_bound(instance.metric(), found.columns(), {site, site}).value,
                               scanned_bound(instance, {site, site}), 1e-9));
    });
}

BOOST_AUTO_TEST_CASE(screening_keeps_every_square_with_a_site_above_the_threshold) {
    std::size_t pruned = 0;
    for_each_query([&](const Instance& instance, const sieve::PointIndex& index, const Box& box) {
        const sieve::PointGrid& grid = index.grid();
        for (int level = 0; level <= grid.root().level; ++level) {
            const sieve::Square square = grid.square_at(level, box.low);
            const Patch patch({cell_of(grid.box_of(square))});
            const Point site = patch.box().clamp(box.low);
            const double value = scanned_bound(instance, {site, site});
            constexpr auto thorough = sieve::PointIndex::Screening::thorough;
            const auto survivor = index.screen(square, patch, infinity, value - 1e-9 * (1 + value), thorough);
            BOOST_TEST((survivor && survivor->bound >= value * (1 - 1e-12)));
            pruned +=
                index.screen(square, patch, infinity, 2 * scanned_bound(instance, patch.box()), thorough) ? 0 : 1;
        }
    });
    BOOST_TEST(pruned > 100);
}

BOOST_AUTO_TEST_SUITE_END()
