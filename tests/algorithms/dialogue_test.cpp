#include "nimby/algorithms/decision/dialogue_files.hpp"
#include "nimby/algorithms/decision/project.hpp"
#include "nimby/algorithms/decision/simulation.hpp"
#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/lib/model/generators.hpp"
#include "nimby/lib/support/random.hpp"
#include "nimby/tests/support/oracle.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

Dialogue dialogue_on(const Instance& instance, const Settings& settings = {}) {
    return Dialogue::begin(registry(), instance, settings);
}

Dialogue saved_and_resumed(const Dialogue& dialogue, const Instance& instance) {
    const std::string stored = SavedDialogue::of(dialogue, fingerprint(instance)).to_json().dump();
    return SavedDialogue::read(Json::parse(stored)).resume(registry(), instance);
}

/// A person with no plan: wishes in and around the range, and a check of a lead whenever there is one.
std::string wilful_answer(const Dialogue& dialogue, Random& random, bool is_tired) {
    const DialogueState& state = dialogue.state();
    const auto& areas = dialogue.regions().areas();
    const auto share = [&] { return static_cast<double>(random.bits() % 15) / 10 - 0.2; };
    if (state.step == Step::reference) {
        const auto& area = areas[state.area];
        return fmt::format("{}, {}", std::lerp(area.nadir.least, area.ideal.least, share()),
                           std::lerp(area.ideal.total, area.nadir.total, share()));
    }
    if (state.step == Step::importance) return fmt::format("{}, {}", random.bits() % 4, 1 + random.bits() % 3);
    if (state.step == Step::region && !is_tired) {
        if (const std::size_t k = random.bits() % areas.size(); !state.is_ruled_out[k])
            return areas[k].region.name;
    }
    if (state.step == Step::next && !is_tired) return state.leads.empty() ? "region" : "check 1";
    return "";
}

/// No site is cheaper at the same L, and by the oracle every site a little farther costs more.
void check_efficient(const SmallCase& problem, Metric metric, const RatedSite& site) {
    BOOST_TEST(is_feasible(problem, site.location));
    const Segments frontier = find_frontier(registry(), problem.instance(metric)).segments;
    BOOST_TEST(is_near(cheapest_at(frontier, site.least - 1e-10).value().total, site.total, 1e-7));
    const auto farther = least_cost_at(problem, metric, Rational(std::ceil(site.least * 1024 + 1e-3)) / 1024);
    BOOST_TEST((!farther || farther->get_d() > site.total + 1e-10));
}

}  // namespace

BOOST_AUTO_TEST_SUITE(dialogue_test)

BOOST_AUTO_TEST_CASE(the_exact_procedure_never_accepts_a_dominated_site) {
    for (std::uint64_t seed = 1; seed <= case_count(60); ++seed) {
        const SmallCase problem = SmallCase::from_seed(seed);
        const Metric metric = seed % 3 == 0 ? Metric::linf : Metric::l1;
        BOOST_TEST_CONTEXT(problem.describe()) {
            Dialogue dialogue = dialogue_on(problem.instance(metric));
            Random random(seed);
            for (int count = 0; !dialogue.is_finished(); ++count) {
                BOOST_REQUIRE(count < 300);
                dialogue.answer(wilful_answer(dialogue, random, count > 25));
            }
            check_efficient(problem, metric, dialogue.state().decision.value().site);
            for (const auto& candidate : dialogue.state().candidates)
                check_efficient(problem, metric, candidate.site);
        }
    }
}

