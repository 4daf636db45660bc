// The general search, gbsss, the frontier, the land and verify, on seeded layers and rules, against a brute force.
#include "nimby/lib/model/frontier.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/tests/support/layer_case.hpp"
#include "nimby/tests/support/testing.hpp"

using namespace nimby;
using namespace nimby::testing;

namespace {

using Words = std::vector<std::string>;

class Trial {
public:
    explicit Trial(std::uint64_t seed, LayerCase::Spot shift = {})
        : problem(LayerCase::from_seed(seed)), shift_(shift), words_(problem.words(folder_.file(""), shift)) {}

    [[nodiscard]] CommandRun call(Words words, const std::string& input = {}) const {
        words.insert(words.begin() + 1, words_.begin(), words_.end());
        words.insert(words.end(), {"--json", "--time-limit", "60"});
        return run(words, input);
    }

    [[nodiscard]] Json answer(Words words) const {
        const CommandRun outcome = call(std::move(words));
        BOOST_TEST_REQUIRE(outcome.code == 0, outcome.out << outcome.err);
        return outcome.json();
    }

    [[nodiscard]] LayerCase::Spot spot(const Json& site) const {
        return {site.at("location").point().x - shift_[0], site.at("location").point().y - shift_[1]};
    }

    /// The site must be feasible and have its value, and the brute force must not beat its bound.
    void check_site(const Json& site, const std::string& objective, double found, double tolerance = 1e-9) const {
        const double sign = objective == "maximin" || objective == "maxisum" ? 1 : -1;
        BOOST_TEST(problem.room_at(spot(site)) >= -tolerance);
        BOOST_TEST(is_near(site.at("value").number(), problem.value_at(objective, spot(site)), 10 * tolerance));
        BOOST_TEST(sign * site.at("bound").number() >= sign * found - 10 * tolerance);
    }

    [[nodiscard]] std::string file(const std::string& name) const { return folder_.file(name); }

    LayerCase problem;

private:
    ScratchFolder folder_;
    LayerCase::Spot shift_;
    Words words_;
};

bool is_infeasible(const Json& result) {
    return result.at("status").text() == "infeasible";
}

}  // namespace

BOOST_AUTO_TEST_SUITE(layers_test)

BOOST_AUTO_TEST_CASE(the_farthest_site_agrees_with_brute_force_and_passes_verify) {
    std::uint64_t matched = 0;
    const std::uint64_t cases = case_count(400);
    for (std::uint64_t seed = 0; seed < cases; ++seed) {
        BOOST_TEST_CONTEXT("seed " << seed) {
            const Trial trial(seed);
            Json result = trial.answer({"solve"});
            const double found = trial.problem.best_found("maximin");
            const CommandRun verdict = trial.call({"verify", "-"}, result.dump());
            BOOST_TEST(verdict.code == 0, verdict.out << verdict.err);
            if (is_infeasible(result)) {
                BOOST_TEST(found == -infinity);
                BOOST_TEST(!result.at("clash").items().empty());
                ++matched;
                continue;
            }
            BOOST_TEST(result.at("status").text() == "optimal");
            trial.check_site(result, "maximin", found);
            matched += is_near(found, result.at("value").number(), 1e-4) ? 1 : 0;
            BOOST_TEST(trial.call({"verify", "-"}, R"({"status": "infeasible"})").code == 1);
        }
    }
    // A grid misses a feasible set of no width, and stalls on a narrow ridge. It must be sharp on most.
    BOOST_TEST(matched >= cases * 7 / 10);
}

BOOST_AUTO_TEST_CASE(verify_rejects_the_second_best_site) {
    for (std::uint64_t seed = 500; seed < 500 + case_count(150); ++seed) {
        BOOST_TEST_CONTEXT("seed " << seed) {
            const Trial trial(seed);
            const Json result = trial.answer({"solve", "--top", "2", "--apart", "0.001"});
            const Json::Array& sites = result.at("alternatives").items();
            if (sites.size() < 2 ||
                sites[1].at("value").number() > sites[0].at("value").number() * (1 - 1e-8) - 1e-11)
                continue;
            // A degenerate optimum may be a lone point on the edge of the region, which verify can overlook.
            if (seed % 2 == 1 && trial.problem.best_found("maximin") <= sites[1].at("value").number()) continue;
            const Json verdict = trial.call({"verify", "-"}, sites[1].dump()).json();
            BOOST_TEST_REQUIRE(verdict.at("status").text() == "not_optimal");
            BOOST_TEST(trial.problem.room_at(trial.spot(verdict.at("better"))) >= -1e-9);
            BOOST_TEST(trial.problem.value_at("maximin", trial.spot(verdict.at("better"))) >
                       sites[1].at("value").number());
        }
    }
}

