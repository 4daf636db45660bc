// Every registered criterion, mix, limit and pair, in every kind of distance, against a brute force and `verify`.
#include "nimby/algorithms/comparison/audit.hpp"
#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/algorithms/verify/verify.hpp"
#include "nimby/lib/model/surroundings.hpp"
#include "nimby/tests/support/criteria_case.hpp"
#include "nimby/tests/support/oracle.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

using Finding = Verdict::Finding;

const Registry& known() {
    return extended_registry();
}

/// A run that takes this long has hung.
const RunSettings patience{.time_limit = 120, .threads = 1};

bool is_own(const std::string& name) {
    return !standard_criteria().contains(name);
}

/// The result's site must be feasible and rightly rated, no sample may beat its bound, and `verify` must agree.
void check_optimum(const CriteriaCase& made, const std::string& objective, const std::string& mix,
                   const std::vector<std::string>& require) {
    const Problem problem = made.problem("", require);
    const Goal goal = goal_named(problem, known().criteria, objective, mix);
    const bool is_rough = std::ranges::any_of(problem.with_limited(goal.criteria()), [&](const Criterion& one) {
        return is_own(one.name) || (one.decays && made.decay == "bell");
    });
    const double gap = is_rough ? 1e-2 : 1e-9;
    const Result result = solve(
        known(), problem, {.settings = {{"tolerance", fmt::format("{}", gap)}}, .run = patience, .goal = goal});
    const auto score_at = [&](Point site) {
        double score = 0;
        for (const auto& [criterion, weight] : goal.shares)
            score += weight * criterion.sign() * made.value_at(criterion.name, site);
        return score;
    };
    const auto obeys = [&](Point site, double slack) {
        return std::ranges::all_of(problem.limits(), [&](const Limit& limit) {
            return limit.sign() * (made.value_at(limit.criterion.name, site) - limit.level) >=
                   -slack * std::max(std::abs(limit.level), 1.0);
        });
    };
    BOOST_TEST_REQUIRE(!stopped_early(result.status));
    const double sign = is_maximised(result.objective) ? 1 : -1;
    for (const Point site :
         made.samples(result.has_site() ? std::vector{result.location} : std::vector<Point>())) {
        if (!obeys(site, -1e-12)) continue;
        BOOST_TEST_REQUIRE(result.has_site());
        if (score_at(site) > sign * result.bound + 1e-10 * (1 + std::abs(result.bound)))
            BOOST_FAIL(fmt::format("({}, {}) beats the bound", site.x, site.y));
    }
    const RunControl control(patience);
    BOOST_TEST((verify(problem, goal, {result.location, result.value}, is_rough ? gap : 1e-5, control).finding ==
                Finding::verified));
    if (!result.has_site() || std::isinf(result.value)) return;
    BOOST_TEST(is_feasible(made.base, result.location));
    BOOST_TEST(obeys(result.location, 1e-11));
    BOOST_TEST(is_near(sign * result.value, score_at(result.location), 1e-11));
    BOOST_TEST(is_near(result.bound, result.value, 1.01 * gap));
    // The verifier must also say no, to a site that is clearly worse.
    for (const Point site : made.samples()) {
        if (!obeys(site, -1e-6) || !std::isfinite(score_at(site)) ||
            score_at(site) > sign * result.value - 0.2 * std::abs(result.value) - 1e-3)
            continue;
        BOOST_TEST(
            (verify(problem, goal, {site, sign * score_at(site)}, 1e-2, control).finding == Finding::not_optimal));
        break;
    }
}

/// A level that about half of the region meets.
std::string limit_on(const CriteriaCase& made, const std::string& name, bool is_at_least) {
    std::vector<double> values;
    for (const Point site : made.samples()) values.push_back(std::min(made.value_at(name, site), 1e6));
    std::ranges::sort(values);
    return fmt::format("{}{}={:.4g}", name, is_at_least ? '>' : '<', 1.0123 * values[values.size() / 2]);
}

