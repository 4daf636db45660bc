// The lower envelope against a scan of all that was inserted.
#include "nimby/algorithms/frontier/envelope.hpp"

#include "nimby/lib/support/random.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

constexpr Envelope::Rounding tiny{1e-13, 1e-13, 1e-13};

/// Its location is its outcome, so that a site which was mixed up with another shows.
RatedSite site(double level, double cost) {
    return {{level, cost}, {level, cost}};
}

/// Segments near a rising line, in any direction. Odd seeds give whole numbers, which tie and overlap.
Segments random_segments(std::uint64_t seed) {
    Random random(seed);
    const auto draw = [&](int low, int high) {
        return seed % 2 == 1 ? random.integer(low, high) : random.uniform(low, high);
    };
    Segments segments(1 + seed % 80);
    for (auto& [from, to, from_open, to_open] : segments) {
        const double level = draw(0, 100);
        from = site(level, level + draw(0, 5));
        const double length = random.integer(0, 9) == 0 ? draw(-60, 60) : draw(-3, 3);
        to = random.integer(0, 3) == 0 ? from : site(from.least + length, from.total + length + draw(-3, 3));
    }
    return segments;
}

double scanned_cost(const Segments& segments, double level) {
    double least = infinity;
    for (const auto& [a, b, from_open, to_open] : segments) {
        if (a.least >= level) least = std::min(least, a.total);
        if (b.least >= level) least = std::min(least, b.total);
        if ((a.least < level) != (b.least < level))
            least = std::min(least, a.total + (level - a.least) / (b.least - a.least) * (b.total - a.total));
    }
    return least;
}

Envelope envelope_of(const Segments& segments) {
    Envelope envelope(tiny);
    for (const FrontierSegment& segment : segments) envelope.insert(segment.from, segment.to);
    return envelope;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(envelope_test)

BOOST_AUTO_TEST_CASE(the_least_cost_at_each_level_is_that_of_a_scan) {
    for (std::uint64_t seed = 0; seed < case_count(400); ++seed) {
        BOOST_TEST_INFO_SCOPE("seed " << seed);
        const Segments inserted = random_segments(seed);
        const Envelope envelope = envelope_of(inserted);
        const Segments efficient = envelope.segments();
        for (int step = -20; step < 230; ++step) {
            const double level = 0.7 * step + 0.013;
            const double cost = scanned_cost(inserted, level);
            if (cost == infinity) {
                BOOST_TEST((envelope.cost_at(level) == infinity && !cheapest_at(efficient, level)));
                continue;
            }
            BOOST_TEST(is_near(envelope.cost_at(level), cost, 1e-9));
            BOOST_TEST(is_near(cheapest_at(efficient, level).value().total, cost, 1e-9));
            BOOST_TEST(envelope.level_at(cost + 1e-9) >= level);
            BOOST_TEST(envelope.level_at(cost - 1e-6) < level);
            BOOST_TEST(envelope.dominates(Outcome{level, cost + 1e-6}));
            BOOST_TEST(!envelope.dominates(Outcome{level, cost - 1e-6}));
        }
        for (const FrontierSegment& segment : inserted)
            BOOST_TEST(envelope.weakly_dominates(segment.from, segment.to));
        for (const FrontierSegment& segment : efficient) {
            const RatedSite middle = segment.at_share(0.5);
            BOOST_TEST(distance(Metric::linf, middle.location, {middle.least, middle.total}) < 1e-9);
            BOOST_TEST(scanned_cost(inserted, middle.least + 1e-7) > middle.total);
        }
    }
}

BOOST_AUTO_TEST_CASE(an_end_that_is_only_approached_is_open) {
    const Segments jump = envelope_of({{site(0, 0), site(4, 1)}, {site(2, 5), site(6, 9)}}).segments();
    BOOST_TEST_REQUIRE(jump.size() == 2U);
    BOOST_TEST((!jump[0].to_open && jump[1].from_open && jump[1].from.location == Point{4, 7}));
    const Segments leap = envelope_of({{site(0, 0), site(4, 4)}, {site(9, 3), site(9, 3)}}).segments();
    BOOST_TEST_REQUIRE(leap.size() == 2U);
    BOOST_TEST((leap[0].to_open && !leap[1].from_open && leap[0].to.location == Point{3, 3}));
}

BOOST_AUTO_TEST_CASE(a_tie_keeps_the_earlier_site_and_discards_no_square) {
    Envelope envelope(tiny);
    envelope.insert({{5, 7}, {1, 1}});
    envelope.insert({{5 + 1e-14, 7}, {2, 2}});
    BOOST_TEST_REQUIRE(envelope.segments().size() == 1U);
    BOOST_TEST((envelope.segments()[0].from.location == Point{1, 1}));
    BOOST_TEST(!envelope.dominates(Outcome{5, 7}));
}

BOOST_AUTO_TEST_CASE(collinear_segments_are_joined) {
    BOOST_TEST(envelope_of({{site(2, 4), site(5, 10)}, {site(0, 0), site(2, 4)}}).segments().size() == 1U);
}

BOOST_AUTO_TEST_SUITE_END()
