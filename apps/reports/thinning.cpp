#include "nimby/apps/reports/thinning.hpp"

#include <numbers>

#include <fmt/core.h>

#include <numeric>
#include <unordered_map>
#include <unordered_set>

#include "nimby/apps/reports/framing.hpp"
#include "nimby/apps/reports/spaces.hpp"
#include "nimby/lib/model/objective.hpp"
#include "nimby/lib/model/spaces.hpp"

namespace nimby::reports {
namespace {

constexpr std::size_t most_vertices = 30'000;
constexpr std::size_t most_segments = 4000;
constexpr std::size_t most_boxes = 6000;

constexpr std::size_t most_layer_vertices = 150'000;

/// From Paul Tol's muted scheme, which colour-blind readers can tell apart, and from the page's own accents.
constexpr std::array layer_colours{"#882255", "#999933", "#332288", "#aa4499",
                                   "#cc6677", "#88ccee", "#44aa99", "#117733"};

constexpr const char* network_colour = "#9aa5ae";
/// Of the zones around the towns and along the region's edge.
constexpr const char* town_colour = "#8c510a";

using Paths = std::vector<std::vector<Point>>;

/// The paths that touch the view, without the vertices that are within `step` of the one before. A path that
/// shrinks to a dot is kept as one, unless its cell of a grid of that step has a dot already.
void add_paths(const Features& features, const Box& view, double step, Paths& rings, Paths& lines,
               std::array<std::vector<std::uint32_t>, 2>* owners = nullptr) {
    std::unordered_set<std::int64_t> dots;
    for (const Features::Path& path : features.paths) {
        const auto vertices = features.vertices_of(path);
        if (!view.touches(bounding_box(vertices))) continue;
        std::vector<Point> kept;
        std::unique_copy(vertices.begin(), vertices.end(), std::back_inserter(kept),
                         [&](Point a, Point b) { return distance(Metric::linf, a, b) < step; });
        if (path.kind == Features::Kind::line && kept.size() > 1 && kept.back() != vertices.back())
            kept.push_back(vertices.back());
        const Point cell = (1 / step) * (view.clamp(kept[0]) - view.low);
        if (kept.size() == 1 &&
            (path.kind == Features::Kind::hole ||
             !dots.insert(static_cast<std::int64_t>(cell.x) * 100'000 + static_cast<std::int64_t>(cell.y)).second))
            continue;
        const bool is_ring = path.kind != Features::Kind::line && kept.size() > 2;
        (is_ring ? rings : lines).push_back(std::move(kept));
        if (owners != nullptr) (*owners)[is_ring ? 0 : 1].push_back(path.feature);
    }
}

bool has_towns(const Problem& problem) {
    return std::ranges::none_of(problem.layers(), [](const Layer& layer) {
        return layer.role() == Layer::Role::demand && !layer.features().are_points();
    });
}

Box view_of(const Problem& problem) {
    require_drawable(problem, "a picture");
    const Instance& instance = problem.instance();
    Box view = instance.region().bounds();
    const double extent = view.longer_side() > 0 ? view.longer_side()
                                                 : 4 * empty_radius(problem, view.low) / length_of_unit(problem);
    const Box near = instance.point_bounds().intersection(view.grown(0.35 * extent));
    if (!near.empty()) view.include(near);
    view = view.grown(extent > 0 ? 0.04 * extent : 1);
    // Even a sliver gets a frame with some height.
    view.include(Box{view.centre(), view.centre()}.grown(view.longer_side() / 4));
    return problem.globe() == nullptr ? view : view.intersection({{-infinity, -90}, {infinity, 90}});
}

Features features_of(const Paths& lines) {
    Features features;
    for (const auto& line : lines) {
        features.start();
        features.add_path(line, Features::Kind::line);
    }
    return features;
}

/// The points around each mark, and the most binding point of each cell of a grid.
std::vector<std::size_t> thinned_points(const Scene& scene, const Box& view, std::size_t most) {
    const Instance& instance = scene.instance;
    std::vector<std::size_t> kept;
    for (const Scene::Mark& mark : std::span(scene.marks).first(std::min<std::size_t>(scene.marks.size(), 10))) {
        for (const Point site : mark.sites.empty() ? std::vector{mark.site.location} : mark.sites)
            std::ranges::copy(nearest_points(instance, site, most / 100 / (mark.sites.size() / 4 + 1) + 3),
                              std::back_inserter(kept));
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

double widest_zone(const Problem& problem, std::size_t layer) {
    double widest = 0;
    for (const Rule& rule : problem.rules()) {
        if (rule.layer == layer && !rule.distances.empty())
            widest = std::max(widest, std::ranges::max(rule.distances));
    }
    return widest;
}

void add_zones(Thinned& shown, const Problem& problem) {
    // Over this many degrees of latitude, the picture's scale from west to east changes too much to draw a
    // distance.
    constexpr double tallest_view_with_zones = 6;
    for (const Rule& rule : problem.rules()) {
        if (!needs_distance(rule)) continue;
        if (shown.is_globe && shown.view.height() > tallest_view_with_zones) {
            shown.notes.push_back(fmt::format("The rule to be {} holds, but is not drawn on so large a map.",
                                              describe(problem, rule)));
            continue;
        }
        const auto drawn = std::ranges::find(shown.layers, rule.layer, &Thinned::DrawnLayer::layer);
        std::vector<double> distances(rule.distances.size() == 1 ? 1 : drawn->features.size());
        for (std::size_t k = 0; k < distances.size(); ++k)
            distances[k] = rule.distance(rule.distances.size() == 1 ? 0 : drawn->features[k]);
        shown.zones.push_back({describe(problem, rule), static_cast<std::size_t>(drawn - shown.layers.begin()),
                               rule.keeps_away(), std::move(distances)});
    }
}

void thin_layers(Thinned& shown, const Scene& scene) {
    const Problem problem = scene.problem();
    const double finest = shown.view.longer_side() / 20'000;
    const auto [roads, walks] = routes_of(scene);
    for (double step = finest;; step *= 1.5) {
        shown.layers.clear();
        shown.land.clear();
        Paths specks;
        if (scene.land) add_paths(*scene.land, shown.view, step, shown.land, specks);
        for (const auto& [lines, drawn] : {std::pair(&roads, &shown.routes), std::pair(&walks, &shown.walks)}) {
            drawn->clear();
            add_paths(features_of(*lines), shown.view, step, specks, *drawn);
        }
        std::size_t vertices = vertices_in(shown.land) + vertices_in(shown.routes) + vertices_in(shown.walks);
        for (const Layer& layer : problem.layers()) {
            const auto number = static_cast<std::size_t>(&layer - problem.layers().data());
            const bool is_shown =
                !(layer.role() == Layer::Role::demand && has_towns(problem)) && layer.name() != "boundary";
            if (!is_shown && std::ranges::count(problem.rules(), number, &Rule::layer) == 0) continue;
            const bool is_network =
                problem.network() != nullptr && &layer == &problem.layers()[network_layer_of(problem)];
            auto& drawn = shown.layers.emplace_back(Thinned::DrawnLayer{
                layer.name(),
                is_network  ? network_colour
                : !is_shown ? town_colour
                            : layer_colours.at(static_cast<std::size_t>(std::ranges::count(
                                                   shown.layers, true, &Thinned::DrawnLayer::is_shown)) %
                                               layer_colours.size()),
                {},
                {}});
            std::tie(drawn.layer, drawn.is_shown) = std::pair(number, is_shown);
            std::array<std::vector<std::uint32_t>, 2> owners;
            // A feature outside the view may have a zone that reaches into it.
            const Box near = shown.view.grown(
                std::min(widest_zone(problem, number) / length_of_unit(problem), shown.view.longer_side()));
            add_paths(layer.features(), near, step, drawn.rings, drawn.lines, &owners);
            for (const double turn : shown.is_globe ? std::vector{-360.0, 360.0} : std::vector<double>()) {
                if (!layer.tree().bounds().moved({turn, 0}).touches(shown.view)) continue;
                Features turned = layer.features();
                for (Point& vertex : turned.vertices) vertex.x += turn;
                add_paths(turned, shown.view, step, drawn.rings, drawn.lines, &owners);
            }
            drawn.features = std::move(owners[0]);
            drawn.features.insert(drawn.features.end(), owners[1].begin(), owners[1].end());
            vertices += vertices_in(drawn.rings) + vertices_in(drawn.lines);
        }
        if (vertices > most_layer_vertices) continue;
        if (step > finest)
            shown.notes.emplace_back(
                "The layers and the land were simplified for display. Every vertex counts in every figure.");
        return;
    }
}

}  // namespace

double empty_radius(const Problem& problem, Point site) {
    double radius = infinity;
    for (std::size_t k = 0; k < problem.layers().size(); ++k) {
        const auto nearest =
            problem.layers()[k].counts_in_distance() ? nearest_feature(problem, k, site) : std::nullopt;
        if (nearest) radius = std::min(radius, nearest->distance);
    }
    const Instance& instance = problem.instance();
    if (radius < infinity || instance.size() == 0) return radius < infinity ? radius : 0;
    if (problem.globe() != nullptr) return empty_radius(problem.with_points_as_layer(), site);
    kernels::Columns points = instance.protected_columns();
    points.weight = nullptr;
    const Gauge gauge = problem.gauge();
    if (gauge.is_classic()) return kernels::corner_bound(instance.metric(), points, {site, site}).value;
    for (std::size_t k = 0; k < points.size; ++k) radius = std::min(radius, gauge(site - points.point(k)));
    return radius;
}

std::vector<double> dot_sizes(const Instance& instance, std::span<const std::size_t> points) {
    const auto size_of = [&](std::size_t i) {
        return instance.has_equal_weights() ? instance.service_weight(i) : 1 / instance.weight(i);
    };
    Box range;
    for (const std::size_t i : points) range.include(Point{size_of(i), 0});
    std::vector<double> sizes;
    for (const std::size_t i : points)
        sizes.push_back(range.width() > 0 ? 0.3 + 0.9 * std::sqrt(size_of(i) / range.high.x) : 0.6);
    return sizes;
}

std::vector<Point> unit_ball(const Gauge& gauge) {
    constexpr int corners = 96;
    std::vector<Point> offsets;
    for (int k = 0; k < corners; ++k) {
        const Point direction{std::cos(2 * std::numbers::pi * k / corners),
                              std::sin(2 * std::numbers::pi * k / corners)};
        offsets.push_back((1 / gauge(-1.0 * direction)) * direction);
    }
    return offsets;
}

Thinned::Thinned(const Scene& scene, std::size_t most_points)
    : view(view_of(scene.problem())),
      is_globe(scene.problem().globe() != nullptr),
      rings(scene.instance.region().rings()),
      boxes(scene.boxes) {
    const Instance& instance = scene.instance;
    // Nearer to a pole than this, a view that is true to scale would be too narrow to see.
    constexpr double highest_true_latitude = 75;
    if (is_globe)
        stretch = degree_lengths(std::clamp(view.centre().y, -highest_true_latitude, highest_true_latitude));
    thin_layers(*this, scene);
    add_zones(*this, scene.problem());
    const std::size_t towns = has_towns(scene.problem()) ? instance.size() : 0;
    if (towns <= most_points) {
        points.resize(towns);
        std::iota(points.begin(), points.end(), 0);
    } else {
        points = thinned_points(scene, view, most_points);
        notes.push_back(
            fmt::format("The points were thinned for display: {} of {} are shown. All count in every figure.",
                        points.size(), instance.size()));
    }

    choose_labels(*this, scene);
    choose_focus(*this, scene);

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
