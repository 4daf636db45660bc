#include <CGAL/Simple_cartesian.h>
// The graph needs a kernel to be declared first.
#include <CGAL/Segment_Delaunay_graph_Linf_2.h>
#include <CGAL/Segment_Delaunay_graph_Linf_filtered_traits_2.h>

#include "nimby/algorithms/published/voronoi/diagram.hpp"

namespace nimby::voronoi {
namespace {

using Plain = CGAL::Simple_cartesian<double>;
using Traits =
    CGAL::Segment_Delaunay_graph_Linf_filtered_traits_without_intersections_2<Plain, CGAL::Field_with_sqrt_tag>;
using Graph = CGAL::Segment_Delaunay_graph_Linf_2<Traits>;

Point location_of(Graph::Vertex_handle vertex) {
    return {vertex->site().point().x(), vertex->site().point().y()};
}

/// A Voronoi vertex is the centre of a smallest square around its three points. Such squares can slide along the
/// shorter side of their box, and these are the two ends of that slide. The caller checks which is empty.
std::array<Point, 2> centres_around(const Box& box) {
    const double half = box.longer_side() / 2;
    return {box.low + Point{half, half}, box.high - Point{half, half}};
}

}  // namespace

Diagram chebyshev_diagram(std::span<const Point> points, const RunControl& control) {
    const auto graph = std::make_shared<Graph>();
    Graph::Vertex_handle last;
    in_spatial_order(points, control,
                     [&](Point point) { last = graph->insert(Plain::Point_2(point.x, point.y), last); });
    return {[graph](const auto& visit) {
                for (auto face = graph->finite_faces_begin(); face != graph->finite_faces_end(); ++face) {
                    const Box box = bounding_box(std::array{
                        location_of(face->vertex(0)), location_of(face->vertex(1)), location_of(face->vertex(2))});
                    for (const Point centre : centres_around(box)) visit({centre, box.longer_side() / 2});
                }
            },
            [graph, hint = Graph::Vertex_handle()](Point site) mutable {
                hint = graph->nearest_neighbor(Plain::Point_2(site.x, site.y), hint);
                return WeightedPoint{location_of(hint)};
            }};
}

}  // namespace nimby::voronoi
