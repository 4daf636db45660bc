#include <sys/wait.h>
#include <unistd.h>

#include "nimby/algorithms/sieve/sieve.hpp"
#include "nimby/apps/benchmarks/harness.hpp"
#include "nimby/apps/benchmarks/peers.hpp"
#include "nimby/apps/cli/text_table.hpp"
#include "nimby/lib/load/load.hpp"
#include "nimby/lib/model/generators.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/tables/table.hpp"
#include "nimby/lib/text/json.hpp"

namespace nimby::benchmark {
namespace {

using cli::duration_text;

struct Case {
    std::string name;
    DemandTable table;
    RegionDescription region;
    double target;
    bool has_variants;
};

/// One thread, from the bare columns: checking them and finding the hull are part of the time.
double sieve_seconds(const DemandTable& table, Metric metric, const RegionDescription& region,
                     double* value = nullptr) {
    return median_of([&] {
        DemandTable copy = table;
        const RunControl control({.threads = 1});
        const Instance instance(std::move(copy), metric, region);
        const Result result = sieve_maximin(instance, control);
        if (value != nullptr) *value = result.value;
        return control.seconds();
    });
}

/// GEOS cannot be stopped, and takes minutes where many sites tie. So it runs in a child with an alarm.
std::optional<double> geos_seconds(Bench& bench, const Instance& instance, double value, unsigned time_limit) {
    const std::string path = bench.scratch.file("geos.json");
    const pid_t child = fork();
    if (child == 0) {
        double radius = 0;
        const double seconds = median_of([&] {
            alarm(time_limit);
            double once = 0;
            radius = geos_largest_empty_circle(instance, 1e-4 * value, once);
            return once;
        });
        write_file(path, Json(Point{seconds, radius}).dump());
        _exit(0);
    }
    int status = 0;
    if (waitpid(child, &status, 0) < 0 || status != 0) return std::nullopt;
    const auto [seconds, radius] = Json::parse(read_text(path)).point();
    Bench::require_same(value, radius, 1e-2, "GEOS");
    return seconds;
}

DemandTable ring_of_points(bool is_round) {
    constexpr int count = 100'000;
    DemandTable table;
    for (int k = 0; k < count; ++k) {
        const double angle = 2 * M_PI * k / count;
        const int across = std::abs(k - count / 2) - count / 4;
        table.x.push_back(is_round ? 50 * std::cos(angle) : across);
        table.y.push_back(is_round ? 50 * std::sin(angle)
                                   : (k < count / 2 ? 1 : -1) * (count / 4.0 - std::abs(across)));
    }
    return table;
}

std::vector<Case> cases(const Bench& bench) {
    const auto hull = RegionDescription::hull();
    std::vector<Case> all{{"1,000,000 uniform", generate("uniform", 1'000'000), hull, 15, true},
                          {"1,000,000 in 300 clusters", generate("clustered", 1'000'000), hull, 8, true}};
    for (const std::string name : {"pla85900", "usa13509"}) {
        const auto path = bench.data / "tsplib" / (name + ".tsp");
        if (!std::filesystem::exists(path)) continue;
        DemandTable table = load_instance(path).instance.table();
        table.name.clear();
        all.push_back({name, std::move(table), hull, 4, true});
    }
    all.push_back({"1000 × 1000 lattice", generate("lattice", 1'000'000), hull, 5, false});
    all.push_back({"100,000 on a circle", ring_of_points(true), hull, 1, false});
    all.push_back({"100,000 on a diamond", ring_of_points(false), hull, 1, false});
    return all;
}

/// Returns the peer's time for the first case.
double compare_with_peers(Bench& bench) {
    double first_peer = 0;
    Bench::table({"points", "CGAL", "GEOS", "`sieve`", "faster than the peer", "`l1`", "weights 1 to 10",
                  "weights 1 to 1e6"});
    for (Case& one : cases(bench)) {
        double value = 0;
        const double ours = sieve_seconds(one.table, Metric::l2, one.region, &value);
        const Instance instance(one.table, Metric::l2, one.region);
        const double cgal = median_seconds(
            [&] { Bench::require_same(value, cgal_largest_empty_circle(instance), 1e-6, one.name); });
        const auto limit = static_cast<unsigned>(3 + 3 * cgal);
        const auto geos = geos_seconds(bench, instance, value, limit);
        const double peer = std::min(cgal, geos.value_or(infinity));
        if (first_peer == 0) first_peer = peer;
        std::vector<std::string> row{one.name, duration_text(cgal),
                                     geos ? duration_text(*geos) : fmt::format("over {} s", limit),
                                     duration_text(ours), bench.at_least(peer / ours, one.target)};
        const double rectilinear = sieve_seconds(one.table, Metric::l1, one.region);
        row.push_back(one.has_variants ? bench.at_most(rectilinear / ours, 3)
                                       : bench.at_least(peer / rectilinear, 1, "× faster than the peer"));
        for (const char* kind : {"narrow", "wide"}) {
            one.table.weight = generate("lattice", one.table.size(), 1, {{"weights", kind}}).weight;
            row.push_back(
                one.has_variants ? bench.at_most(sieve_seconds(one.table, Metric::l2, one.region) / ours, 3) : "");
        }
        Bench::row(row);
    }
    return first_peer;
}

void time_whole_commands(Bench& bench, double peer) {
    struct Timing {
        std::size_t points;
        int threads;
        std::vector<double> wholes;
        std::vector<double> solves;
        double whole = 0;
        double solve = 0;
        double peak_bytes = 0;
    };
    std::array<Timing, 3> timings{{{1'000'000, 1}, {10'000'000, 1}, {10'000'000, 2}}};
    // In turns, so that a change in the machine's speed touches all alike.
    for (int round = 0; round < 9; ++round) {
        for (Timing& timing : timings) {
            const std::string path = bench.scratch.file(fmt::format("{}.csv", timing.points));
            if (!std::filesystem::exists(path)) write_file(path, to_csv(generate("uniform", timing.points)));
            const ProcessRun run = run_program({bench.program, "solve", path, "--metric", "l2", "--region", "hull",
                                                "--threads", std::to_string(timing.threads), "--json"});
            timing.wholes.push_back(run.seconds);
            timing.solves.push_back(Json::parse(run.output).at("seconds").at("solve").number());
            timing.peak_bytes = std::max(timing.peak_bytes, run.peak_bytes);
        }
    }
    for (Timing& timing : timings) {
        timing.whole = median(timing.wholes);
        timing.solve = median(timing.solves);
    }
    const auto& [million, one, two] = timings;
    Bench::table({"`nimby solve` on a CSV file of uniform points", "time", "result"});
    Bench::row({"1,000,000, whole command, one thread", duration_text(million.whole),
                bench.at_least(peer / million.whole, 5, "× faster than the peer's solve")});
    Bench::row({"10,000,000, solve, one thread", duration_text(one.solve),
                bench.at_most(one.solve / million.solve, 13, "× the time of a million")});
    Bench::row({"10,000,000, whole command, one thread", duration_text(one.whole),
                bench.at_most(one.whole / million.whole, 13, "× the time of a million")});
    Bench::row({"10,000,000, solve, two threads", duration_text(two.solve),
                bench.at_least(one.solve / two.solve, 1.4, "× faster than one")});
    Bench::row({"10,000,000, whole command, two threads", duration_text(two.whole),
                bench.at_least(one.whole / two.whole, 1.4, "× faster than one")});
    Bench::row({"10,000,000, peak memory", "",
                bench.at_most(std::max(one.peak_bytes, two.peak_bytes) / 1e7, 100, " bytes a point")});
}

}  // namespace

void sieve_suite(Bench& bench) {
    time_whole_commands(bench, compare_with_peers(bench));
}

}  // namespace nimby::benchmark
