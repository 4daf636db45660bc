// What surrounds the methods: the study runner, maps and the Python module.

#include <numbers>

#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/apps/benchmarks/harness.hpp"
#include "nimby/apps/benchmarks/peers.hpp"
#include "nimby/apps/cli/text_table.hpp"
#include "nimby/apps/studies/summary.hpp"
#include "nimby/lib/model/generators.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/support/random.hpp"
#include "nimby/lib/tables/table.hpp"

namespace nimby::benchmark {
namespace {

using cli::duration_text;

std::string write_study(Bench& bench, int runs) {
    std::string seeds;
    for (int seed = 0; seed < runs / 2; ++seed) seeds += fmt::format("{},", seed);
    std::string path = bench.scratch.file(fmt::format("{}.toml", runs));
    write_file(path, fmt::format("seeds = [{}]\n[[instances]]\ngenerate = 'uniform'\nsizes = [1]\n"
                                 "[[methods]]\nname = 'sieve'\nset.tolerance = [1e-9, 1e-10]\n",
                                 seeds));
    return path;
}

/// The time of a study that has nothing left to run. Its records are copies of `record` under each run's id.
double summary_seconds(Bench& bench, int runs, Json record) {
    const std::string path = write_study(bench, runs);
    const std::filesystem::path folder = path + ".out";
    std::string lines;
    for (const studies::Run& run : studies::Study::read(default_registry(), path).runs) {
        record.set("id", run.id);
        lines += record.dump() + '\n';
    }
    std::filesystem::create_directory(folder);
    write_file(folder / "runs.jsonl", lines);
    return median_of([&] { return bare_seconds({bench.program, "study", path, "--out", folder}); });
}

void measure_studies(Bench& bench) {
    constexpr int runs = 1000;
    const std::string path = write_study(bench, runs);
    const std::filesystem::path folder = bench.scratch.file("runs");
    const double start = median_of([&] { return bare_seconds({bench.program, "--version"}); });
    const double each = median_of([&] {
        std::filesystem::remove_all(folder);
        return bare_seconds({bench.program, "study", path, "--out", folder}) / runs;
    });
    Bench::row({"a study's run on one point, all included", duration_text(each),
                "`nimby --version`, " + duration_text(start), bench.at_most(each / start, 2)});
    const double jutland = median_of([&] { return bare_seconds({bench.program, "solve", "jutland"}); });
    Bench::row({"`nimby solve jutland`", duration_text(jutland), "`nimby --version`",
                fmt::format("{:.3g}×", jutland / start)});

    const std::string journal = read_text(folder / "runs.jsonl");
    const Json record = Json::parse(journal.substr(0, journal.find('\n')));
    const double few = summary_seconds(bench, 10'000, record);
    const double many = summary_seconds(bench, 100'000, record);
    Bench::row({"summarising 100,000 records", duration_text(many), "10,000, " + duration_text(few),
                bench.at_most(many / few, 12)});
}

/// An island with bays at every scale: its radius is a sum of waves whose heights fall with their frequency.
std::vector<Point> coastline(int vertices) {
    std::vector<Point> ring;
    for (int k = 0; k < vertices; ++k) {
        const double angle = 2 * std::numbers::pi * k / vertices;
        double radius = 35;
        for (int waves = 3; waves < vertices / 2; waves = 2 * waves + 1)
            radius += 12 * std::sin(waves * (angle + 1)) / std::pow(waves, 0.8);
        ring.push_back({50 + radius * std::cos(angle), 50 + radius * std::sin(angle)});
    }
    return ring;
}

void measure_coastline(Bench& bench) {
    const Registry registry = default_registry();
    const std::vector<Point> ring = coastline(100'000);
    BasicShape<double> island;
    island.polygons.push_back({ring});
    const Shape shape =
        island.mapped<Decimal>([](Point vertex) { return BasicPoint<Decimal>{vertex.x, vertex.y}; });
    const DemandTable table = generate("uniform", 100'000);
    const double ours = median_of([&] {
        RegionDescription region = RegionDescription::of(shape);
        const Stopwatch clock;
        solve(registry, Instance(table, Metric::l2, std::move(region)), {.run = {.threads = 1}});
        return clock.seconds();
    });
    const double cgal = median_seconds([&] { cgal_triangulate_ring(ring); });
    Bench::row({"100,000 points in a coastline of 100,000 vertices", duration_text(ours),
                "CGAL's constrained triangulation, " + duration_text(cgal), bench.at_most(ours / cgal, 3)});
}

void measure_python(Bench& bench) {
    const auto package = std::filesystem::path(bench.program).parent_path().parent_path() / "python";
    if (!std::filesystem::exists(package)) return;
    const Registry registry = default_registry();
    const DemandTable table = generate("uniform", 1'000'000);
    write_file(bench.scratch.file("python.csv"), to_csv(table));
    const auto solve_natively = [&] {
        DemandTable copy = table;
        const Stopwatch clock;
        solve(registry, Instance(std::move(copy), Metric::l2), {.run = {.threads = 1}});
        return clock.seconds();
    };
    std::vector<double> natives;
    std::vector<double> pythons;
    for (int round = 0; round < 5; ++round) {
        natives.push_back(median_of(solve_natively));
        const ProcessRun run = run_program(
            {"/usr/bin/python3", SCRIPTS "/python_call.py", package, bench.scratch.file("python.csv")});
        pythons.push_back(require_number(trim(run.output)));
    }
    const double native = median(natives);
    const double python = median(pythons);
    Bench::row({"`nimby.solve` on an array of 1,000,000 points", duration_text(python),
                "C++ from its own columns, " + duration_text(native), bench.at_most(python / native, 1.15)});
}

}  // namespace

void tools_suite(Bench& bench) {
    Bench::table({"work", "time", "against", "ratio of times"});
    measure_coastline(bench);
    measure_python(bench);
    measure_studies(bench);
}

}  // namespace nimby::benchmark
