// What people read: the knees of a curve, and plain figures.
#include "nimby/lib/model/knees.hpp"
#include "nimby/lib/support/random.hpp"
#include "nimby/lib/text/markup.hpp"
#include "nimby/lib/text/plain_figures.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

FrontierSegment segment(Outcome from, Outcome to) {
    return {{from, {from.least, 0}}, {to, {to.least, 0}}};
}

std::vector<double> knee_levels(const Segments& segments) {
    std::vector<double> levels;
    for (const RatedSite& knee : knees_of(segments)) levels.push_back(knee.least);
    return levels;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(figures_test)

BOOST_AUTO_TEST_CASE(the_last_site_before_each_jump_is_a_knee) {
    Segments segments{segment({0, 100}, {30, 101}), segment({30, 158}, {31, 159}), segment({31, 159}, {90, 165}),
                      segment({90, 190}, {100, 200})};
    segments[1].from_open = segments[3].from_open = true;
    BOOST_TEST(knee_levels(segments) == (std::vector<double>{30, 90}));
}

BOOST_AUTO_TEST_CASE(a_straight_or_concave_curve_has_no_knee) {
    BOOST_TEST(knees_of({}).empty());
    BOOST_TEST(knees_of({segment({5, 5}, {5, 5})}).empty());
    BOOST_TEST(knees_of({segment({0, 0}, {1, 2}), segment({1, 2}, {3, 6})}).empty());
    BOOST_TEST(knees_of({segment({0, 0}, {1, 8}), segment({1, 8}, {3, 10}), segment({3, 10}, {9, 11})}).empty());
}

BOOST_AUTO_TEST_CASE(knees_are_few_and_do_not_depend_on_the_units) {
    for (std::uint64_t seed = 0; seed < case_count(200); ++seed) {
        Random random(seed);
        Segments plain;
        Segments scaled;
        Outcome at;
        for (int k = 0; k < 30; ++k) {
            at = {at.least + std::pow(random.uniform(), 4), at.total + std::pow(random.uniform(), 8)};
            plain.push_back(segment(at, at));
            scaled.push_back(segment({at.least, 0x1p30 * at.total}, {at.least, 0x1p30 * at.total}));
        }
        const std::vector<double> levels = knee_levels(plain);
        BOOST_TEST((!levels.empty() && levels.size() <= most_knees));
        BOOST_TEST((std::ranges::adjacent_find(levels, std::greater_equal()) == levels.end()));
        BOOST_TEST(levels == knee_levels(scaled));
    }
}

BOOST_AUTO_TEST_CASE(numbers_have_sensible_digits) {
    for (const auto& [value, text] : std::vector<std::pair<double, std::string>>{{0, "0"},
                                                                                 {0.042137, "0.0421"},
                                                                                 {22.377, "22.4"},
                                                                                 {999.6, "1,000"},
                                                                                 {-167248.2, "-167,248"},
                                                                                 {999'700, "1 million"},
                                                                                 {35'963'607'921, "36 billion"},
                                                                                 {infinity, "infinite"}})
        BOOST_TEST(plain_number(value) == text);
}

BOOST_AUTO_TEST_CASE(the_nearest_town_is_so_whatever_the_weights) {
    const Instance instance =
        instance_of("name,x,y,weight,service_weight\nNear,0,0,50,30\nFar,10,0,1,10\n", "0,0,10,0", Metric::l2);
    const std::array site{Point{2, 0}};
    BOOST_TEST(nearest_places(instance, site[0], 1).at(0).name == "Far");
    BOOST_TEST(plain_sentence(instance, site, 30 * 2 + 10 * 8) ==
               "The site is 2 from Near, the nearest town, and the mean haul is 3.5.");
}

BOOST_AUTO_TEST_CASE(a_shell_gets_each_word_back) {
    BOOST_TEST(escape_shell("roads.shp=200m") == "roads.shp=200m");
    BOOST_TEST(escape_shell("") == "''");
    BOOST_TEST(escape_shell("it's $(x)") == R"('it'\''s $(x)')");
}

BOOST_AUTO_TEST_SUITE_END()
