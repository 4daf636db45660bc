#pragma once

#include "nimby/apps/reports/scene.hpp"

namespace nimby::reports {

/// As much of a scene as a picture can show, in under five megabytes whatever its size.
struct Thinned {
    explicit Thinned(const Scene& scene, std::size_t most_points);

    /// The region and the points near it.
    Box view;
    std::vector<std::size_t> points;
    std::vector<std::vector<Point>> rings;
    /// A layer's paths in the view. A path of one vertex is a point, or a feature too small to show.
    struct DrawnLayer {
        std::string name;
        const char* colour;
        std::vector<std::vector<Point>> rings;
        std::vector<std::vector<Point>> lines;
    };
    /// All but those of demand that are only points, which are drawn as towns.
    std::vector<DrawnLayer> layers;
    std::vector<std::vector<Point>> land;
    Segments segments;
    std::vector<Scene::MarkedBox> boxes;
    /// Sentences that say what was left out.
    std::vector<std::string> notes;
};

/// The radius of the ball around a site that holds nothing that counts in L.
double empty_radius(const Problem& problem, Point site);

/// The places at the distance 1 from a site at the origin, as a polygon.
std::vector<Point> unit_ball(const Gauge& gauge);

}  // namespace nimby::reports
