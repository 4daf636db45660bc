#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/apps/benchmarks/harness.hpp"
#include "nimby/apps/benchmarks/peers.hpp"
#include "nimby/apps/cli/text_table.hpp"

namespace nimby::benchmark {

using cli::duration_text;

void criteria_suite(Bench& bench) {
    const Registry registry = default_registry();
    const RunSettings one_thread{.threads = 1};
    Frontier frontier;
    const auto frontier_seconds = [&](const Problem& problem, const Settings& settings = {}) {
        return median_of([&] {
            return (frontier = find_frontier(registry, problem, {"sieve", settings, one_thread})).seconds;
        });
    };
    const auto solve_seconds = [&](const Problem& problem, Objective objective, const Settings& settings = {}) {
        return median_of(
            [&] { return solve(registry, problem, {objective, "sieve", settings, false, one_thread}).seconds; });
    };
    Bench::table({"uniform points, one thread", "time", "against", "result"});
    const double rectilinear = frontier_seconds(uniform(100'000));
    const double curves = frontier_seconds(uniform(100'000, Metric::l2));
    Bench::row({"Euclidean frontier to 1e-6, 100,000 points", duration_text(curves),
                "the `l1` frontier, " + duration_text(rectilinear),
                bench.at_most(curves / rectilinear, 5, "× its time")});

    const Instance million = uniform(1'000'000, Metric::l2);
    const double cgal = median_seconds([&] { cgal_triangulate(million); });
    const double large = frontier_seconds(million);
    Bench::row({"the same, 1,000,000 points", duration_text(large), "CGAL's triangulation, " + duration_text(cgal),
                bench.at_most(large / cgal, 1, "× its time")});
    Bench::row({"its chords", "", "", bench.at_most(static_cast<double>(frontier.segments.size()), 5000, "")});
    for (const char* decay : {"power:2", "exponential:0.05"}) {
        const double nuisance =
            solve_seconds(with_words(million, {.decay = decay}), Objective::nuisance, {{"tolerance", "1e-4"}});
        Bench::row({fmt::format("nuisance with `{}` to 1e-4, 1,000,000 points", decay), duration_text(nuisance),
                    "that triangulation", bench.at_most(nuisance / cgal, 1, "× its time")});
    }

    const double euclidean = solve_seconds(million, Objective::maximin);
    for (const auto& [label, words] : {std::pair("`l1.5`", MeasureWords{.metric = "l1.5"}),
                                       std::pair("`--wind 240,0.6`", MeasureWords{.wind = "240,0.6"})}) {
        const double general = solve_seconds(with_words(million, words), Objective::maximin);
        Bench::row({fmt::format("maximin with {}, 1,000,000 points", label), duration_text(general),
                    "`l2`, " + duration_text(euclidean), bench.at_most(general / euclidean, 10, "× its time")});
    }

    // The squares of bsss prove some gap, and sieve is then asked for the same.
    const Problem pair = with_words(uniform(10'000, Metric::l2), {.criteria = "nuisance,minsum"});
    const Frontier squares = find_frontier(registry, pair, {"bsss", {{"side", "0.025"}}, one_thread});
    const double ours = frontier_seconds(pair, {{"tolerance", fmt::format("{}", squares.gap)}});
    Bench::require_same(frontier.segments.back().to.least, squares.segments.back().to.least, 2 * squares.gap,
                        "the least nuisance");
    Bench::row({fmt::format("nuisance against minsum to {:.2g}, 10,000 points", squares.gap), duration_text(ours),
                "`bsss`, " + duration_text(squares.seconds),
                bench.at_least(squares.seconds / ours, 100, "× faster")});
    Bench::row({"the same to 1e-4", duration_text(frontier_seconds(pair)), "", ""});
}

}  // namespace nimby::benchmark
