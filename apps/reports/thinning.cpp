#include "nimby/apps/reports/thinning.hpp"

#include <fmt/core.h>

#include <numeric>
#include <unordered_map>

#include "nimby/lib/model/objective.hpp"

namespace nimby::reports {
namespace {

constexpr std::size_t most_vertices = 30'000;
constexpr std::size_t most_segments = 4000;
constexpr std::size_t most_boxes = 6000;

Box view_of(const Instance& instance) {
    Box view = instance.region().bounds();
    const double extent = view.longer_side() > 0 ? view.longer_side() : 4 * empty_radius(instance, view.low);
    const Box near = instance.point_bounds().intersection(view.grown(0.35 * extent));
    if (!near.empty()) view.include(near);
    view = view.grown(extent > 0 ? 0.04 * extent : 1);
    // Even a sliver gets a frame with some height.
    view.include(Box{view.centre(), view.centre()}.grown(view.longer_side() / 4));
    return view;
}

/// The points around each mark, and the most binding point of each cell of a grid.
std::vector<std::size_t> thinned_points(const Scene& scene, const Box& view, std::size_t most) {
    const Instance& instance = scene.instance;
    std::vector<std::size_t> kept;
    for (const Scene::Mark& mark : std::span(scene.marks).first(std::min<std::size_t>(scene.marks.size(), 10))) {
        std::ranges::copy(nearest_points(instance, mark.site.location, most / 100), std::back_inserter(kept));
    }
    const double side = std::sqrt(view.area() / (0.8 * static_cast<double>(most)));
    std::unordered_map<std::int64_t, std::size_t> lightest;
    for (std::size_t i = 0; i < instance.size(); ++i) {
        const Point steps = (1 / side) * (view.clamp(instance.location(i)) - view.low);
        std::size_t& held =
            lightest.emplace(static_cast<std::int64_t>(steps.x) * 100'000 + static_cast<std::int64_t>(steps.y), i)
                .first->second;
        if (instance.weight(i) < instance.weight(held)) held = i;
    }
    for (const auto& [cell, i] : lightest) kept.push_back(i);
    std::ranges::sort(kept);
    kept.erase(std::ranges::unique(kept).begin(), kept.end());
    return kept;
}

std::size_t vertices_in(const std::vector<std::vector<Point>>& rings) {
    return std::transform_reduce(rings.begin(), rings.end(), std::size_t{0}, std::plus(),
                                 [](const auto& ring) { return ring.size(); });
}

}  // namespace

double empty_radius(const Instance& instance, Point site) {
    kernels::Columns points = instance.protected_columns();
    points.weight = nullptr;
    return kernels::least_farthest(instance.metric(), points, {site, site}).value;
}

Thinned::Thinned(const Scene& scene, std::size_t most_points)
    : view(view_of(scene.instance)), rings(scene.instance.region().rings()), boxes(scene.boxes) {
    const Instance& instance = scene.instance;
    if (instance.size() <= most_points) {
        points.resize(instance.size());
        std::iota(points.begin(), points.end(), 0);
    } else {
        points = thinned_points(scene, view, most_points);
        notes.push_back(
            fmt::format("The points were thinned for display: {} of {} are shown. All count in every figure.",
                        points.size(), instance.size()));
    }

    const std::size_t vertices = vertices_in(rings);
    for (double step = view.longer_side() / 20'000; vertices_in(rings) > most_vertices; step *= 1.5) {
        for (auto& ring : rings) {
            ring.erase(std::unique(ring.begin(), ring.end(),
                                   [&](Point a, Point b) { return distance(Metric::linf, a, b) < step; }),
                       ring.end());
        }
        std::erase_if(rings, [](const auto& ring) { return ring.size() < 3; });
    }
    if (vertices > most_vertices)
        notes.push_back(
            fmt::format("The region's outline was thinned from {} to {} vertices.", vertices, vertices_in(rings)));

    // A segment is kept if it moves far enough along the curve from the last one that was.
    const Segments& all = scene.frontier ? scene.frontier->segments : segments;
    Segments chosen;
    for (const FrontierSegment& segment : all) {
        const auto progress = [&](const RatedSite& site) {
            return site.least / (ideal_of(all).least - nadir_of(all).least) +
                   site.total / (nadir_of(all).total - ideal_of(all).total);
        };
        const bool is_needed = all.size() <= most_segments || chosen.empty() || &segment == &all.back();
        if (is_needed || progress(segment.to) - progress(chosen.back().to) > 2.0 / most_segments)
            chosen.push_back(segment);
    }
    if (chosen.size() < all.size())
        notes.push_back(
            fmt::format("The trade-off curve was thinned from {} to {} segments.", all.size(), chosen.size()));
    segments = std::move(chosen);

    if (boxes.size() > most_boxes) {
        notes.push_back(fmt::format("Of {} boxes, the {} largest are shown.", boxes.size(), most_boxes));
        std::ranges::stable_sort(boxes, std::greater(),
                                 [](const Scene::MarkedBox& marked) { return marked.box.longer_side(); });
        boxes.resize(most_boxes);
    }
}

}  // namespace nimby::reports
