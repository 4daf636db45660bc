// Several facilities, against enumeration, known optima and the verifier.
#include <bit>

#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/algorithms/several/independent_set.hpp"
#include "nimby/algorithms/verify/verify_sites.hpp"
#include "nimby/lib/model/generators.hpp"
#include "nimby/lib/model/siting.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/tests/support/layer_case.hpp"
#include "nimby/tests/support/small_case.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

constexpr std::array metrics{Metric::l1, Metric::l2, Metric::linf};

Goal goal_of(const std::string& name) {
    return Goal::of(name == "dispersion" ? dispersion_criterion() : standard_criteria().at(name));
}

/// Towns and candidates in the square from 0 to 12, with some candidates beyond it. Odd seeds are on a coarse
/// lattice, so that places repeat and distances tie.
struct Choosing {
    explicit Choosing(std::uint64_t seed) : metric(metrics.at(seed % 3)) {
        Random random(seed);
        const auto place = [&](double reach) {
            const auto draw = [&] {
                return seed % 2 == 1 ? 3.0 * random.integer(0, static_cast<int>(reach / 3))
                                     : random.uniform(0, reach);
            };
            return Point{draw(), draw()};
        };
        for (int i = random.integer(1, 14); i > 0; --i)
            towns.add({place(12), 1.0 * random.integer(1, seed % 4 < 2 ? 1 : 3), 1.0 * random.integer(0, 4)});
        for (int j = random.integer(6, 16); j > 0; --j) places.push_back(place(seed % 5 == 0 ? 15 : 12));
        count = random.integer(2, 5);
        apart = random.integer(0, 7);
        floor = random.integer(-3, 3);
    }

    [[nodiscard]] Problem problem() const {
        const Instance instance(towns, metric, RegionDescription::of(rectangle({{0, 0}, {12, 12}})));
        const Problem ruled(instance, {Layer({"spots", Features::of_points(places)})},
                            {{Rule::Kind::candidates, 0, {0}}});
        return with_words(ruled, {.require = floor > 0 ? std::vector{fmt::format("maximin>={}", floor)}
                                                       : std::vector<std::string>()})
            .with_siting(Siting{count, apart});
    }

    [[nodiscard]] double least_at(Point site) const {
        double least = infinity;
        for (std::size_t i = 0; i < towns.size(); ++i)
            least = std::min(least, towns.weight[i] * distance(metric, site, {towns.x[i], towns.y[i]}));
        return least;
    }

    /// L, W and the dispersion of every feasible choice.
    [[nodiscard]] std::vector<std::array<double, 3>> outcomes() const {
        std::vector<std::array<double, 3>> all;
        for (unsigned subset = 0; subset < 1U << places.size(); ++subset) {
            if (static_cast<std::size_t>(std::popcount(subset)) != count) continue;
            std::vector<Point> sites;
            std::array outcome{infinity, 0.0, infinity};
            bool is_feasible = true;
            for (std::size_t j = 0; j < places.size(); ++j) {
                if (((subset >> j) & 1U) == 0) continue;
                for (const Point other : sites) {
                    is_feasible =
                        is_feasible && other != places[j] && distance(Metric::l2, other, places[j]) >= apart;
                    outcome[2] = std::min(outcome[2], distance(metric, other, places[j]));
                }
                is_feasible = is_feasible && places[j].x <= 12 && places[j].y <= 12;
                outcome[0] = std::min(outcome[0], least_at(sites.emplace_back(places[j])));
            }
            for (std::size_t i = 0; i < towns.size(); ++i) {
                double nearest = infinity;
                for (const Point site : sites)
                    nearest = std::min(nearest, distance(metric, site, {towns.x[i], towns.y[i]}));
                outcome[1] += towns.service_weight[i] * nearest;
            }
            if (is_feasible && outcome[0] >= floor) all.push_back(outcome);
        }
        return all;
    }

    Metric metric;
    DemandTable towns;
    std::vector<Point> places;
    std::size_t count;
    double apart;
    double floor;
};

