#include "nimby/algorithms/decision/projection.hpp"
#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/apps/cli/answer_text.hpp"
#include "nimby/apps/cli/publishing.hpp"
#include "nimby/apps/cli/text_table.hpp"
#include "nimby/apps/commands/commands.hpp"
#include "nimby/lib/model/remarks.hpp"
#include "nimby/lib/stored/frontier_json.hpp"

namespace nimby::cli {
namespace {

constexpr std::size_t most_lines = 8;

std::string span_text(double from, double to) {
    return from == to ? fmt::format("{:.9g}", from) : fmt::format("{:.9g} to {:.9g}", from, to);
}

/// The frontier in a few stretches, divided at its largest jumps in W.
TextRows stretches_of(const Segments& segments, const Instance& instance) {
    std::vector<std::pair<double, std::size_t>> jumps;
    for (std::size_t k = 1; k < segments.size(); ++k) {
        const double jump = segments[k].from.total - segments[k - 1].to.total;
        if (segments[k].from_open || segments[k - 1].to_open || jump > 1e-9 * segments[k].from.total)
            jumps.emplace_back(-jump, k);
    }
    std::ranges::sort(jumps);
    std::vector<std::size_t> starts{0, segments.size()};
    for (const auto& jump : std::span(jumps).first(std::min(jumps.size(), most_lines - 1)))
        starts.push_back(jump.second);
    std::ranges::sort(starts);
    TextRows rows{{"distance L", "cost W", "first site", "last site", "segments"}};
    for (std::size_t k = 1; k < starts.size(); ++k) {
        const RatedSite& from = segments[starts[k - 1]].from;
        const RatedSite& to = segments[starts[k] - 1].to;
        rows.push_back({span_text(from.least, to.least), span_text(from.total, to.total),
                        site_text(instance, from.location, 6), site_text(instance, to.location, 6),
                        std::to_string(starts[k] - starts[k - 1])});
    }
    return rows;
}

std::string frontier_text(const Frontier& frontier, const Problem& problem) {
    if (frontier.segments.empty())
        return no_site_text(frontier.status, frontier.clash, frontier.method, problem, frontier.seconds);
    const Instance& instance = problem.instance();
    const Segments& segments = frontier.segments;
    const auto row = [&](const char* label, const RatedSite& site) {
        return std::vector<std::string>{label, site_text(instance, site.location), "L = " + readable(site.least),
                                        "W = " + readable(site.total)};
    };
    std::string status = status_text(frontier.status);
    if (frontier.status != Status::optimal) {
        status += std::isfinite(frontier.gap)
                      ? "; gap " + percent_text(frontier.gap)
                      : fmt::format("; no site has L above {} or W below {}", readable(frontier.bound.least),
                                    readable(frontier.bound.total));
    }
    TextRows rows{row("Cheapest", segments.front().from),
                  row("Balanced", balanced_site(segments)),
                  row("Farthest", segments.back().to),
                  {"Status", status}};
    if (frontier.is_nuisance) rows.push_back({"Note", "L is minus the total nuisance"});
    if (!frontier.squares.empty())
        rows.push_back(
            {"Squares", fmt::format("{} kept; {}", frontier.squares.size(), counters_text(frontier.counters))});
    for (const CandidateRegion& region : frontier.regions) {
        rows.push_back(
            {"Region " + region.name, fmt::format("L {}, W {}", span_text(region.nadir.least, region.ideal.least),
                                                  span_text(region.ideal.total, region.nadir.total))});
    }
    add_run_rows(rows, frontier.method, problem, frontier.seconds);
    return aligned(rows) + '\n' + aligned(stretches_of(segments, instance));
}

ExitCode run(Invocation& call) {
    FrontierRequest request{call.text("--method", "sieve"), call.settings(), call.run_settings()};
    call.registry.check(call.registry.frontier_methods.at(request.method), request.settings);
    Publisher publisher(call);
    publisher.watch(request.run);
    publisher.start_trace(request.method);
    const LoadedProblem input = call.load();
    call.warn(remarks_on_trade_off(input.problem));
    publisher.protect(input);
    request.run.time_limit = call.time_left();
    Frontier frontier = find_frontier(call.registry, input.problem, request);
    frontier.seconds += input.setup_seconds;
    const std::string text = frontier_text(frontier, input.problem);
    call.answer(call.has("--json") ? to_json(frontier, input.problem, input.read_seconds) : Json::object(), text);
    if (publisher.is_wanted()) publisher.publish(reports::scene_of(frontier, input.problem, text));
    return exit_code_of(frontier.status);
}

}  // namespace

Command frontier_command() {
    return {"frontier",
            "Find the trade-off between distance (L) and the cost of service (W)",
            {"nimby frontier jutland", "nimby frontier towns.csv --metric l2 --set tolerance=1e-4 --json",
             "nimby frontier example-4.1 --method ibsss --set alpha=12.5"},
            method_arguments() + publishing_arguments() + run_arguments() + input_arguments(),
            run};
}

}  // namespace nimby::cli
