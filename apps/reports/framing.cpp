#include "nimby/apps/reports/framing.hpp"

#include <numeric>

#include "nimby/lib/model/knees.hpp"
#include "nimby/lib/text/plain_figures.hpp"

namespace nimby::reports {
namespace {

/// The parts of the region that may lie outside the focus have this share of its area together.
constexpr double outlying_share = 0.01;
constexpr double margin_share = 0.04;
constexpr std::size_t most_sites_framed = 30;

/// The answer's sites first, and then the ends and the knees of the frontier.
std::vector<Point> notable_sites(const Scene& scene) {
    std::vector<Point> sites;
    for (const Scene::Mark& mark : scene.marks)
        mark.sites.empty() ? sites.push_back(mark.site.location)
                           : void(sites.insert(sites.end(), mark.sites.begin(), mark.sites.end()));
    if (!scene.frontier || scene.frontier->segments.empty()) return sites;
    const Segments& segments = scene.frontier->segments;
    sites.insert(sites.end(), {segments.front().from.location, segments.back().to.location});
    for (const RatedSite& knee : knees_of(segments)) sites.push_back(knee.location);
    return sites;
}

}  // namespace

void choose_focus(Thinned& shown, const Scene& scene) {
    const Region& region = scene.instance.region();
    shown.focus = shown.view;
    if (!(region.area() > 0)) return;
    std::vector<std::pair<double, Box>> parts;
    for (const auto& ring : region.rings()) parts.emplace_back(std::abs(signed_area(ring)), bounding_box(ring));
    std::ranges::sort(parts, {}, &std::pair<double, Box>::first);
    Box main;
    double smaller = 0;
    for (const auto& [area, box] : parts) {
        smaller += area;
        if (smaller > outlying_share * region.area()) main.include(box);
    }
    const std::vector<Point> sites = notable_sites(scene);
    for (const Point site : sites) main.include(site);
    if (main.area() < region.bounds().area() / 2)
        shown.notes.emplace_back("Some small outlying parts of the region lie beyond the first view of the map.");
    else
        main = region.bounds();
    // The towns that hold the sites back may lie outside the region.
    for (std::size_t k = 0; k < shown.nearest_labelled; ++k)
        main.include(shown.in_view(scene.instance.location(shown.points[shown.labelled[k]])));
    main = main.grown(margin_share * main.longer_side());
    main.include(Box{main.centre(), main.centre()}.grown(main.longer_side() / 6));
    shown.focus = main.intersection(shown.view);
}

void choose_labels(Thinned& shown, const Scene& scene) {
    if (shown.points.empty()) return;
    const Instance& instance = scene.instance;
    const Problem problem = scene.problem();
    const std::vector<Point> sites = notable_sites(scene);
    std::vector<bool> is_labelled(shown.points.size());
    const auto add = [&](std::size_t position) {
        if (!is_labelled[position]) shown.labelled.push_back(position);
        is_labelled[position] = true;
    };
    for (const Point site : std::span(sites).first(std::min(sites.size(), most_sites_framed))) {
        for (const NearPlace& town : nearest_towns(problem, site)) {
            const auto found = std::ranges::find_if(shown.points, [&](std::size_t i) {
                return distance(Metric::linf, shown.in_view(instance.location(i)), shown.in_view(town.location)) <=
                       problem.rounding();
            });
            if (found != shown.points.end()) add(static_cast<std::size_t>(found - shown.points.begin()));
        }
    }
    shown.nearest_labelled = shown.labelled.size();
    if (instance.table().name.empty()) return;
    const std::vector<double> sizes = dot_sizes(instance, shown.points);
    const Point anchor = sites.empty() ? shown.view.centre() : sites.front();
    std::vector<std::size_t> order(shown.points.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t k) {
        const std::size_t i = shown.points[k];
        return std::tuple(-instance.service_weight(i), -sizes[k],
                          distance(Metric::l2, instance.location(i), anchor), k);
    });
    std::ranges::for_each(order, add);
}

}  // namespace nimby::reports
