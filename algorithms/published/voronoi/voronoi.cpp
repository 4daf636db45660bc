// The largest empty ball, from the Voronoi diagram. With equal weights an optimum is a Voronoi vertex, a crossing
// of a Voronoi edge with the boundary, or a corner of the region. So this builds the diagram with CGAL, and
// evaluates those sites. The rectilinear diagram is the Chebyshev one of the plane turned by 45°.
//
// Formulation: maximise L(x) = min w_j·d(x, p_j) over the region, with equal weights. That is the largest empty
// ball whose centre is feasible.
//
// Guarantee: optimal to rounding error.
//
// Source: Shamos and Hoey (1975), and Dasarathy and White (1980). It is known here from the survey in Nadirler
// (2004), and not from the paper's own text.
#include "nimby/algorithms/published/methods.hpp"
#include "nimby/algorithms/published/voronoi/diagram.hpp"
#include "nimby/lib/geometry/patch.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {
namespace {

/// Visits the sites that lie in the patch. Both are halved together, so that no site is tested against every
/// piece.
void for_each_inside(const Patch& patch, std::span<Candidate> sites, int depth,
                     const std::function<void(const Candidate&)>& visit) {
    const Box& box = patch.box();
    sites = {sites.begin(), std::partition(sites.begin(), sites.end(),
                                           [&](const Candidate& site) { return box.contains(site.location); })};
    if (sites.size() > 32 && !patch.fills_box() && depth < 30) {
        for (const Box& half : box.split(box.longer_axis(), box.centre()[box.longer_axis()])) {
            if (const auto part = patch.part(half)) for_each_inside(*part, sites, depth + 1, visit);
        }
        return;
    }
    patch.for_each_piece([&](const ConvexCell& piece) {
        for (const Candidate& site : sites) {
            const Point feasible =
                surrounds(piece, site.location) ? site.location : closest_point(piece, site.location);
            if (distance(Metric::linf, feasible, site.location) <= tolerances::two_moved_sites * box.resolution())
                visit({feasible, site.value});
        }
    });
}

Result run_voronoi(const Task& task) {
    const Instance& instance = task.instance;
    const bool is_turned = instance.metric() == Metric::l1;
    const Metric metric = is_turned ? Metric::linf : instance.metric();
    const auto to_diagram = [&](Point point) { return is_turned ? turned_back(point) : point; };
    const auto from_diagram = [&](Point point) { return is_turned ? turned(point) : point; };
    const kernels::Columns columns = instance.protected_columns();
    std::vector<Point> points(columns.size);
    for (std::size_t i = 0; i < columns.size; ++i) points[i] = to_diagram(columns.point(i));
    const auto diagram = metric == Metric::l2 ? voronoi::euclidean_diagram(points, task.control)
                                              : voronoi::chebyshev_diagram(points, task.control);
    if (task.control.stopped())
        return result_of(task.control.status_or(Status::interrupted), first_incumbent(instance),
                         crude_bound(instance));

    Incumbent best;
    double edges = 0;
    for_each_boundary_edge(instance.region(), [&](Point from, Point to) {
        if (edges++ == 0 || !task.control.stopped())
            search_segment(metric, to_diagram(from), to_diagram(to), diagram.nearest, best, task.control);
    });
    std::vector<Candidate> promising;
    double vertices = 0;
    diagram.for_each_vertex([&](const Candidate& vertex) {
        ++vertices;
        if (vertex.value > best.value) promising.push_back({from_diagram(vertex.location), vertex.value});
    });
    for_each_inside(Patch(instance.region().pieces()), promising, 0, [&](const Candidate& vertex) {
        if (vertex.value <= best.value * (1 + tolerances::one_distance) || task.control.should_stop()) return;
        const Point site = to_diagram(vertex.location);
        best.offer(site, distance(metric, site, diagram.nearest(site).location));
    });
    const Point site = instance.region().bounds().clamp(from_diagram(best.location));
    return result_of(task.control.status_or(Status::optimal), {site, least_distance(instance, site)},
                     crude_bound(instance), {{"candidates", vertices}, {"boundary_edges", edges}});
}

}  // namespace

Method voronoi_method() {
    return {
        .name = "voronoi",
        .source = "Shamos and Hoey 1975; Dasarathy and White 1980",
        .summary = "Tries the Voronoi vertices, the Voronoi edges' crossings of the boundary, and the corners.",
        .complexity = "O(N log N)",
        .scope = {.weights = false},
        .run = run_voronoi};
}

}  // namespace nimby
