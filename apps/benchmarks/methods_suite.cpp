#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/apps/benchmarks/harness.hpp"
#include "nimby/apps/benchmarks/peers.hpp"
#include "nimby/apps/cli/text_table.hpp"
#include "nimby/lib/model/generators.hpp"

namespace nimby::benchmark {
namespace {

using cli::duration_text;

/// The slope of the least-squares line.
double slope_of(std::span<const Point> samples) {
    Point mean;
    for (const Point sample : samples) mean = mean + (1.0 / static_cast<double>(samples.size())) * sample;
    double covariance = 0;
    double variance = 0;
    for (const Point sample : samples) {
        covariance += (sample.x - mean.x) * (sample.y - mean.y);
        variance += (sample.x - mean.x) * (sample.x - mean.x);
    }
    return covariance / variance;
}

Metric metric_for(const Method& method) {
    return method.name == "voronoi" ? Metric::l2 : method.scope.metrics.front();
}

/// Doubles N until a run takes a second, and fits the last four sizes. Then it gives the method a large instance
/// and half a second.
void measure_growth(Bench& bench, const Registry& registry, const Method& method) {
    const Metric metric = metric_for(method);
    const SolveRequest request{.method = method.name, .run = {.threads = 1}};
    std::vector<Point> samples;
    std::size_t points = 16;
    double seconds = 0;
    while (seconds < 1 && points < 2'000'000) {
        points *= 2;
        seconds = 0;
        for (std::uint64_t seed = 1; seed <= 3; ++seed)
            seconds += solve(registry, uniform(points, metric, seed), request).seconds / 3;
        samples.push_back({std::log(points), std::log(seconds)});
    }
    const Instance large = uniform(method.name == "mip" ? 20'000 : 1'000'000, metric);
    const double stopped_after =
        solve(registry, large, {.method = method.name, .run = {.time_limit = 0.5, .threads = 1}}).seconds;
    Bench::row({'`' + method.name + '`', method.complexity,
                fmt::format("{:.2f}", slope_of(std::span(samples).last(4))),
                fmt::format("{} at {}", duration_text(seconds), points),
                bench.at_most(std::max(stopped_after - 0.5, 0.0), 1, " s")});
}

}  // namespace

void methods_suite(Bench& bench) {
    const Registry registry = default_registry();
    const auto seconds_of = [&](const Instance& instance, const std::string& method) {
        return median_of(
            [&] { return solve(registry, instance, {.method = method, .run = {.threads = 1}}).seconds; });
    };
    Bench::table({"work", "time", "against", "ratio"});
    const Instance million(generate("uniform", 1'000'000), Metric::l2, RegionDescription::hull());
    const double voronoi = seconds_of(million, "voronoi");
    const double cgal = median_seconds([&] { cgal_largest_empty_circle(million); });
    Bench::row({"`voronoi`, `l2`, 1,000,000 points", duration_text(voronoi), "CGAL, " + duration_text(cgal),
                bench.at_most(voronoi / cgal, 1.3, "× its time")});
    const double cut = seconds_of(uniform(2000, Metric::l1), "cut-and-prune");
    const double mip = seconds_of(uniform(2000, Metric::l1), "mip");
    Bench::row({"`cut-and-prune`, 2000 points", duration_text(cut), "`mip`, " + duration_text(mip),
                bench.at_least(mip / cut, 1, "× faster")});

    Bench::table(
        {"method", "stated complexity", "fitted exponent", "largest size fitted", "past a time limit by"});
    for (const Method& method : registry.methods) {
        const Problem sample = uniform(100, metric_for(method));
        if (method.scope.objection(sample, Goal::of(criterion_of(Objective::maximin))).empty())
            measure_growth(bench, registry, method);
    }
}

}  // namespace nimby::benchmark