std::size_t greatest_independent(const several::ConflictGraph& graph, several::VertexSet open) {
    const several::Vertex v = open.first();
    if (v == several::VertexSet::none) return 0;
    std::size_t best = 0;
    (graph.neighbours(v) & open).for_each([&](several::Vertex w) {
        best = std::max(best, 1 + greatest_independent(graph, open - graph.neighbours(w)));
        open.remove(w);
    });
    return best;
}

SitesVerdict verdict_on(const Problem& problem, const Result& result, double steps = 3e8) {
    return verify(problem, result.full_goal(), SitesClaim{result.sites, result.value, result.bound}, 1e-6, steps);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(several_test)

BOOST_AUTO_TEST_CASE(an_independent_set_is_found_just_if_there_is_one) {
    for (std::uint64_t seed = 0; seed < case_count(40); ++seed) {
        Random random(seed);
        const auto size = static_cast<several::Vertex>(random.integer(5, 44));
        std::vector<Point> points(size);
        for (Point& point : points) point = {random.uniform(), random.uniform()};
        several::ConflictGraph graph(size);
        for (several::Vertex a = 0; a < size; ++a) {
            for (several::Vertex b = 0; b < a; ++b) {
                if (seed % 2 == 0 ? random.uniform() < 0.2 : distance(Metric::l2, points[a], points[b]) < 0.3)
                    graph.join(a, b);
            }
        }
        const std::size_t greatest = greatest_independent(graph, graph.all_vertices());
        const RunControl control;
        several::WorkCounter effort(control);
        Counters counters;
        // With no work for the plain search, the relaxation and the branching decide.
        for (const double plain_work : {0.0, several::usual_plain_work}) {
            BOOST_TEST(!independent_set(graph, greatest + 1, random, effort, counters, plain_work),
                       "seed " << seed);
            const auto found = independent_set(graph, greatest, random, effort, counters, plain_work);
            BOOST_TEST_REQUIRE((found && found->size() == greatest), "seed " << seed);
            for (std::size_t a = 0; a < greatest; ++a) {
                for (std::size_t b = 0; b < a; ++b) BOOST_TEST(!graph.neighbours((*found)[a]).has((*found)[b]));
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(choices_among_candidates_agree_with_enumeration) {
    std::size_t infeasible = 0;
    for (std::uint64_t seed = 0; seed < case_count(300); ++seed) {
        const Choosing given(seed);
        const Problem problem = given.problem();
        if (distinct_candidates(problem).size() < given.count) continue;
        const auto outcomes = given.outcomes();
        infeasible += outcomes.empty() ? 1 : 0;
        for (const auto& [k, name] : {std::pair(0, "maximin"), {1, "minsum"}, {2, "dispersion"}}) {
            if (k == 0 && given.apart == 0) continue;
            double best = k == 1 ? infinity : -infinity;
            for (const auto& outcome : outcomes)
                best = k == 1 ? std::min(best, outcome[1]) : std::max(best, outcome.at(k));
            for (const char* method : {"sieve", "candidate-mip"}) {
                BOOST_TEST_CONTEXT("seed " << seed << ", " << name << ", " << method) {
                    const Result result = solve(registry(), problem, {.method = method, .goal = goal_of(name)});
                    BOOST_TEST_REQUIRE(name_of(result.status) == (outcomes.empty() ? "infeasible" : "optimal"));
                    const SitesVerdict verdict = verdict_on(problem, result);
                    BOOST_TEST(verdict.is_bound_proven, verdict.message);
                    if (!outcomes.empty()) BOOST_TEST(is_near(result.value, best, 1e-11));
                }
            }
        }
    }
    BOOST_TEST(infeasible > 0U);
}

BOOST_AUTO_TEST_CASE(the_frontier_among_candidates_has_every_efficient_outcome) {
    for (std::uint64_t seed = 0; seed < case_count(120); ++seed) {
        const Choosing given(seed);
        const Problem problem = given.problem();
        if (distinct_candidates(problem).size() < given.count) continue;
        auto outcomes = given.outcomes();
        std::ranges::sort(outcomes, {}, [](const auto& outcome) { return std::pair(-outcome[0], outcome[1]); });
        std::vector<Outcome> efficient;
        for (const auto& outcome : outcomes) {
            if (efficient.empty() || outcome[1] < efficient.back().total - 1e-9)
                efficient.push_back({outcome[0], outcome[1]});
        }
        std::ranges::reverse(efficient);
        BOOST_TEST_CONTEXT("seed " << seed) {
            Frontier frontier = find_frontier(registry(), problem);
            BOOST_TEST_REQUIRE(frontier.segments.size() == efficient.size());
            for (std::size_t k = 0; k < efficient.size(); ++k) {
                BOOST_TEST(is_near(frontier.segments[k].from.least, efficient[k].least));
                BOOST_TEST(is_near(frontier.segments[k].from.total, efficient[k].total));
            }
            BOOST_TEST(verify_sets(problem, frontier, 1e-7).is_bound_proven);
            if (efficient.size() < 2) continue;
            const auto lost = static_cast<std::ptrdiff_t>(seed % efficient.size());
            frontier.segments.erase(frontier.segments.begin() + lost);
            frontier.site_sets.erase(frontier.site_sets.begin() + lost);
            BOOST_TEST(name_of(verify_sets(problem, frontier, 1e-7).finding) == "not_optimal");
        }
    }
}

BOOST_AUTO_TEST_CASE(no_candidate_could_go_farther_out_by_itself) {
    for (std::uint64_t seed = 0; seed < case_count(200); ++seed) {
        const Choosing given(seed);
        if (given.apart == 0 || distinct_candidates(given.problem()).size() < given.count) continue;
        const Result result = solve(registry(), given.problem());
        for (const Candidate& site : result.sites) {
            for (const Point place : given.places) {
                const bool is_free =
                    place.x <= 12 && place.y <= 12 &&
                    std::ranges::all_of(result.sites, [&](const Candidate& other) {
                        return &other == &site || distance(Metric::l2, place, other.location) >= given.apart;
                    });
                if (is_free) BOOST_TEST(given.least_at(place) <= site.value + 1e-9, "seed " << seed);
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(the_median_branches_to_the_optimum_of_the_textbook_model) {
    double nodes = 0;
    for (std::uint64_t seed = 0; seed < std::max<std::uint64_t>(case_count(12), 12); ++seed) {
        const Instance towns(generate("uniform", 36, seed), metrics.at(seed % 3), generator_region("uniform"));
        const Problem problem = Problem(towns, {layer_of_points(towns)}, {{Rule::Kind::candidates, 0, {0}}})
                                    .with_siting(Siting{4 + seed % 4, seed % 2 == 0 ? 0.0 : 38.0});
        const Result ours = solve(registry(), problem, {Objective::minsum});
        const Result model = solve(registry(), problem, {Objective::minsum, "candidate-mip"});
        BOOST_TEST_REQUIRE(name_of(ours.status) == name_of(model.status), "seed " << seed);
        if (!ours.has_site()) continue;
        BOOST_TEST(is_near(ours.value, model.value, 1e-9), "seed " << seed);
        nodes = std::max(nodes, ours.counters.at("nodes"));
    }
    BOOST_TEST(nodes > 1);
}

BOOST_AUTO_TEST_CASE(points_in_a_square_reach_their_known_dispersion) {
    const double root2 = std::sqrt(2.0);
    const double root6 = std::sqrt(6.0);
    const std::vector<std::tuple<Metric, std::size_t, double>> known{{Metric::l2, 2, root2},
                                                                     {Metric::l2, 3, root6 - root2},
                                                                     {Metric::l2, 4, 1},
                                                                     {Metric::l2, 5, root2 / 2},
                                                                     {Metric::l2, 8, (root6 - root2) / 2},
                                                                     {Metric::l2, 9, 0.5},
                                                                     {Metric::linf, 4, 1},
                                                                     {Metric::linf, 5, 0.5},
                                                                     {Metric::linf, 10, 1.0 / 3},
                                                                     {Metric::l1, 2, 2},
                                                                     {Metric::l1, 5, 1}};
    for (const auto& [metric, count, value] : known) {
        const Instance nobody =
            Instance::without_points(metric, Region(RegionDescription::of(rectangle({{0, 0}, {1, 1}}))));
        const Result result =
            solve(registry(), Problem(nobody).with_siting(Siting{count}), {.goal = goal_of("dispersion")});
        BOOST_TEST(!stopped_early(result.status));
        BOOST_TEST(
            (result.value <= value * (1 + 1e-12) && value <= result.bound * (1 + 1e-12) && result.gap() <= 1e-6),
            name_of(metric) << ' ' << count << ": " << result.value);
    }
}

BOOST_AUTO_TEST_CASE(sites_that_just_fit_are_found_and_others_are_infeasible) {
    const Problem square = instance_of("x,y\n5,5\n", "0,0,10,10", Metric::l2);
    BOOST_TEST(is_near(solve(registry(), square.with_siting(Siting{4, 10})).value, std::sqrt(50.0), 1e-9));
    BOOST_TEST(solve(registry(), square.with_siting(Siting{9, 5})).value < 1e-5);
    BOOST_TEST(name_of(solve(registry(), square.with_siting(Siting{4, 10.000001})).status) == "infeasible");
    const Problem road = instance_of("x,y\n5,1\n", "LINESTRING (0 0, 9 0)", Metric::l1);
    BOOST_TEST(is_near(solve(registry(), road.with_siting(Siting{4, 3})).value, 2, 1e-9));
    BOOST_TEST(name_of(solve(registry(), road.with_siting(Siting{5, 3})).status) == "infeasible");
}

BOOST_AUTO_TEST_CASE(small_and_degenerate_regions_stand_up_to_the_verifier) {
    std::size_t proven = 0;
    const std::uint64_t cases = case_count(170);
    for (std::uint64_t seed = 0; seed < cases; ++seed) {
        const SmallCase given = SmallCase::from_seed(seed);
        const Instance instance =
            given.instance(metrics.at(seed % 3), 1, seed % 7 == 0 ? Point{5e5, 6e6} : Point{});
        const double size = std::max(instance.region().bounds().longer_side(), 1.0);
        const Problem problem =
            Problem(instance).with_siting(Siting{2 + seed % 4 % 3, size / static_cast<double>(2 + seed % 5)});
        for (const char* name : {"maximin", "dispersion"}) {
            BOOST_TEST_CONTEXT("seed " << seed << ", " << name << ": " << given.describe()) {
                const Result result =
                    solve(registry(), problem, {.run = {.time_limit = 60}, .goal = goal_of(name)});
                BOOST_TEST(!stopped_early(result.status));
                const SitesVerdict verdict = verdict_on(problem, result, 3e7);
                BOOST_TEST((verdict.finding == Verdict::Finding::verified ||
                            verdict.finding == Verdict::Finding::stopped),
                           verdict.message);
                proven += verdict.is_bound_proven ? 1 : 0;
            }
        }
    }
    BOOST_TEST(proven > cases);
}

BOOST_AUTO_TEST_CASE(among_layers_and_rules_no_choice_on_a_grid_is_better) {
    const ScratchFolder folder;
    for (std::uint64_t seed = 0; seed < case_count(100); ++seed) {
        const LayerCase given = LayerCase::from_seed(seed);
        const std::size_t count = 2 + seed % 2;
        const double apart = 3.0 + static_cast<double>(seed % 7);
        std::vector<std::string> words = given.words(folder.file(""));
        words.insert(words.begin(), "solve");
        words.insert(words.end(), {"--facilities", std::to_string(count), "--apart", fmt::format("{}", apart),
                                   "--json", "--time-limit", "60"});
        BOOST_TEST_CONTEXT("seed " << seed) {
            const CommandRun solved = run(words);
            BOOST_TEST_REQUIRE(solved.code == 0, solved.out << solved.err);
            const Json json = solved.json();
            const double bound = json.at("status").text() == "infeasible" ? -infinity : json.at("bound").number();
            std::vector<Point> sites;
            for (const Json& site : json.at("sites").items()) {
                const Point at = site.at("location").point();
                BOOST_TEST(given.room_at({at.x, at.y}) > -1e-9);
                BOOST_TEST(given.value_at("maximin", {at.x, at.y}) >= json.at("value").number() - 1e-9);
                for (const Point other : sites) BOOST_TEST(distance(Metric::l2, at, other) >= apart - 1e-9);
                sites.push_back(at);
            }
            std::vector<Point> better;
            for (int step = 0; step < 81 * 81; ++step) {
                const auto [row, column] = std::div(step, 81);
                const LayerCase::Spot spot{column / 4.0, row / 4.0};
                if (given.room_at(spot) > 1e-9 && given.value_at("maximin", spot) > bound + 1e-9)
                    better.push_back({spot[0], spot[1]});
            }
            several::ConflictGraph graph(better.size());
            for (several::Vertex a = 0; a < better.size(); ++a) {
                for (several::Vertex b = 0; b < a; ++b) {
                    if (distance(Metric::l2, better[a], better[b]) < apart) graph.join(a, b);
                }
            }
            several::VertexSet rest = graph.all_vertices();
            graph.remove_dominated(rest);
            BOOST_TEST(greatest_independent(graph, rest) < count);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_median_in_a_region_has_a_true_bound_and_beats_a_grid) {
    std::vector<Point> grid;
    for (int row = 0; row <= 24; ++row) {
        for (int column = 0; column <= 24; ++column) grid.push_back({column / 2.0, row / 2.0});
    }
    for (std::uint64_t seed = 0; seed < case_count(24); ++seed) {
        Choosing given(seed);
        given.places = grid;
        given.apart = seed % 4 == 0 ? 4 : 0;
        const Problem on_grid = given.problem();
        const Problem anywhere =
            Problem(on_grid.instance()).with_measures(on_grid.measures()).with_siting(on_grid.siting());
        BOOST_TEST_CONTEXT("seed " << seed) {
            const Result discrete = solve(registry(), on_grid, {Objective::minsum, "", {{"tolerance", "1e-3"}}});
            const Result result = solve(registry(), anywhere, {Objective::minsum, "", {{"tolerance", "1e-3"}}});
            if (!discrete.has_site()) continue;
            BOOST_TEST(name_of(verdict_on(anywhere, result).finding) == "verified");
            BOOST_TEST(result.bound <= discrete.value + 1e-9);
            BOOST_TEST(result.value <= discrete.value * (given.apart > 0 ? 1.1 : 1.002) + 1e-6);
            BOOST_TEST((result.status == Status::feasible) == (result.gap() > 1e-3 && result.value > 1e-9));
        }
    }
}

BOOST_AUTO_TEST_CASE(the_voronoi_heuristic_is_optimal_until_the_sites_hold_each_other_back) {
    const Problem towns = Instance(generate("dks", 100, 1), Metric::l2, generator_region("dks"));
    const auto values = [&](Siting siting) {
        return std::pair(
            solve(registry(), towns.with_siting(siting), {.method = "drezner-kalczynski-salhi"}).value,
            solve(registry(), towns.with_siting(siting)).value);
    };
    const auto [heuristic, best] = values({4, 1 / std::sqrt(8.0)});
    BOOST_TEST(is_near(heuristic, best, 1e-6));
    const auto [short_of_it, held_back] = values({8, 1 / std::sqrt(8.0)});
    BOOST_TEST(short_of_it < 0.999 * held_back);
}

BOOST_AUTO_TEST_CASE(a_stopped_search_has_feasible_sites_and_a_true_bound) {
    const Problem problem = Problem(Instance(generate("uniform", 400, 3), Metric::l2, generator_region("uniform")))
                                .with_siting(Siting{7, 20});
    for (const char* name : {"maximin", "dispersion", "minsum"}) {
        const double best =
            solve(registry(), problem, {.settings = {{"tolerance", "0.02"}}, .goal = goal_of(name)}).value;
        for (const double seconds : {0.0, 0.003, 0.03}) {
            const Result result =
                solve(registry(), problem, {.run = {.time_limit = seconds}, .goal = goal_of(name)});
            BOOST_TEST(name_of(result.status) != "infeasible");
            BOOST_TEST(goal_of(name).shares[0].criterion.sign() * (result.bound - best) >= -1e-9,
                       name << " at " << seconds);
            if (result.has_site()) BOOST_TEST(name_of(verdict_on(problem, result, 0).finding) == "verified");
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
