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
    Segments segments;
    std::vector<Scene::MarkedBox> boxes;
    /// Sentences that say what was left out.
    std::vector<std::string> notes;
};

/// The radius of the ball around a site that holds no protected point.
double empty_radius(const Instance& instance, Point site);

}  // namespace nimby::reports