void check_frontier(const CriteriaCase& made, const std::string& first, const std::string& second, double gap,
                    const std::vector<std::string>& require = {}) {
    const Problem problem = made.problem(first + ',' + second, require);
    Frontier frontier;
    try {
        frontier = find_frontier(known(), problem, {"sieve", {{"tolerance", fmt::format("{}", gap)}}, patience});
    } catch (const InputError& error) {
        BOOST_TEST(mentions(error.what(), "infinite"));
        BOOST_TEST(problem.region().bounds().longer_side() == 0);
        return;
    }
    BOOST_TEST_REQUIRE(!stopped_early(frontier.status));
    BOOST_TEST((frontier.axes.names == std::array{first, second}));
    BOOST_TEST(frontier.gap <= (frontier.segments.empty() ? infinity : gap));
    const FrontierVerdict verdict = verify(problem, frontier.segments, gap, RunControl(patience));
    BOOST_TEST((verdict.finding == Finding::verified), name_of(verdict.finding)
                                                           << ' ' << verdict.site.location.x << ' '
                                                           << verdict.site.location.y << ' ' << verdict.fault);
    if (frontier.segments.empty()) return;
    const auto outcome_at = [&](Point site) {
        return frontier.axes.outcome_of({made.value_at(first, site), made.value_at(second, site)});
    };
    const Outcome units = gap_units(problem, frontier.bound);
    const auto slack_at = [&](const Outcome& outcome) {
        return Outcome{gap * std::max(units.least, std::abs(outcome.least)) + 1e-10,
                       gap * std::max(units.total, std::abs(outcome.total)) + 1e-10};
    };
    std::vector<Point> centres;
    for (std::size_t k = 0; k < frontier.segments.size(); k += frontier.segments.size() / 50 + 1) {
        for (const double share : {0.0, 0.37, 1.0}) {
            const RatedSite site = frontier.segments[k].at_share(share);
            const Outcome truth = outcome_at(site.location);
            BOOST_TEST_REQUIRE(is_feasible(made.base, site.location));
            BOOST_TEST_REQUIRE(std::abs(truth.least - site.least) <= slack_at(site).least);
            BOOST_TEST_REQUIRE(std::abs(truth.total - site.total) <= slack_at(site).total);
        }
        if (centres.size() * frontier.segments.size() <= 5 * k)
            centres.push_back(frontier.segments[k].to.location);
    }
    for (const Point site : require.empty() ? made.samples(centres) : std::vector<Point>()) {
        const Outcome outcome = outcome_at(site);
        if (!std::isfinite(outcome.least + outcome.total)) continue;
        const auto rival = cheapest_at(frontier.segments, outcome.least - slack_at(outcome).least);
        if (!rival || rival->total > outcome.total + slack_at(outcome).total)
            BOOST_FAIL(fmt::format("({}, {}) is missed", site.x, site.y));
    }
}