BOOST_AUTO_TEST_CASE(what_the_thesis_s_lists_prove_efficient_is_efficient) {
    std::size_t proven = 0;
    for (std::uint64_t seed = 1; seed <= case_count(40); ++seed) {
        const SmallCase problem = SmallCase::from_seed(seed);
        const Metric metric = seed % 3 == 0 ? Metric::linf : Metric::l1;
        BOOST_TEST_CONTEXT(seed << problem.describe()) {
            Dialogue dialogue = dialogue_on(problem.instance(metric),
                                            {{"phase3", "thesis"}, {"ties", seed % 2 == 0 ? "prune" : "keep"}});
            Random random(seed);
            for (int count = 0; count < 40 && !dialogue.is_finished(); ++count)
                dialogue.answer(wilful_answer(dialogue, random, false));
            BOOST_TEST(dialogue.state().work.counters.at("mips") >=
                       static_cast<double>(dialogue.state().projections.size()));
            const Segments frontier = find_frontier(registry(), problem.instance(metric)).segments;
            for (const auto& candidate : dialogue.state().candidates) {
                if (!candidate.is_proven) continue;
                ++proven;
                BOOST_TEST(is_feasible(problem, candidate.site.location));
                const RatedSite rival = project(frontier, {candidate.site, {}, scale_of(frontier), {}});
                const bool is_better =
                    rival.least > candidate.site.least + 1e-6 || rival.total < candidate.site.total - 1e-6;
                BOOST_TEST(!(is_better && dominates(rival, candidate.site, 1e-6)),
                           outcome_text(rival)
                               << " beats " << outcome_text(candidate.site) << to_json(dialogue).dump());
            }
        }
    }
    BOOST_TEST(proven >= case_count(40) / 2);
}

BOOST_AUTO_TEST_CASE(the_thesis_s_phase_3_knows_no_frontier_and_keeps_its_basis) {
    const Instance instance(generate("uniform", 60), Metric::l1, generator_region("uniform"));
    Dialogue dialogue = dialogue_on(instance, {{"phase3", "thesis"}, {"alpha", "12.5"}, {"rho", "1e-6"}});
    for (const FrontierSegment& segment : dialogue.regions().frontier().segments)
        BOOST_TEST((segment.from.location == segment.to.location));
    for (const char* answer : {"approximate", "I", "", ""}) dialogue.answer(answer);
    const double cold = dialogue.state().work.counters.at("relaxed_iterations");
    for (const char* answer : {"direction", "", "2", "back", "perturb", "2"}) dialogue.answer(answer);
    BOOST_TEST(dialogue.state().work.counters.at("relaxed_lps") >= 7);
    BOOST_TEST(dialogue.state().work.counters.at("relaxed_iterations") - cold < cold);
    for (const auto& [area, is_relaxed, reference, site] : dialogue.state().projections) {
        const RatedSite afresh = dialogue.regions().relax(area, reference, dialogue.state().importance).front();
        BOOST_TEST((is_near(afresh.least, site.least, 1e-6) && is_near(afresh.total, site.total, 1e-6)));
    }
    const Instance euclidean(generate("uniform", 5), Metric::l2);
    BOOST_TEST(mentions(refusal([&] { dialogue_on(euclidean, {{"phase3", "thesis"}}); }), "l1 or linf"));
    BOOST_TEST(mentions(refusal([&] { dialogue_on(instance, {{"phase3", "thesis"}, {"subproblems", "sieve"}}); }),
                        "MIP"));
}

BOOST_AUTO_TEST_CASE(the_answers_for_alpha_and_beta_run_the_phases) {
    const Instance instance = load_instance("example-4.1").instance;
    const auto regions_of = [](const Dialogue& dialogue) {
        return SavedDialogue::of(dialogue, "").to_json().at("regions").dump();
    };
    Dialogue dialogue = dialogue_on(instance, {{"ask", "on"}});
    BOOST_TEST((dialogue.prompt().step == Step::alpha && dialogue.prompt().fallback == "12.5"));
    BOOST_TEST((saved_and_resumed(dialogue, instance).prompt().step == Step::alpha));
    for (const char* wrong : {"0", "-1", "no"})
        BOOST_TEST(refusal([&] { dialogue.answer(wrong); }) != "(accepted)");
    dialogue.answer("25");
    BOOST_TEST(mentions(saved_and_resumed(dialogue, instance).state().news.at(0), "Phase 1 eliminated"));
    dialogue.answer("3.125");
    BOOST_TEST(regions_of(dialogue) == regions_of(dialogue_on(instance, {{"alpha", "25"}, {"beta", "3.125"}})));

    Dialogue resumed = saved_and_resumed(dialogue, instance);
    BOOST_TEST(regions_of(resumed) == regions_of(dialogue));
    resumed.answer("undo");
    resumed.answer("no");
    BOOST_TEST((resumed.prompt().step == Step::procedure));
    BOOST_TEST(regions_of(resumed) == regions_of(dialogue_on(instance, {{"alpha", "25"}})));
    BOOST_TEST(regions_of(resumed) != regions_of(dialogue));
}

