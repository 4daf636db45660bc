#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include "nimby/apps/benchmarks/peers.hpp"

namespace nimby::benchmark {
namespace {

using Delaunay = CGAL::Delaunay_triangulation_2<CGAL::Epick>;
using Site = Delaunay::Point;

/// Inserting a range lets CGAL sort it along a space-filling curve first, which is its fastest way.
Delaunay triangulate(const Instance& instance) {
    std::vector<Site> sites;
    sites.reserve(instance.size());
    for (std::size_t i = 0; i < instance.size(); ++i)
        sites.emplace_back(instance.location(i).x, instance.location(i).y);
    return {sites.begin(), sites.end()};
}

Point point_of(const Site& site) {
    return {site.x(), site.y()};
}

/// Follows an edge of the region through the Voronoi cells that it crosses, starting in that of `nearest`.
void walk_edge(const Delaunay& mesh, Point from, Point to, Delaunay::Vertex_handle& nearest, double& best) {
    for (;;) {
        const Point centre = point_of(nearest->point());
        double exit = 1;
        Delaunay::Vertex_handle next;
        auto neighbour = mesh.incident_vertices(nearest);
        for (std::size_t left = mesh.degree(nearest); left > 0; --left, ++neighbour) {
            if (mesh.is_infinite(neighbour)) continue;
            const Point other = point_of(neighbour->point());
            const double approach = dot(other - centre, to - from);
            const double share = dot(other - centre, 0.5 * ((other - from) + (centre - from))) / approach;
            if (approach > 0 && share < exit) {
                exit = share;
                next = neighbour;
            }
        }
        const Point site = between(from, to, std::max(exit, 0.0));
        best = std::max(best, dot(site - centre, site - centre));
        if (next == nullptr) return;
        nearest = next;
    }
}

}  // namespace

double cgal_largest_empty_circle(const Instance& instance) {
    const Delaunay mesh = triangulate(instance);
    const ConvexCell& region = instance.region().pieces().front();
    double best = 0;
    auto nearest = mesh.nearest_vertex({region[0].x, region[0].y});
    for_each_edge(region, [&](Point from, Point to) { walk_edge(mesh, from, to, nearest, best); });
    for (const auto face : mesh.finite_face_handles()) {
        const Point centre = point_of(mesh.circumcenter(face));
        const Point radius = centre - point_of(face->vertex(0)->point());
        if (dot(radius, radius) <= best || !instance.region().bounds().contains(centre)) continue;
        if (surrounds(region, centre)) best = dot(radius, radius);
    }
    return std::sqrt(best);
}

std::size_t cgal_triangulate(const Instance& instance) {
    return triangulate(instance).number_of_faces();
}

std::size_t cgal_triangulate_ring(const std::vector<Point>& ring) {
    std::vector<Site> sites;
    std::vector<std::pair<std::size_t, std::size_t>> edges;
    for (const Point vertex : ring) {
        edges.emplace_back(sites.size(), (sites.size() + 1) % ring.size());
        sites.emplace_back(vertex.x, vertex.y);
    }
    CGAL::Constrained_Delaunay_triangulation_2<CGAL::Epick> mesh;
    mesh.insert_constraints(sites.begin(), sites.end(), edges.begin(), edges.end());
    return mesh.number_of_faces();
}

}  // namespace nimby::benchmark
