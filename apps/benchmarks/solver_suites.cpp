#include <algorithm>
#include <cmath>

#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/apps/benchmarks/harness.hpp"
#include "nimby/apps/cli/text_table.hpp"
#include "nimby/lib/model/generators.hpp"
#include "nimby/lib/support/file.hpp"
#include "nimby/lib/support/number.hpp"
#include "nimby/lib/tables/table.hpp"
#include "nimby/lib/text/json.hpp"

namespace nimby::benchmark {
namespace {

using cli::duration_text;

/// A peer that has not finished by then counts as taking this long, which can only understate the ratios.
constexpr double peer_time_limit = 200;

std::string write_model(Bench& bench, std::size_t points) {
    const std::string table = bench.scratch.file("points.csv");
    std::string model = bench.scratch.file(fmt::format("{}.mps", points));
    write_file(table, to_csv(generate("uniform", points)));
    run_program({bench.program, "model", table, "--region", "0,0,100,100", "--output", model});
    return model;
}

/// The number that follows the last `label` in a peer's output.
double figure_after(const std::string& output, std::string_view label) {
    const std::size_t at = output.rfind(label);
    if (at == std::string::npos) refuse("a peer's output has no {}", in_quotes(label));
    return require_number(words(std::string_view(output).substr(at + label.size())).at(0));
}

void count_nodes(Bench& bench) {
    const Registry registry = default_registry();
    Bench::table({"N, mean of 10 seeds", "time", "LPs solved", "nodes (the thesis's best)"});
    for (const auto& [points, published] : {std::pair(500, 396), {1000, 665}, {3000, 1610}}) {
        Counters totals;
        for (std::uint64_t seed = 1; seed <= 10; ++seed) {
            const Instance instance = uniform(points, Metric::l1, seed);
            const Result result = solve(registry, instance, {.method = "mip"});
            Bench::require_same(result.value, solve(registry, instance).value, 1e-9, "mip against sieve");
            add_to(totals, result.counters);
            totals["seconds"] += result.seconds;
        }
        Bench::row({std::to_string(points), duration_text(totals["seconds"] / 10),
                    readable(totals["relaxations"] / 10), bench.at_most(totals["nodes"] / 10, published, "")});
    }
}

void measure_set_partitioning(Bench& bench) {
    const std::string model = bench.data / "problems" / "hard" / "air03.mps";
    if (!std::filesystem::exists(model)) return;
    Bench::require_same(
        Json::parse(run_program({bench.program, "lp", model, "--json"}).output).at("value").number(),
        figure_after(run_program({"glpsol", "--mps", model}).output, "mip ="), 1e-9, model);
    const double ours = median_of([&] { return bare_seconds({bench.program, "lp", model}); });
    const double theirs = median_of([&] { return bare_seconds({"glpsol", "--mps", model}); });
    Bench::table({"set partitioning, whole command", "GLPK", "nimby", "time over GLPK's"});
    Bench::row({"MIPLIB's air03", duration_text(theirs), duration_text(ours), bench.at_most(ours / theirs, 3)});
}

}  // namespace

double fastest_solver(const std::string& model, double value, double time_limit, std::vector<std::string>& row) {
    double fastest = time_limit;
    const auto note = [&](const ProcessRun& run, const auto& value_and_seconds) {
        if (!run.finished) {
            row.push_back(fmt::format("over {} s", time_limit));
            return;
        }
        const Point figures = value_and_seconds(run);
        Bench::require_same(value, figures.x, 2e-4, model);
        fastest = std::min(fastest, figures.y);
        row.push_back(duration_text(figures.y));
    };
    // A short run is timed like ours: as the median of several, with nothing around it.
    ProcessRun glpk = run_program({"glpsol", "--freemps", model}, time_limit);
    if (glpk.seconds < 2) glpk.seconds = median_of([&] { return bare_seconds({"glpsol", "--freemps", model}); });
    note(glpk, [](const ProcessRun& run) { return Point{figure_after(run.output, "mip ="), run.seconds}; });
    note(run_program({"cbc", model, "-solve"}, time_limit),
         [](const ProcessRun& run) { return Point{figure_after(run.output, "Objective value:"), run.seconds}; });
    note(run_program({"/usr/bin/python3", SCRIPTS "/highs_peer.py", model}, time_limit),
         [](const ProcessRun& run) {
             const Json json = Json::parse(run.output);
             return Point{json.at("value").number(), json.at("seconds").number()};
         });
    return fastest;
}

void lp_suite(Bench& bench) {
    if (!std::filesystem::exists(bench.data / "lp")) return;
    double our_logs = 0;
    double their_logs = 0;
    double count = 0;
    double faster = 0;
    for (const auto& entry : std::filesystem::directory_iterator(bench.data / "lp")) {
        if (entry.path().extension() != ".mps") continue;
        const double ours = median_of([&] { return bare_seconds({bench.program, "lp", entry.path()}); });
        const double theirs = median_of([&] { return bare_seconds({"glpsol", "--mps", entry.path()}); });
        our_logs += std::log(ours);
        their_logs += std::log(theirs);
        faster += ours < theirs ? 1 : 0;
        ++count;
    }
    Bench::table(
        {"linear programs, whole command", "GLPK", "nimby", "geometric mean time over GLPK's", "faster on"});
    Bench::row({fmt::format("{} Netlib models", count), duration_text(std::exp(their_logs / count)),
                duration_text(std::exp(our_logs / count)),
                bench.at_most(std::exp((our_logs - their_logs) / count), 1), readable(faster)});
    measure_set_partitioning(bench);
}

void mip_suite(Bench& bench) {
    Bench::table({"(Maximin-l1) from MPS", "GLPK", "CBC", "HiGHS", "`nimby lp`", "result"});
    double peer = 0;
    for (const std::size_t points : {100, 500, 3000, 5000}) {
        const std::string model = write_model(bench, points);
        ProcessRun run = run_program({bench.program, "lp", model, "--json"});
        if (points <= 500) run.seconds = median_of([&] { return bare_seconds({bench.program, "lp", model}); });
        std::vector<std::string> row{fmt::format("N = {}", points)};
        if (points <= 500)
            peer = fastest_solver(model, Json::parse(run.output).at("value").number(), peer_time_limit, row);
        row.resize(4);
        row.push_back(duration_text(run.seconds));
        if (points == 100) row.push_back(bench.at_least(peer / run.seconds, 10, "× faster"));
        if (points == 500) row.push_back(bench.at_least(peer / run.seconds, 100, "× faster"));
        if (points == 3000) row.push_back(bench.at_most(run.seconds / peer, 0.2, "× the peer's time for N = 500"));
        if (points == 5000) row.push_back("optimal in " + bench.at_most(run.peak_bytes / 1e6, 1000, " MB"));
        Bench::row(row);
    }
    count_nodes(bench);
}

}  // namespace nimby::benchmark