BOOST_AUTO_TEST_CASE(each_site_of_a_shortlist_is_the_best_that_keeps_apart) {
    for (std::uint64_t seed = 1000; seed < 1000 + case_count(100); ++seed) {
        BOOST_TEST_CONTEXT("seed " << seed) {
            const Trial trial(seed);
            const std::string objective = seed % 5 == 0 ? "minsum" : "maximin";
            const Json result = trial.answer({"solve", "--top", "5", "--apart", "6", "--objective", objective});
            std::vector<LayerCase::Spot> earlier;
            for (const Json& site : result.at("alternatives").items()) {
                trial.check_site(site, objective, trial.problem.best_found(objective, earlier, 6));
                for (const auto& [x, y] : earlier)
                    BOOST_TEST(std::hypot(x - trial.spot(site)[0], y - trial.spot(site)[1]) >= 6 - 1e-9);
                earlier.push_back(trial.spot(site));
            }
            if (earlier.size() < 5) BOOST_TEST(std::isinf(trial.problem.best_found(objective, earlier, 6)));
            if (objective != "maximin") continue;
            const CommandRun verdict = trial.call({"verify", "-"}, result.dump());
            BOOST_TEST(verdict.code == 0, verdict.out << verdict.err);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_other_objectives_obey_the_rules) {
    for (std::uint64_t seed = 2000; seed < 2000 + case_count(100); ++seed) {
        const Trial trial(seed);
        for (const std::string objective : {"minsum", "maxisum", "minimax"}) {
            BOOST_TEST_CONTEXT("seed " << seed << ' ' << objective) {
                const Json result = trial.answer({"solve", "--objective", objective});
                const double found = trial.problem.best_found(objective);
                if (is_infeasible(result)) {
                    BOOST_TEST(std::isinf(found));
                    continue;
                }
                trial.check_site(result, objective, found);
                BOOST_TEST(is_near(result.at("bound").number(), result.at("value").number(), 2e-9));
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(far_from_the_origin_and_in_an_instance_file_the_answer_is_the_same) {
    for (std::uint64_t seed = 3000; seed < 3000 + case_count(100); ++seed) {
        BOOST_TEST_CONTEXT("seed " << seed) {
            const Trial trial(seed, {470'000, 5'118'000});
            const Json result = trial.answer({"solve", "--save-instance", trial.file("saved.json")});
            const Json reopened = run({"solve", trial.file("saved.json"), "--json"}).json();
            BOOST_TEST(reopened.at("location").dump() == result.at("location").dump());
            const CommandRun verdict =
                run({"verify", trial.file("saved.json"), "-", "--time-limit", "60"}, result.dump());
            BOOST_TEST(verdict.code == 0, verdict.out << verdict.err);
            const Json near = Trial(seed).answer({"solve"});
            BOOST_TEST_REQUIRE(result.at("status").text() == near.at("status").text());
            if (is_infeasible(result)) continue;
            // Where two zones just touch, a rounding of 1e-8 leaves a lens 1e-3 long.
            BOOST_TEST(
                is_near(result.at("value").number(), near.at("value").number(), seed % 2 == 0 ? 1e-6 : 2e-3));
            trial.check_site(result, "maximin", trial.problem.best_found("maximin"), 1e-7);
        }
    }
}

BOOST_AUTO_TEST_CASE(gbsss_is_a_second_opinion_with_any_registered_bound) {
    for (std::uint64_t seed = 4000; seed < 4000 + case_count(40); ++seed) {
        BOOST_TEST_CONTEXT("seed " << seed) {
            const Trial trial(seed);
            const std::string bound = seed % 4 == 0 ? "white" : "drezner-wesolowsky";
            const Json comparison =
                trial.answer({"compare", "--set", "near=0", "--set", "max-boxes=3000", "--set", "bound=" + bound});
            BOOST_TEST(comparison.at("agree").flag());
            const Json::Array& results = comparison.at("results").items();
            const auto found =
                std::ranges::find(results, "gbsss", [](const Json& result) { return result.at("method").text(); });
            BOOST_TEST_REQUIRE((found != results.end()));
            const Json& second = *found;
            if (!second.at("location").is_null())
                trial.check_site(second, "maximin", trial.problem.best_found("maximin"));
            BOOST_TEST(trial.call({"bounds", "--depth", "2", "--set", "inside-solver=sieve"}).code == 0);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_frontier_is_feasible_and_within_its_gap_of_every_site) {
    for (std::uint64_t seed = 5000; seed < 5000 + case_count(60); ++seed) {
        BOOST_TEST_CONTEXT("seed " << seed) {
            const Trial trial(seed);
            const Json frontier = trial.answer({"frontier"});
            if (is_infeasible(frontier)) {
                BOOST_TEST(trial.problem.best_found("maximin") == -infinity);
                continue;
            }
            Segments segments;
            int wrong = 0;
            for (const Json& segment : frontier.at("segments").items()) {
                const Json& site = segment.at("to");
                const RatedSite rated{{site.at("L").number(), site.at("W").number()}, {}};
                segments.push_back({rated, rated});
                const bool is_right =
                    trial.problem.room_at(trial.spot(site)) >= -1e-9 &&
                    is_near(rated.least, trial.problem.value_at("maximin", trial.spot(site)), 1e-9) &&
                    is_near(rated.total, trial.problem.value_at("minsum", trial.spot(site)), 1e-9);
                wrong += is_right ? 0 : 1;
            }
            BOOST_TEST(wrong == 0);
            const double gap = frontier.at("gap").number();
            int missed = 0;
            for (int step = 0; step < 97 * 97; ++step) {
                const LayerCase::Spot site{step % 97 / 4.85, std::floor(step / 97.0) / 4.85};
                if (trial.problem.room_at(site) <= 1e-8) continue;
                const auto rival = cheapest_at(
                    segments, trial.problem.value_at("maximin", site) - gap * segments.back().to.least - 1e-9);
                missed +=
                    rival && rival->total <= trial.problem.value_at("minsum", site) * (1 + gap) + 1e-9 ? 0 : 1;
            }
            BOOST_TEST(missed == 0);
        }
    }
}

BOOST_AUTO_TEST_CASE(the_land_has_its_area_and_only_feasible_polygons) {
    for (std::uint64_t seed = 6000; seed < 6000 + case_count(100); ++seed) {
        BOOST_TEST_CONTEXT("seed " << seed) {
            const Trial trial(seed);
            const Json land = trial.answer({"land", "--output", trial.file("land.geojson")});
            const auto [low, high] = land.at("area_bounds").point();
            const auto [least, greatest] = trial.problem.area_bounds();
            const double size = low > 0 ? low : 1e-3 * land.at("region_area").number();
            BOOST_TEST((low <= greatest && high >= least && high - low <= 1e-3 * size + 1e-9));
            const auto [fine_low, fine_high] =
                trial.answer({"land", "--tolerance", "1e-5"}).at("area_bounds").point();
            BOOST_TEST((low <= fine_high && high >= fine_low));
            double area = 0;
            double room = infinity;
            const Json output = Json::parse(read_text(trial.file("land.geojson")));
            for (const Json& feature : output.at("features").items()) {
                for (const Json& ring : feature.at("geometry").at("coordinates").items()) {
                    for (std::size_t k = 1; k < ring.items().size(); ++k) {
                        const Point from = ring.items()[k - 1].point();
                        const Point to = ring.items()[k].point();
                        area += cross(from, to) / 2;
                        room = std::min({room, trial.problem.room_at({to.x, to.y}),
                                         trial.problem.room_at({(from.x + to.x) / 2, (from.y + to.y) / 2})});
                    }
                }
            }
            BOOST_TEST(is_near(area, low, 1e-8));
            BOOST_TEST(room >= -1e-8);
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
