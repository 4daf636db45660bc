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
/// A greater one is of next to nothing, and the difference says more.
constexpr double greatest_multiple = 1000;

Axes natural_axes(const Frontier& frontier) {
    return frontier.is_nuisance ? Axes{{"nuisance", "minsum"}, {-1, 1}} : frontier.axes;
}

/// One criterion of the trade-off, in a planner's words where there are any.
class Column {
public:
    Column(const Problem& problem, std::string name)
        : problem_(&problem), haul_(problem), name_(std::move(name)) {}

    [[nodiscard]] std::string best() const {
        return is_distance() ? "farthest" : is_cost() ? "cheapest" : "best " + name_;
    }

    [[nodiscard]] std::string figure(double value, std::span<const Point> sites) const {
        if (!is_distance()) return is_cost() ? haul_.text(value) : plain_number(value);
        return nearest_town_text(*problem_, sites) +
               (is_plain_distance(*problem_) ? "" : fmt::format(" (weighted: {})", plain_number(value)));
    }

    [[nodiscard]] std::string change(double from, double to) const {
        const std::string noun = is_cost()                      ? "cost"
                                 : !is_distance()               ? name_
                                 : is_plain_distance(*problem_) ? "distance"
                                                                : "weighted distance";
        const char* direction = to >= from ? "more" : "less";
        const double ratio = to / from;
        if (!(from > 0 && ratio >= 0 && ratio < greatest_multiple)) {
            const double step = std::abs(to - from);
            if (is_cost()) return fmt::format("{} {} haul", haul_.text(step), direction);
            return fmt::format("{} {} {}",
                               is_distance() && is_plain_distance(*problem_) && !problem_->measures_all_along()
                                   ? plain_length(*problem_, step)
                                   : plain_number(step),
                               direction, noun);
        }
        if (ratio >= least_multiple) return fmt::format("{:.{}f} times the {}", ratio, ratio < 10 ? 1 : 0, noun);
        const double percent = 100 * std::abs(ratio - 1);
        return fmt::format("{}% {} {}",
                           percent < 10 ? fmt::format("{:.2g}", percent) : fmt::format("{:.0f}", percent),
                           direction, noun);
    }

private:
    [[nodiscard]] bool is_distance() const { return name_ == "maximin"; }
    [[nodiscard]] bool is_cost() const { return name_ == "minsum" && haul_.exists(); }

    const Problem* problem_;
    MeanHaul haul_;
    std::string name_;
};

}  // namespace

std::array<std::string, 2> figure_titles(const Frontier& frontier, const Problem& problem) {
    std::array titles = natural_axes(frontier).names;
    for (std::string& title : titles)
        title = title == "maximin" ? nearest_noun(problem) : title == "minsum" ? "mean haul" : title;
    return titles;
}

std::vector<FrontierStep> steps_of(const Frontier& frontier, const Problem& problem) {
    const Segments& segments = frontier.segments;
    if (segments.empty()) return {};
    const Axes axes = natural_axes(frontier);
    const std::array<Column, 2> columns{{{problem, axes.names[0]}, {problem, axes.names[1]}}};
    std::vector<FrontierStep> steps{{"", columns[1].best(), segments.front().from}};
    for (const RatedSite& knee : knees_of(segments)) steps.push_back({"", "knee", knee});
    const std::string last = columns[0].best();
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

    for (std::size_t k = 0; k < steps.size(); ++k) {
        FrontierStep& step = steps[k];
        const Point values = axes.values_of(step.site);
        const std::span<const Point> sites = frontier.site_sets.empty()
                                                 ? std::span(&std::as_const(step.site.location), 1)
                                                 : frontier.sites_of(step.site);
        step.letter = static_cast<char>('A' + k);
        step.figures = {columns[0].figure(values.x, sites), columns[1].figure(values.y, sites)};
        if (k == 0) continue;
        const Point before = axes.values_of(steps[k - 1].site);
        step.gain = columns[0].change(before.x, values.x) + " for " + columns[1].change(before.y, values.y);
    }
    return steps;
}

}  // namespace nimby::reports
