#pragma once

#include "nimby/apps/reports/scene.hpp"

namespace nimby::reports {

/// As much of a scene as a picture can show, in under five megabytes whatever its size.
struct Thinned {
    explicit Thinned(const Scene& scene, std::size_t most_points);

    /// A place of the problem as an offset from the view's lower left corner, in the picture's own units. The
    /// globe is drawn in kilometres, with meridians and parallels as straight lines that are true to scale in the
    /// view's middle.
    [[nodiscard]] Point offset_of(Point place) const {
        return {stretch.x * (place.x - view.low.x), stretch.y * (place.y - view.low.y)};
    }
    [[nodiscard]] Point size() const { return offset_of(view.high); }
    [[nodiscard]] double longer_side() const { return std::max(size().x, size().y); }
    /// On the globe, the same place at the turn of its longitude that is nearest to the view.
    [[nodiscard]] Point in_view(Point place) const {
        return is_globe ? Point{place.x - 360 * std::round((place.x - view.centre().x) / 360), place.y} : place;
    }

    /// The region and the points near it.
    Box view;
    /// The part of the view that is shown at first: the region without its small outlying parts, and the sites.
    Box focus;
    bool is_globe = false;
    Point stretch{1, 1};
    std::vector<std::size_t> points;
    /// Positions in `points`, in the order in which those deserve a name on the map: the nearest to each site, and
    /// then the largest. If they have no names, it has only the nearest.
    std::vector<std::size_t> labelled;
    /// So many of those are the nearest to a site.
    std::size_t nearest_labelled = 0;
    std::vector<std::vector<Point>> rings;
    /// A layer's paths in the view. A path of one vertex is a point, or a feature too small to show.
    struct DrawnLayer {
        std::string name;
        const char* colour;
        std::vector<std::vector<Point>> rings;
        std::vector<std::vector<Point>> lines;
        /// The feature of each ring, and then of each line.
        std::vector<std::uint32_t> features{};
        std::size_t layer = 0;
        /// False for the towns and the region's edge, which are drawn anyway, and are here only for their zones.
        bool is_shown = true;
    };
    /// The land within a rule's distance of a layer.
    struct Zone {
        std::string name;
        std::size_t drawn_layer;
        bool keeps_away;
        /// One for all paths, or one for each of `DrawnLayer::features`.
        std::vector<double> distances;
    };
    std::vector<Zone> zones;
    std::vector<DrawnLayer> layers;
    std::vector<std::vector<Point>> land;
    /// On a network; see Routes.
    std::vector<std::vector<Point>> routes;
    std::vector<std::vector<Point>> walks;
    Segments segments;
    std::vector<Scene::MarkedBox> boxes;
    /// Sentences that say what was left out.
    std::vector<std::string> notes;
};

/// How large a town's dot is, from 0.3 to 1.2. It shows how far the town keeps the site away, or where that is the
/// same for all, its service weight.
std::vector<double> dot_sizes(const Instance& instance, std::span<const std::size_t> points);

/// The radius of the ball around a site that holds nothing that counts in L.
double empty_radius(const Problem& problem, Point site);

/// The places at the distance 1 from a site at the origin, as a polygon.
std::vector<Point> unit_ball(const Gauge& gauge);

}  // namespace nimby::reports
