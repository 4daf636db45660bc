#include "nimby/apps/reports/steps.hpp"

#include "nimby/algorithms/decision/projection.hpp"
#include "nimby/lib/model/knees.hpp"
#include "nimby/lib/text/plain_figures.hpp"

namespace nimby::reports {
namespace {

/// The balanced site gets no row of its own if another is within this share of the range in both criteria.
constexpr double same_step_share = 0.005;
/// From this ratio on, "3.4 times the cost" reads better than a percentage.
constexpr double least_multiple = 2;

Axes natural_axes(const Frontier& frontier) {
    return frontier.is_nuisance ? Axes{{"nuisance", "minsum"}, {-1, 1}} : frontier.axes;
}

std::string change_text(double from, double to, const std::string& noun) {
    const char* direction = to >= from ? "more" : "less";
    // A share of next to nothing, or across zero, says nothing.
    constexpr double greatest_multiple = 1000;
    const double ratio = to / from;
    if (!(from > 0 && ratio >= 0 && ratio < greatest_multiple))
        return fmt::format("{} {} {}", plain_number(std::abs(to - from)), direction, noun);
    if (ratio >= least_multiple) return fmt::format("{:.{}f} times the {}", ratio, ratio < 10 ? 1 : 0, noun);
    const double percent = 100 * std::abs(ratio - 1);
    return fmt::format("{}% {} {}", percent < 10 ? fmt::format("{:.2g}", percent) : fmt::format("{:.0f}", percent),
                       direction, noun);
}

}  // namespace

std::array<std::string, 2> figure_titles(const Frontier& frontier) {
    const Axes axes = natural_axes(frontier);
    return {axes.names[0] == "maximin" ? "nearest town" : axes.names[0],
            axes.names[1] == "minsum" ? "mean haul" : axes.names[1]};
}

std::vector<FrontierStep> steps_of(const Frontier& frontier, const Problem& problem) {
    const Segments& segments = frontier.segments;
    if (segments.empty()) return {};
    const Axes axes = natural_axes(frontier);
    std::vector<FrontierStep> steps{
        {"", axes.names[1] == "minsum" ? "cheapest" : "best " + axes.names[1], segments.front().from}};
    for (const RatedSite& knee : knees_of(segments)) steps.push_back({"", "knee", knee});
    const std::string last = axes.names[0] == "maximin" ? "farthest" : "best " + axes.names[0];
    if (segments.back().to.least > segments.front().from.least) {
        steps.push_back({"", last, segments.back().to});
        const RatedSite balanced = balanced_site(segments);
        const Outcome range = balanced_aspiration(segments).scale;
        const auto same = std::ranges::find_if(steps, [&](const FrontierStep& step) {
            return std::abs(step.site.least - balanced.least) <= same_step_share * range.least &&
                   std::abs(step.site.total - balanced.total) <= same_step_share * range.total;
        });
        if (same == steps.end())
            steps.push_back({"", "balanced", balanced});
        else
            same->name += ", balanced";
    } else {
        steps[0].name += " and " + last;
    }
    std::ranges::stable_sort(steps, {}, [](const FrontierStep& step) { return step.site.least; });

    const MeanHaul haul(problem);
    const std::string distance = is_weighted(problem) || problem.gauge().wind() ? "weighted distance" : "distance";
    const std::array nouns{axes.names[0] == "maximin" ? distance : axes.names[0],
                           axes.names[1] == "minsum" ? "cost" : axes.names[1]};
    for (std::size_t k = 0; k < steps.size(); ++k) {
        FrontierStep& step = steps[k];
        const Point values = axes.values_of(step.site);
        const std::span<const Point> sites = frontier.site_sets.empty()
                                                 ? std::span(&std::as_const(step.site.location), 1)
                                                 : frontier.sites_of(step.site);
        step.letter = static_cast<char>('A' + k);
        step.figures = {axes.names[0] == "maximin" ? nearest_town_text(problem, sites) : plain_number(values.x),
                        axes.names[1] == "minsum" && haul.exists() ? haul.text(values.y) : plain_number(values.y)};
        if (k == 0) continue;
        const Point before = axes.values_of(steps[k - 1].site);
        step.gain =
            change_text(before.x, values.x, nouns[0]) + " for " + change_text(before.y, values.y, nouns[1]);
    }
    return steps;
}

}  // namespace nimby::reports
