// The vector kernels against plain loops, in each instruction set that this processor has.
#include "nimby/lib/geometry/kernels.hpp"

#include "nimby/lib/geometry/instruction_set.hpp"
#include "nimby/lib/support/random.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;
using kernels::InstructionSet;

namespace {

/// Up to 70 points, so that every length of a last, partial vector occurs. Odd seeds give whole numbers, which
/// tie.
struct Sample {
    explicit Sample(std::uint64_t seed) : random(seed), is_whole(seed % 2 == 1) {
        for (std::uint64_t i = 0; i <= seed % 70; ++i) {
            x.push_back(draw(-10, 10));
            y.push_back(draw(-10, 10));
            weight.push_back(draw(1, 3));
        }
        points = {x.data(), y.data(), seed % 3 == 0 ? nullptr : weight.data(), x.size()};
        box.low = {draw(-12, 8), draw(-12, 8)};
        box.high = box.low + Point{draw(0, 4), draw(0, 4)};
    }

    double draw(int low, int high) { return is_whole ? random.integer(low, high) : random.uniform(low, high); }

    Random random;
    bool is_whole;
    std::vector<double> x, y, weight;
    kernels::Columns points;
    Box box;
};

template <class Check>
void for_each_case(const Check& check) {
    const InstructionSet widest = kernels::instruction_set();
    for (const InstructionSet set : {InstructionSet::baseline, InstructionSet::avx2, InstructionSet::avx512}) {
        if (set > widest) continue;
        kernels::instruction_set_limit = set;
        BOOST_TEST((kernels::instruction_set() == set));
        for (std::uint64_t seed = 0; seed < 70 + case_count(350); ++seed) {
            Sample sample(seed);
            for (const Metric metric : {Metric::l1, Metric::l2, Metric::linf})
                BOOST_TEST_CONTEXT("set " << static_cast<int>(set) << ", seed " << seed << ", " << name_of(metric))
            check(sample, metric);
        }
    }
    kernels::instruction_set_limit = InstructionSet::avx512;
}

/// Which points a kernel selects.
template <class Kernel>
std::vector<bool> selection(const Sample& sample, const Kernel& kernel) {
    std::vector<std::uint32_t> indices(sample.points.size);
    indices.resize(kernel(indices.data()));
    BOOST_TEST(std::ranges::is_sorted(indices));
    std::vector<bool> chosen(sample.points.size);
    for (const std::uint32_t i : indices) chosen.at(i) = true;
    return chosen;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(kernels_test)

BOOST_AUTO_TEST_CASE(the_corner_bound_is_the_least_over_the_points) {
    for_each_case([](const Sample& sample, Metric metric) {
        std::vector<double> bounds(sample.points.size);
        for (std::size_t i = 0; i < bounds.size(); ++i) {
            for (const Point corner : sample.box.corners())
                bounds[i] = std::max(
                    bounds[i], sample.points.weight_at(i) * distance(metric, corner, sample.points.point(i)));
        }
        const kernels::Least found = kernels::corner_bound(metric, sample.points, sample.box);
        BOOST_TEST(is_near(found.value, std::ranges::min(bounds), 1e-14));
        BOOST_TEST(is_near(bounds.at(found.index), found.value, 1e-14));
        if (sample.is_whole && metric != Metric::l2)
            BOOST_TEST(found.index == static_cast<std::size_t>(std::ranges::min_element(bounds) - bounds.begin()));
    });
}

BOOST_AUTO_TEST_CASE(every_set_gives_the_same_bits) {
    std::vector<double> first;
    std::size_t calls = 0;
    for_each_case([&](const Sample& sample, Metric metric) {
        const double value = kernels::corner_bound(metric, sample.points, sample.box).value;
        if (kernels::instruction_set() == InstructionSet::baseline) first.push_back(value);
        BOOST_TEST(value == first[calls++ % first.size()]);
    });
}

BOOST_AUTO_TEST_CASE(the_near_points_are_those_within_reach) {
    for_each_case([](const Sample& sample, Metric metric) {
        constexpr double reach = 7.25;
        const auto chosen = selection(sample, [&](std::uint32_t* out) {
            return kernels::select_near(metric, sample.points, sample.box, reach, out);
        });
        for (std::size_t i = 0; i < chosen.size(); ++i) {
            const Point point = sample.points.point(i);
            BOOST_TEST(chosen[i] ==
                       (sample.points.weight_at(i) * distance(metric, sample.box.clamp(point), point) <= reach));
        }
    });
}

BOOST_AUTO_TEST_CASE(a_point_that_is_nearer_than_the_rival_anywhere_is_exposed) {
    std::size_t dropped = 0;
    for_each_case([&](const Sample& sample, Metric metric) {
        const Point rival = sample.points.point(0);
        const double weight = sample.points.weight_at(0);
        const bool is_turned = metric == Metric::linf;
        const auto chosen = selection(sample, [&](std::uint32_t* out) {
            return kernels::select_exposed(metric, sample.points, sample.box, is_turned ? turned(rival) : rival,
                                           weight, 0, out);
        });
        for (std::size_t i = 0; i < chosen.size(); ++i) {
            dropped += chosen[i] ? 0 : 1;
            double advantage = -infinity;
            for (const Point place : {sample.box.low, sample.box.high, sample.box.centre(),
                                      sample.box.clamp(sample.points.point(i))}) {
                const Point site = is_turned ? turned_back(place) : place;
                advantage = std::max(
                    advantage, weight * distance(metric, site, rival) -
                                   sample.points.weight_at(i) * distance(metric, site, sample.points.point(i)));
            }
            BOOST_TEST((chosen[i] || advantage < 1e-12));
        }
    });
    BOOST_TEST(dropped > 1000);
}

BOOST_AUTO_TEST_CASE(only_points_deep_within_the_fence_are_passed_over) {
    for_each_case([](const Sample& sample, Metric /*metric*/) {
        const std::array<Point, 4> diamond{{{8, 0}, {0, 8}, {-8, 0}, {0, -8}}};
        const auto chosen = selection(sample, [&](std::uint32_t* out) {
            return kernels::select_outside(sample.points, diamond, 1e-9, out);
        });
        for (std::size_t i = 0; i < chosen.size(); ++i)
            BOOST_TEST(chosen[i] == (std::abs(sample.x[i]) + std::abs(sample.y[i]) >= 8));
    });
}

BOOST_AUTO_TEST_CASE(the_range_notices_every_entry) {
    for_each_case([](Sample& sample, Metric /*metric*/) {
        const kernels::Range range = kernels::range_of(sample.x);
        double least_size = infinity;
        for (const double value : sample.x)
            least_size = value == 0 ? least_size : std::min(least_size, std::abs(value));
        BOOST_TEST((range.least == std::ranges::min(sample.x) && range.greatest == std::ranges::max(sample.x)));
        BOOST_TEST((range.least_nonzero_size == least_size && !range.has_nan));
        std::vector<double> damaged = sample.x;
        damaged[sample.random.bits() % damaged.size()] = NAN;
        BOOST_TEST(kernels::range_of(damaged).has_nan);
    });
}

BOOST_AUTO_TEST_CASE(a_summary_gives_back_its_point_to_the_stated_precision) {
    for_each_case([](const Sample& sample, Metric /*metric*/) {
        const kernels::Grid grid{{-8, -8}, 0.5, 7, 8};
        std::vector<std::uint32_t> cells(sample.points.size);
        std::vector<std::uint32_t> summaries(sample.points.size);
        kernels::summarise(sample.points, grid, 1, cells.data(), summaries.data());
        for (std::size_t i = 0; i < cells.size(); ++i) {
            const Point place = 0.5 * (sample.points.point(i) - grid.corner);
            const bool is_on_grid = place.x >= 0 && place.x < 7 && place.y >= 0 && place.y < 8;
            BOOST_TEST(cells[i] == (is_on_grid ? 7 * std::floor(place.y) + std::floor(place.x) : 56));
            if (!is_on_grid) continue;
            const Point stored{cell_summary::coordinate_of(summaries[i], 0, cells[i] % 7),
                               cell_summary::coordinate_of(summaries[i], 1, cells[i] / 7)};
            BOOST_TEST(distance(Metric::linf, stored, place) <= 1.0 / 128);
            const double ratio = sample.points.weight_at(i) / cell_summary::weight_of(summaries[i]);
            BOOST_TEST((ratio > 1 - 1e-7 && ratio < 1 + 1.0 / 256));
        }
    });
}

BOOST_AUTO_TEST_SUITE_END()
