#include "nimby/algorithms/decision/dialogue.hpp"
#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/apps/benchmarks/harness.hpp"
#include "nimby/apps/benchmarks/peers.hpp"
#include "nimby/apps/cli/text_table.hpp"

namespace nimby::benchmark {

using cli::duration_text;

void frontier_suite(Bench& bench) {
    const Registry registry = default_registry();
    const RunSettings one_thread{.threads = 1};
    const auto seconds_of = [&](const Instance& instance, const std::string& method, double& area) {
        return median_of([&] {
            const Frontier frontier = find_frontier(registry, instance, {method, {}, one_thread});
            area = hypervolume(frontier.segments, {0, 2 * frontier.bound.total});
            return frontier.seconds;
        });
    };
    Bench::table({"frontier of uniform points, `l1`", "time", "against", "ratio"});
    double area = 0;
    const Instance million = uniform(1'000'000);
    const double ours = seconds_of(million, "sieve", area);
    const double cgal = median_seconds([&] { cgal_triangulate(million); });
    Bench::row({"`sieve`, 1,000,000 points", duration_text(ours), "CGAL's triangulation, " + duration_text(cgal),
                bench.at_most(ours / cgal, 1, "× its time")});

    double cells_area = 0;
    const double sieve = seconds_of(uniform(2000), "sieve", area);
    const double cells = seconds_of(uniform(2000), "cells", cells_area);
    Bench::require_same(area, cells_area, 1e-8, "cells against sieve");
    Bench::row({"`sieve`, 2000 points", duration_text(sieve), "`cells`, " + duration_text(cells),
                bench.at_least(cells / sieve, 300, "× faster")});

    const Instance large = uniform(100'000);
    const double whole = seconds_of(large, "sieve", area);
    Dialogue dialogue(std::make_shared<const PreparedRegions>(
        registry, large, plan_dialogue(registry, large, {}, one_thread), one_thread));
    while (dialogue.state().step != Step::importance) dialogue.answer("");
    const double step = median_seconds([&] {
        dialogue.answer("");
        dialogue.answer("undo");
    });
    Bench::row({"one exact step of the dialogue, 100,000 points", duration_text(step),
                "the frontier, " + duration_text(whole), bench.at_most(step / whole, 0.1, "× its time")});
}

}  // namespace nimby::benchmark