/// All ordered pairs of two different names.
std::vector<std::pair<std::string, std::string>> pairs_of(const std::vector<std::string>& names) {
    std::vector<std::pair<std::string, std::string>> pairs;
    for (const std::string& first : names) {
        for (const std::string& second : names) {
            if (first != second) pairs.emplace_back(first, second);
        }
    }
    return pairs;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(criteria_test)

BOOST_AUTO_TEST_CASE(each_criterion_in_each_distance) {
    const std::vector<std::string> names = known().criteria.names();
    for (std::uint64_t seed = 0; seed < case_count(2 * CriteriaCase::distances * names.size()); ++seed) {
        CriteriaCase made = CriteriaCase::from_seed(seed);
        if (seed % 7 == 0) std::tie(made.decay, made.rate) = std::pair("bell", 0.05);
        const std::string& name = names[seed / CriteriaCase::distances % names.size()];
        BOOST_TEST_CONTEXT(seed << ' ' << name << ' ' << made.describe()) check_optimum(made, name, "", {});
    }
}

BOOST_AUTO_TEST_CASE(mixes_of_each_pair) {
    const auto pairs = pairs_of(known().criteria.names());
    for (std::uint64_t seed = 0; seed < case_count(2 * pairs.size()); ++seed) {
        const CriteriaCase made = CriteriaCase::from_seed(seed + seed / pairs.size());
        const std::string mix =
            fmt::format("{}=1,{}={}", pairs[seed % pairs.size()].first, pairs[seed % pairs.size()].second,
                        std::array{0.13, 0.9, 7.0}.at(seed % 3));
        BOOST_TEST_CONTEXT(seed << ' ' << mix << ' ' << made.describe()) check_optimum(made, "", mix, {});
    }
}

BOOST_AUTO_TEST_CASE(each_criterion_under_a_limit_on_each) {
    const std::vector<std::string> names = known().criteria.names();
    for (std::uint64_t seed = 0; seed < case_count(2 * names.size() * names.size()); ++seed) {
        const std::uint64_t round = seed / (names.size() * names.size());
        const CriteriaCase made = CriteriaCase::from_seed(seed + seed / names.size() + round);
        const std::string& name = names[seed % names.size()];
        const std::string limit = limit_on(made, names[seed / names.size() % names.size()], round % 2 == 0);
        BOOST_TEST_CONTEXT(seed << ' ' << name << ' ' << limit << ' ' << made.describe())
        check_optimum(made, name, "", {limit});
    }
}

BOOST_AUTO_TEST_CASE(each_pair_in_each_distance) {
    const auto pairs = pairs_of(standard_criteria().names());
    for (std::uint64_t seed = 0; seed < case_count(CriteriaCase::distances * pairs.size()); ++seed) {
        const CriteriaCase made = CriteriaCase::from_seed(seed);
        const auto& [first, second] = pairs[seed / CriteriaCase::distances % pairs.size()];
        BOOST_TEST_CONTEXT(seed << ' ' << first << ',' << second << ' ' << made.describe())
        check_frontier(made, first, second, seed % 10 == 0 ? 1e-5 : 1e-3);
    }
}

BOOST_AUTO_TEST_CASE(pairs_with_a_users_criterion_or_under_a_limit) {
    const auto pairs = pairs_of(known().criteria.names());
    for (std::uint64_t seed = 0; seed < case_count(pairs.size()); ++seed) {
        const CriteriaCase made = CriteriaCase::from_seed(seed + 1000);
        const auto& [first, second] = pairs[seed % pairs.size()];
        const bool is_rough = is_own(first) || is_own(second);
        const auto require =
            is_rough ? std::vector<std::string>()
                     : std::vector{limit_on(made, seed % 2 == 0 ? "maximin" : "minimax", seed % 2 == 0)};
        BOOST_TEST_CONTEXT(seed << ' ' << first << ',' << second << ' ' << join(require) << ' ' << made.describe())
        check_frontier(made, first, second, is_rough ? 3e-2 : 1e-3, require);
    }
}

BOOST_AUTO_TEST_CASE(the_audit_passes_what_is_right) {
    const AuditRequest request{.trials = case_count(300)};
    for (const auto& names : {known().criteria.names(), known().decays.names()}) {
        for (const std::string& name : names) BOOST_TEST(!audit(known(), name, "", request).counterexample, name);
    }
}

BOOST_AUTO_TEST_CASE(the_audit_allows_for_rounding_where_a_value_is_zero) {
    const Criterion imbalance{
        .name = "imbalance",
        .summary = "The first distance less the last. Its range is rounded in another way.",
        .value = [](auto distances, const auto& /*query*/) { return distances.front() - distances.back(); },
        .range =
            [](auto least, auto greatest, const auto& /*query*/) {
                if (least.size() == 1) return Interval{0, 0};
                return Interval{least.front() / 3 * 3 - greatest.back(),
                                greatest.front() / 49 * 49 - least.back()};
            }};
    BOOST_TEST(!audit(imbalance, DecayCurve()).counterexample);
}

BOOST_AUTO_TEST_CASE(the_audit_finds_each_kind_of_mistake) {
    Criterion lacks_range = known().criteria.at("spread");
    lacks_range.range = nullptr;
    Criterion never_closes = known().criteria.at("spread");
    never_closes.range = [](auto /*least*/, auto /*greatest*/, const auto& /*query*/) {
        return Interval{0, 1000};
    };
    Criterion not_concave = known().criteria.at("cubes");
    not_concave.sense = Criterion::Sense::maximise;
    for (const Criterion& wrong : {lacks_range, never_closes, not_concave})
        BOOST_TEST(audit(wrong, DecayCurve()).counterexample.has_value());

    DecayLaw not_convex = known().decays.at("bell");
    not_convex.is_convex = true;
    const DecayLaw rising{"rising", "", [](double distance, double /*rate*/) { return distance; }};
    for (const DecayLaw& wrong : {not_convex, rising}) {
        const auto found = audit(criterion_of(Objective::nuisance), DecayCurve(wrong, 0.1)).counterexample;
        BOOST_TEST_REQUIRE(found.has_value());
        BOOST_TEST(found->instance.size() == 1);
    }
}

BOOST_AUTO_TEST_SUITE_END()
