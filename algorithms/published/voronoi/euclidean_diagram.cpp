#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include "nimby/algorithms/planar/apollonius.hpp"
#include "nimby/algorithms/published/voronoi/diagram.hpp"

namespace nimby::voronoi {
namespace {

using Delaunay = CGAL::Delaunay_triangulation_2<CGAL::Epick>;

/// Sorting cannot be interrupted, so it is done in batches that take well under a second.
constexpr std::size_t batch_size = 2'000'000;

WeightedPoint point_of(Delaunay::Vertex_handle vertex) {
    return {{vertex->point().x(), vertex->point().y()}};
}

}  // namespace

void in_spatial_order(std::span<const Point> points, const RunControl& control,
                      const std::function<void(Point)>& insert) {
    const std::size_t batches = points.size() / batch_size + 1;
    for (std::size_t first = 0; first < batches && !control.should_stop(); ++first) {
        std::vector<Delaunay::Point> batch;
        batch.reserve(points.size() / batches + 1);
        for (std::size_t i = first; i < points.size(); i += batches) batch.emplace_back(points[i].x, points[i].y);
        CGAL::spatial_sort(batch.begin(), batch.end());
        for (std::size_t k = 0; k < batch.size() && (k % 256 != 0 || !control.should_stop()); ++k)
            insert({batch[k].x(), batch[k].y()});
    }
}

Diagram euclidean_diagram(std::span<const Point> points, const RunControl& control) {
    const auto mesh = std::make_shared<Delaunay>();
    Delaunay::Face_handle last;
    in_spatial_order(points, control, [&](Point point) { last = mesh->insert({point.x, point.y}, last)->face(); });
    return {[mesh](const auto& visit) {
                for (const auto face : mesh->finite_face_handles()) {
                    const WeightedPoint first = point_of(face->vertex(0));
                    for (const Point centre :
                         equidistant_points(first, point_of(face->vertex(1)), point_of(face->vertex(2)))) {
                        visit({centre, distance(Metric::l2, centre, first.location)});
                    }
                }
            },
            [mesh, hint = Delaunay::Face_handle()](Point site) mutable {
                const auto vertex = mesh->nearest_vertex({site.x, site.y}, hint);
                hint = vertex->face();
                return point_of(vertex);
            }};
}

}  // namespace nimby::voronoi
