// Runs that are stopped in the middle of their search. Wherever a stop falls, the answer must hold, so the tests
// that stop by the clock pass or fail whatever the speed of the machine.
#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/algorithms/verify/check_result.hpp"
#include "nimby/lib/model/generators.hpp"
#include "nimby/lib/model/surroundings.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

/// The first is too short for most methods to finish, and the others end them at ever later stages.
constexpr std::array limits_in_seconds{0.00005, 0.0003, 0.002, 0.01, 0.04};

void check_bracket(const Problem& problem, const Result& result, double best) {
    const double sign = is_maximised(result.objective) ? 1 : -1;
    BOOST_TEST(sign * result.bound >= sign * best - 1e-6 * best);
    if (!result.has_site()) return;
    BOOST_TEST(sign * result.value <= sign * best + 1e-6 * best);
    if (result.status == Status::optimal) BOOST_TEST(is_near(result.value, best, 1e-6));
    Result claim = result;
    claim.status = Status::feasible;
    claim.bound = sign * infinity;
    BOOST_TEST(fault_in(problem, claim) == "");
}

/// No site that the stopped run gives is better than the true frontier, and its bound and any gap hold.
void check_partial(const Instance& instance, const Frontier& partial, const Frontier& whole) {
    const double tolerance = 1e-7 + whole.gap;
    const Outcome ideal = ideal_of(whole.segments);
    BOOST_TEST((partial.bound.least >= ideal.least * (1 - tolerance) &&
                partial.bound.total <= ideal.total * (1 + tolerance)));
    for (const FrontierSegment& segment : partial.segments) {
        BOOST_TEST(is_near(least_distance(instance, segment.to.location), segment.to.least, 1e-5));
        BOOST_TEST(is_near(total_distance(instance, segment.to.location), segment.to.total, 1e-5));
    }
    for (const FrontierSegment& segment : std::isfinite(partial.gap) ? whole.segments : Segments()) {
        const double gap = partial.gap + tolerance;
        const auto rival = cheapest_at(partial.segments, segment.to.least - gap * ideal.least);
        BOOST_TEST((rival && rival->total <= segment.to.total * (1 + gap)));
    }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(stopping_test)

BOOST_AUTO_TEST_CASE(a_box_method_stops_at_any_box) {
    const Instance instance(generate("clustered", 600, 3));
    const double best = solve(registry(), instance).value;
    for (const char* method : {"gbsss", "bsss", "cut-and-prune"}) {
        for (const int last : {1, 2, 4}) {
            BOOST_TEST_INFO_SCOPE(method << " at box " << last);
            std::atomic<bool> stop = false;
            int boxes = 0;
            const Result result = solve(
                registry(), instance,
                {.method = method,
                 .run = {.stop_request = &stop, .on_box = [&](const BoxEvent&) { stop = ++boxes >= last; }}});
            BOOST_TEST((result.status == Status::interrupted && result.has_site()));
            check_bracket(instance, result, best);
        }
    }
}

BOOST_AUTO_TEST_CASE(every_method_brackets_the_optimum_whenever_it_stops) {
    for (const Metric metric : {Metric::l1, Metric::l2}) {
        const Instance instance(generate("uniform", 400, 2), metric, RegionDescription::hull());
        const double best = solve(registry(), instance).value;
        for (const Method& method : registry().methods) {
            if (!method.scope.objection(instance, Objective::maximin).empty()) continue;
            for (const double limit : limits_in_seconds) {
                BOOST_TEST_INFO_SCOPE(method.name << ' ' << name_of(metric) << " after " << limit);
                check_bracket(instance,
                              solve(registry(), instance, {.method = method.name, .run = {.time_limit = limit}}),
                              best);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(so_does_the_default_in_each_kind_of_problem) {
    const std::string road = "LINESTRING (0 0.5, 0.4 0.6, 1 0.3)";
    const std::vector<std::pair<std::string, LoadOptions>> kinds{
        {"maximin", {.layers = layer_specs({"boundary"}, {road + "=0.2"}, {})}},
        {"nuisance", {.measures = {.wind = "250,0.4"}}},
        {"minsum", {.measures = {.require = {"maximin>=0.12"}}}},
        {"maximin", {.facilities = 4, .apart = Length{0.4}}},
        {"maximin", {.layers = {network_spec(road)}}}};
    for (const auto& [objective, options] : kinds) {
        const Problem problem = load_problem("dks-100", options).problem;
        const Goal goal = goal_named(problem, registry().criteria, objective);
        const double best = solve(registry(), problem, {.goal = goal}).value;
        for (const double limit : limits_in_seconds) {
            BOOST_TEST_INFO_SCOPE(objective << " after " << limit);
            check_bracket(problem, solve(registry(), problem, {.run = {.time_limit = limit}, .goal = goal}), best);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_stopped_frontier_claims_no_more_than_it_has) {
    for (const Metric metric : {Metric::l1, Metric::l2}) {
        const Instance instance(generate("uniform", 40, 2), metric);
        const Frontier whole = find_frontier(registry(), instance);
        for (const FrontierMethod& method : registry().frontier_methods) {
            if (!method.scope.objection(instance, Objective::maximin).empty()) continue;
            for (const double limit : limits_in_seconds) {
                BOOST_TEST_INFO_SCOPE(method.name << ' ' << name_of(metric) << " after " << limit);
                check_partial(
                    instance,
                    find_frontier(registry(), instance, {.method = method.name, .run = {.time_limit = limit}}),
                    whole);
            }
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
