#include <CGAL/Segment_Delaunay_graph_2.h>
#include <CGAL/Segment_Delaunay_graph_filtered_traits_2.h>
#include <CGAL/Simple_cartesian.h>

#include <map>

#include "nimby/apps/benchmarks/peers.hpp"
#include "nimby/lib/support/stopwatch.hpp"

namespace nimby::benchmark {

double cgal_segment_graph_seconds(const Features& lines, Point site, double& distance) {
    using Kernel = CGAL::Simple_cartesian<double>;
    using Graph = CGAL::Segment_Delaunay_graph_2<
        CGAL::Segment_Delaunay_graph_filtered_traits_2<Kernel, CGAL::Field_with_sqrt_tag>>;
    std::vector<Kernel::Point_2> points;
    std::vector<std::pair<std::size_t, std::size_t>> segments;
    std::map<Point, std::size_t> numbers;
    const auto number_of = [&](Point vertex) {
        const auto [entry, is_new] = numbers.emplace(vertex, points.size());
        if (is_new) points.emplace_back(vertex.x, vertex.y);
        return entry->second;
    };
    for (const Features::Path& path : lines.paths) {
        const auto vertices = lines.vertices_of(path);
        for (std::size_t i = 1; i < vertices.size(); ++i) {
            if (vertices[i - 1] != vertices[i])
                segments.emplace_back(number_of(vertices[i - 1]), number_of(vertices[i]));
        }
    }

    // Inserting by indices lets CGAL sort the points along a space-filling curve first, which is its fastest way.
    const Stopwatch clock;
    Graph graph;
    graph.insert_segments(points, segments.begin(), segments.end());
    const double seconds = clock.seconds();
    const Kernel::Point_2 asked(site.x, site.y);
    const Graph::Site_2 nearest = graph.nearest_neighbor(asked)->site();
    distance = std::sqrt(nearest.is_point() ? CGAL::squared_distance(asked, nearest.point())
                                            : CGAL::squared_distance(asked, nearest.segment()));
    return seconds;
}

}  // namespace nimby::benchmark