BOOST_AUTO_TEST_CASE(each_state_survives_saving_undoing_and_a_mistyped_answer) {
    const Instance instance = load_instance("example-4.1").instance;
    for (const auto& [is_exact, phase3] :
         {std::pair(true, "fast"), {false, "fast"}, {true, "thesis"}, {false, "thesis"}}) {
        Dialogue dialogue = dialogue_on(instance, {{"phase3", phase3}});
        // The thesis's dialogue begins with alpha and beta.
        if (dialogue.asks_for_sides()) {
            dialogue.answer("25");
            dialogue.answer("12,5");
        }
        SimulatedDecisionMaker person(utility_named("quadratic", dialogue.regions().frontier().segments),
                                      is_exact);
        while (!dialogue.is_finished()) {
            const std::string before = to_json(dialogue).dump();
            const std::string answer = person.answer(dialogue);
            BOOST_TEST(refusal([&] { dialogue.answer("nonsense, 1, 2"); }) != "(accepted)");
            dialogue.answer(answer);
            dialogue.answer("undo");
            BOOST_TEST(to_json(dialogue).dump() == before);
            dialogue.answer(answer);
            if (dialogue.regions().follows_thesis() && dialogue.answers().size() % 20 != 3) continue;
            BOOST_TEST(to_json(saved_and_resumed(dialogue, instance)).dump() == to_json(dialogue).dump());
        }
        const SavedDialogue saved = SavedDialogue::of(dialogue, fingerprint(instance));
        BOOST_TEST(mentions(
            refusal([&] { std::ignore = saved.resume(registry(), load_instance("jutland").instance); }), "other"));
    }
}

BOOST_AUTO_TEST_CASE(the_scan_and_the_mip_project_to_the_same_deviation) {
    for (std::uint64_t seed = 1; seed <= case_count(60); ++seed) {
        const SmallCase problem = SmallCase::from_seed(seed);
        const Instance instance = problem.instance(Metric::l1);
        ProjectRequest request{.reference = {static_cast<double>(seed % 20), static_cast<double>(seed * 7 % 200)},
                               .importance = Importance::of(static_cast<double>(seed % 4), 1)};
        BOOST_TEST_CONTEXT(problem.describe()) {
            const ProjectResult scan = project(registry(), instance, request);
            check_efficient(problem, Metric::l1, scan.site);
            request.method = "mip";
            const ProjectResult model = project(registry(), instance, request);
            BOOST_TEST(is_near(scan.aspiration.deviation(model.site), scan.aspiration.deviation(scan.site), 1e-6));
            request.method = "relaxed";
            BOOST_TEST(scan.aspiration.deviation(project(registry(), instance, request).site) <=
                       scan.aspiration.deviation(scan.site) + 1e-6);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_frontier_of_one_point_at_zero_divides_by_nothing) {
    const Instance instance = instance_of("x,y\n1,1\n");
    const RatedSite site = project(registry(), instance, {.reference = {0, 0}}).site;
    BOOST_TEST((site.least == 0 && site.total == 0));
    Dialogue dialogue = dialogue_on(instance);
    for (int count = 0; count < 20 && !dialogue.is_finished(); ++count) dialogue.answer("");
    BOOST_TEST(dialogue.state().decision.value().site.location.x == 1);
}

BOOST_AUTO_TEST_CASE(promethee_counts_advantages_between_its_thresholds) {
    // The second is farther by 3, half way between 2 and 4. The first is cheaper by 20, which counts in full.
    const std::vector<Outcome> sites{{10, 100}, {13, 120}};
    const auto flows = promethee(sites, {{2, 5}, {4, 10}}, Importance::of(3, 1));
    BOOST_TEST(is_near(flows[1].leaving, 0.75 * 0.5));
    BOOST_TEST(is_near(flows[0].leaving, 0.25));
    BOOST_TEST(is_near(flows[0].net(), -0.125));
    BOOST_TEST(promethee(sites, {{3, 20}, {3, 20}}, {})[0].net() == 0);
    BOOST_TEST(mentions(refusal([] { Thresholds{{5, 0}, {4, 1}}.check(); }), "above"));
    BOOST_TEST(mentions(refusal([] { Importance::of(-1, 2); }), "negative"));
}

BOOST_AUTO_TEST_SUITE_END()
