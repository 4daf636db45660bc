#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/algorithms/several/candidate_model.hpp"
#include "nimby/apps/benchmarks/harness.hpp"
#include "nimby/apps/cli/text_table.hpp"
#include "nimby/lib/load/load.hpp"
#include "nimby/lib/model/siting.hpp"
#include "nimby/solvers/mps/mps.hpp"

namespace nimby::benchmark {
namespace {

using cli::duration_text;

/// Kuznetsov and Sahinidis's best times for the 31 instances that they finished, together.
constexpr double published_seconds = 2418;
constexpr double peer_time_limit = 60;

struct Timed {
    std::string name;
    double seconds = 0;
    double published = NAN;
    bool is_proven = false;
    double gap = 0;
};

/// Runs the problems of a group whose names start so, and holds each proven value to its bracket.
std::vector<Timed> run_group(const Bench& bench, const std::string& group, const std::string& prefix,
                             bool needs_baseline = false) {
    const std::filesystem::path folder = bench.data / "problems" / group;
    std::vector<Timed> runs;
    if (!std::filesystem::exists(folder)) return runs;
    const Json problems = Json::parse(read_text(folder / "problems.json"));
    for (const Json& problem : problems.items()) {
        Timed run{problem.at("name").text()};
        if (const Json* published = problem.find("published");
            published != nullptr && published->at("seconds").is_number())
            run.published = published->at("seconds").number();
        if (!run.name.starts_with(prefix) || (needs_baseline && std::isnan(run.published))) continue;
        std::vector<std::string> words{bench.program};
        for (const Json& word : problem.at("args").items())
            words.push_back(std::filesystem::is_regular_file(folder / word.text())
                                ? (folder / word.text()).string()
                                : word.text());
        words.insert(words.end(), {"--threads", "1", "--json"});
        const Json result = Json::parse(run_program(words).output);
        const double value = result.at("value").number();
        const Point bracket = problem.at("expect").at("value").point();
        run.seconds = result.at("seconds").at("solve").number();
        run.is_proven =
            result.at("status").text() == "optimal" || result.at("status").text() == "within_tolerance";
        run.gap = result.at("bound").number() / value - 1;
        if (run.is_proven) Bench::require_same(value, std::clamp(value, bracket.x, bracket.y), 1e-6, run.name);
        runs.push_back(std::move(run));
    }
    return runs;
}

double proven_count(const std::vector<Timed>& runs) {
    return static_cast<double>(std::ranges::count(runs, true, &Timed::is_proven));
}

void compare_with_solvers(Bench& bench, const Registry& registry) {
    Bench::table({"10 among 500 candidates", "GLPK", "CBC", "HiGHS", "`sieve`", "result"});
    const Instance towns = uniform(100, Metric::l2);
    const Layer spots({"candidates", layer_of_points(uniform(500, Metric::l2, 2)).features()});
    for (const Goal& goal : {Goal::of(criterion_of(Objective::maximin)), Goal::of(dispersion_criterion())}) {
        const Problem asked = Problem(towns, {spots}, {{Rule::Kind::candidates, 0, {0}}})
                                  .with_siting(Siting{10, is_dispersion(goal) ? 0.0 : 25.0});
        Result result;
        const double ours = median_of(
            [&] { return (result = solve(registry, asked, {.run = {.threads = 1}, .goal = goal})).seconds; });
        const std::string model = bench.scratch.file("candidates.mps");
        write_file(model, lp::to_mps(several::CandidateModel::of(asked, goal, RunControl()).model, false));
        std::vector<std::string> row{is_dispersion(goal) ? "dispersion" : "maximin among 100 towns, 25 apart"};
        const double peer = fastest_solver(model, -result.value, peer_time_limit, row);
        row.insert(row.end(), {duration_text(ours), bench.at_least(peer / ours, 100, "× faster")});
        Bench::row(row);
    }
}

}  // namespace

void several_suite(Bench& bench) {
    const Registry registry = default_registry();
    Bench::table({"anywhere in the region", "proven", "time", "result"});
    for (const auto& [prefix, label, target] :
         {std::tuple("small", "2 to 9 facilities among 100 and 1000 towns", 3000),
          {"large", "10 to 20 facilities among them", 50},
          {"square", "2 to 9 points in a square, dispersion", 0}}) {
        const std::vector<Timed> runs = run_group(bench, "dks", prefix);
        double seconds = 0;
        for (const Timed& run : runs) seconds += run.seconds;
        if (!runs.empty())
            Bench::row(
                {label, bench.at_least(proven_count(runs), static_cast<double>(runs.size()), ""),
                 duration_text(seconds) + " together",
                 target > 0 ? bench.at_least(published_seconds / seconds, target, "× faster than 2418 s") : ""});
    }
    const Problem million = uniform(1'000'000, Metric::l2);
    const auto seconds_of = [&](const Problem& problem) {
        return median_of([&] { return solve(registry, problem, {.run = {.threads = 1}}).seconds; });
    };
    const double one = seconds_of(million);
    for (const double apart : {1.0, 10.0, 25.0, 35.0}) {
        const double ten = seconds_of(million.with_siting(Siting{10, apart}));
        Bench::row({fmt::format("10 among 1,000,000 towns, {} apart", apart), "", duration_text(ten),
                    bench.at_most(ten / one, 10, fmt::format("× the {} of one", duration_text(one)))});
    }
    compare_with_solvers(bench, registry);
}

void dispersion_suite(Bench& bench) {
    Bench::table({"dispersion among TSPLIB's points", "proven", "least and greatest time",
                  "faster than Contardo, geometric mean", "not proven in 60 s"});
    for (const auto& [label, first, second, is_easy] :
         {std::tuple("5 and 10 facilities", "p05", "p10", true), {"15 and 20", "p15", "p20", false}}) {
        std::vector<Timed> runs = run_group(bench, "dispersion", first, true);
        std::ranges::copy(run_group(bench, "dispersion", second, true), std::back_inserter(runs));
        Interval times{infinity, 0};
        double logs = 0;
        std::vector<std::string> open;
        for (const Timed& run : runs) {
            if (!run.is_proven) open.push_back(fmt::format("{} (gap {:.1f}%)", run.name, 100 * run.gap));
            if (!run.is_proven) continue;
            times = {std::min(times.low, run.seconds), std::max(times.high, run.seconds)};
            logs += std::log(run.published / run.seconds);
        }
        if (proven_count(runs) == 0) continue;
        const double mean = std::exp(logs / proven_count(runs));
        Bench::row({label,
                    bench.at_least(proven_count(runs), static_cast<double>(runs.size()) / (is_easy ? 1 : 2),
                                   fmt::format(" of {}", runs.size())),
                    fmt::format("{} to {}", duration_text(times.low), duration_text(times.high)),
                    is_easy ? bench.at_least(mean, 3000) : fmt::format("{:.0f}× on those proven", mean),
                    join(open)});
    }
}

}  // namespace nimby::benchmark
