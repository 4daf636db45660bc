#include "nimby/algorithms/decision/projection.hpp"
#include "nimby/algorithms/framework/solve.hpp"
#include "nimby/apps/cli/answer_text.hpp"
#include "nimby/apps/cli/publishing.hpp"
#include "nimby/apps/cli/text_table.hpp"
#include "nimby/apps/commands/commands.hpp"
#include "nimby/apps/reports/steps.hpp"
#include "nimby/lib/model/remarks.hpp"
#include "nimby/lib/stored/frontier_json.hpp"
#include "nimby/lib/support/limits.hpp"

namespace nimby::cli {
namespace {

constexpr std::size_t most_lines = 8;

/// A step in the second criterion is a jump if it is above this share, and above the gap.
constexpr double least_jump = 1e-9;

std::string span_text(double from, double to) {
    return from == to ? fmt::format("{:.9g}", from) : fmt::format("{:.9g} to {:.9g}", from, to);
}

/// The frontier in a few stretches, divided at its largest jumps in W.
TextRows stretches_of(const Frontier& frontier, const Instance& instance) {
    const Segments& segments = frontier.segments;
    const Axes& axes = frontier.axes;
    const double share =
        std::isfinite(frontier.gap) ? std::clamp(frontier.gap, least_jump, 1e3 * least_jump) : least_jump;
    std::vector<std::pair<double, std::size_t>> jumps;
    for (std::size_t k = 1; k < segments.size(); ++k) {
        const double jump = segments[k].from.total - segments[k - 1].to.total;
        if (segments[k].from_open || segments[k - 1].to_open || jump > share * std::abs(segments[k].from.total))
            jumps.emplace_back(-jump, k);
    }
    std::ranges::sort(jumps);
    std::vector<std::size_t> starts{0, segments.size()};
    for (const auto& jump : std::span(jumps).first(std::min(jumps.size(), most_lines - 1)))
        starts.push_back(jump.second);
    std::ranges::sort(starts);
    TextRows rows{{axes.are_classic() ? "distance L" : axes.names[0],
                   axes.are_classic() ? "cost W" : axes.names[1], "first site", "last site", "segments"}};
    for (std::size_t k = 1; k < starts.size(); ++k) {
        const RatedSite& from = segments[starts[k - 1]].from;
        const RatedSite& to = segments[starts[k] - 1].to;
        rows.push_back({span_text(axes.values_of(from).x, axes.values_of(to).x),
                        span_text(axes.values_of(from).y, axes.values_of(to).y),
                        site_text(instance, from.location, 6), site_text(instance, to.location, 6),
                        std::to_string(starts[k] - starts[k - 1])});
    }
    return rows;
}

/// With several facilities: all outcomes, or evenly many of them, each with its sites.
TextRows choices_of(const Frontier& frontier, const Instance& instance) {
    constexpr std::size_t most_choices = 20;
    const std::size_t count = frontier.segments.size();
    const std::size_t shown = std::min(count, most_choices);
    TextRows rows{{"outcome", frontier.axes.names[0], frontier.axes.names[1], "sites"}};
    for (std::size_t line = 0; line < shown; ++line) {
        const std::size_t k = line == 0 ? 0 : line * (count - 1) / (shown - 1);
        const Point values = frontier.axes.values_of(frontier.segments[k].from);
        std::vector<std::string> sites;
        for (const Point site : frontier.site_sets[k]) sites.push_back(site_text(instance, site, 6));
        rows.push_back(
            {fmt::format("{} of {}", k + 1, count), readable(values.x), readable(values.y), join(sites, " ")});
    }
    return rows;
}

TextRows step_rows(const Frontier& frontier, const Problem& problem) {
    const auto [first, second] = reports::figure_titles(frontier, problem);
    TextRows rows{{"", "", "site", first, second, "against the row above"}};
    for (const auto& [letter, name, site, figures, gain] : reports::steps_of(frontier, problem)) {
        const std::size_t count = frontier.sites_of(site).size();
        rows.push_back({letter, name,
                        count > 1 ? counted(count, "site") : site_text(problem.instance(), site.location, 6),
                        figures[0], figures[1], gain});
    }
    return rows;
}

std::string frontier_text(const Frontier& frontier, const Problem& problem) {
    if (frontier.segments.empty())
        return no_site_text(frontier.status, frontier.clash, frontier.method, problem, frontier.seconds);
    const Instance& instance = problem.instance();
    const Segments& segments = frontier.segments;
    const Axes& axes = frontier.axes;
    const std::array names = axes.are_classic() ? std::array<std::string, 2>{"L", "W"} : axes.names;
    const auto row = [&](const std::string& label, const RatedSite& site) {
        const Point values = axes.values_of(site);
        const std::size_t others = std::max<std::size_t>(frontier.sites_of(site).size(), 1) - 1;
        return std::vector<std::string>{
            label, site_text(instance, site.location) + (others > 0 ? fmt::format(" and {} more", others) : ""),
            names[0] + " = " + readable(values.x), names[1] + " = " + readable(values.y)};
    };
    const auto beyond = [&](int axis) {
        return fmt::format("{} {} {}", names.at(static_cast<std::size_t>(axis)),
                           axes.is_maximised(axis) ? "above" : "below",
                           readable(axes.values_of(frontier.bound)[axis]));
    };
    std::string status = status_text(frontier.status);
    if (frontier.status != Status::optimal) {
        status += std::isfinite(frontier.gap) ? "; gap " + percent_text(frontier.gap)
                                              : fmt::format("; no site has {} or {}", beyond(0), beyond(1));
    }
    TextRows rows{row(axes.are_classic() ? "Cheapest" : "Best " + names[1], segments.front().from),
                  row("Balanced", balanced_site(segments)),
                  row(axes.are_classic() ? "Farthest" : "Best " + names[0], segments.back().to),
                  {"Status", status}};
    if (frontier.is_nuisance) rows.push_back({"Note", "L is minus the total nuisance"});
    if (!frontier.squares.empty())
        rows.push_back(
            {"Squares", fmt::format("{} kept; {}", frontier.squares.size(), counters_text(frontier.counters))});
    for (const CandidateRegion& region : frontier.regions) {
        rows.push_back({"Region " + region.name,
                        fmt::format("{2} {0}, {3} {1}",
                                    span_text(axes.values_of(region.nadir).x, axes.values_of(region.ideal).x),
                                    span_text(axes.values_of(region.ideal).y, axes.values_of(region.nadir).y),
                                    names[0], names[1])});
    }
    add_run_rows(rows, frontier.method, problem, frontier.seconds);
    std::string text =
        aligned(step_rows(frontier, problem)) + '\n' + aligned(rows) +
        (frontier.site_sets.empty() ? "\nThe whole frontier, divided at its largest jumps:\n" : "\n") +
        aligned(frontier.site_sets.empty() ? stretches_of(frontier, instance) : choices_of(frontier, instance));
    if (frontier.representatives.empty()) return text;
    TextRows chosen;
    for (const RatedSite& site : frontier.representatives)
        chosen.push_back(row(std::to_string(chosen.size() + 1), site));
    return fmt::format(
        "{}\nIn both criteria, every efficient site is within {} of the range of one of these (the coverage "
        "error).\n{}",
        text, percent_text(frontier.coverage_error), aligned(chosen));
}

ExitCode run_frontier(Invocation& call) {
    FrontierRequest request{call.text("--method", "sieve"), call.settings(), call.run_settings()};
    call.registry.check(call.registry.frontier_methods.at(request.method), request.settings);
    if (call.has("--represent")) request.represent = call.integer("--represent", 1, 1, limits::shortlist);
    Publisher publisher(call);
    publisher.watch(request.run);
    publisher.start_trace(request.method);
    const LoadedProblem input = call.load();
    const bool is_nuisance = request.settings.contains("pair") && request.settings.at("pair") == "nuisance";
    call.warn(remarks_on_trade_off(is_nuisance ? with_words(input.problem, {.criteria = "nuisance,minsum"})
                                               : input.problem));
    publisher.protect(input);
    request.run.time_limit = call.time_left();
    Frontier frontier = find_frontier(call.registry, input.problem, request);
    frontier.seconds += input.setup_seconds;
    const std::string text =
        call.has("--json") && !publisher.is_wanted() ? "" : frontier_text(frontier, input.problem);
    call.answer(call.has("--json") ? to_json(frontier, input.problem, input.read_seconds) : Json::object(), text);
    if (publisher.is_wanted()) publisher.publish(reports::scene_of(frontier, input.problem, text));
    return exit_code_of(frontier.status);
}

}  // namespace

Command frontier_command() {
    return {
        "frontier",
        "Find the trade-off between distance (L) and the cost of service (W), or any two criteria",
        {"nimby frontier jutland", "nimby frontier towns.csv --metric l2 --criteria nuisance,minsum --represent 5",
         "nimby frontier example-4.1 --method ibsss --set alpha=12.5"},
        Arguments{{"--represent", "K",
                   "Also choose K efficient sites that stand for all, with the least coverage error"}} +
            method_arguments() + publishing_arguments() + run_arguments() + input_arguments(),
        run_frontier};
}

}  // namespace nimby::cli
