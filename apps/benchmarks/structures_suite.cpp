// Inputs with a structure, on which whole areas tie or all points are about equally far: the usual causes of a
// cliff.

#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/algorithms/verify/verify.hpp"
#include "nimby/apps/benchmarks/harness.hpp"
#include "nimby/apps/cli/text_table.hpp"
#include "nimby/lib/model/generators.hpp"

namespace nimby::benchmark {
namespace {

using cli::duration_text;

constexpr std::array metrics{Metric::l1, Metric::l2, Metric::linf};
constexpr double greatest_growth = 15;

/// `wide` is uniform points in a region a hundred times as wide. A lattice has whole rows, since a short last row
/// would leave a gap that ends the search early at one size and not at the other.
Instance structured(const std::string& kind, std::size_t points, Metric metric) {
    if (kind == "wide")
        return Instance(generate("uniform", points), metric,
                        RegionDescription::of(rectangle(Box{{-4950, -4950}, {5050, 5050}})));
    const auto side = static_cast<std::size_t>(std::sqrt(static_cast<double>(points)));
    const bool has_rows = kind == "lattice" || kind == "hexagonal";
    return Instance(generate(kind, has_rows ? side * side : points), metric, generator_region(kind));
}

class Timer {
public:
    [[nodiscard]] double solve(const Instance& instance, bool exact = false) const {
        return median_of(
            [&] { return nimby::solve(registry_, instance, {.exact = exact, .run = one_thread_}).seconds; });
    }

    [[nodiscard]] double frontier(const Instance& instance) const {
        return median_of([&] { return find_frontier(registry_, instance, {.run = one_thread_}).seconds; });
    }

    [[nodiscard]] double verify(const Instance& instance) const {
        const Result result = nimby::solve(registry_, instance);
        return median_seconds([&] {
            if (nimby::verify(instance, {result.location, result.value}).finding != Verdict::Finding::verified)
                refuse("an answer did not pass verification");
        });
    }

private:
    RunSettings one_thread_{.threads = 1};
    Registry registry_ = default_registry();
};

void measure_growth(Bench& bench, const Timer& timer) {
    Bench::table(
        {"100,000 points, and the time over that of 10,000", "metric", "`solve`", "`frontier`", "`verify`"});
    for (const std::string kind : {"uniform", "outlier", "lattice", "hexagonal", "line", "diagonal", "circle",
                                   "streets", "duplicates", "wide"}) {
        for (const Metric metric : metrics) {
            const Instance small = structured(kind, 10'000, metric);
            const Instance large = structured(kind, 100'000, metric);
            const auto growth = [&](const auto& seconds_of) {
                const double seconds = seconds_of(large);
                return duration_text(seconds) + ", " + bench.at_most(seconds / seconds_of(small), greatest_growth);
            };
            Bench::row({kind, fmt::format("`{}`", name_of(metric)),
                        growth([&](const Instance& instance) { return timer.solve(instance); }),
                        metric == Metric::l2 ? "" : growth([&](const Instance& instance) {
                            return timer.frontier(instance);
                        }),
                        growth([&](const Instance& instance) { return timer.verify(instance); })});
        }
    }
}

void measure_against_uniform(Bench& bench, const Timer& timer) {
    Bench::table({"time, and over that of as many uniform points", "`l1`", "`l2`", "`linf`"});
    const auto row = [&](const std::string& command, const std::string& kind, std::size_t points, double target) {
        std::vector<std::string> cells{fmt::format("`{}`, {}, {} points", command, kind, points)};
        for (const Metric metric : metrics) {
            const auto seconds_of = [&](const std::string& name) {
                const Instance instance = structured(name, points, metric);
                return command == "solve" ? timer.solve(instance) : timer.frontier(instance);
            };
            cells.emplace_back();
            if (command == "frontier" && metric == Metric::l2) continue;
            const double seconds = seconds_of(kind);
            cells.back() = duration_text(seconds) + ", " + bench.at_most(seconds / seconds_of("uniform"), target);
        }
        Bench::row(cells);
    };
    row("frontier", "outlier", 11, 3);
    row("solve", "outlier", 300'000, 3);
    row("frontier", "outlier", 300'000, 3);
    row("frontier", "diagonal", 100'000, 10);
}

void measure_exact(Bench& bench, const Timer& timer) {
    Bench::table({"`--exact`, and its time over the plain solve", "`l1`", "`linf`"});
    for (const std::size_t points : {40'000, 1'000'000}) {
        std::vector<std::string> cells{fmt::format("a lattice of {} points", points)};
        for (const Metric metric : {Metric::l1, Metric::linf}) {
            const Instance instance = structured("lattice", points, metric);
            const double seconds = timer.solve(instance, true);
            cells.push_back(duration_text(seconds) + ", " + bench.at_most(seconds / timer.solve(instance), 20));
        }
        Bench::row(cells);
    }
}

}  // namespace

void structures_suite(Bench& bench) {
    const Timer timer;
    measure_growth(bench, timer);
    measure_against_uniform(bench, timer);
    measure_exact(bench, timer);
}

}  // namespace nimby::benchmark
