#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include "nimby/lib/geometry/features.hpp"
#include "nimby/lib/geometry/triangulation.hpp"
#include "nimby/lib/geometry/winding_mesh.hpp"

namespace nimby {

using PlainMesh = detail::WindingMesh<CGAL::Epick, CGAL::No_constraint_intersection_requiring_constructions_tag>;

bool covers_once(const BasicShape<double>::Polygon& polygon) {
    PlainMesh mesh;
    for (const auto& ring : polygon) {
        std::vector<PlainMesh::Site> sites;
        for (const Point vertex : ring) sites.emplace_back(vertex.x, vertex.y);
        sites.push_back(sites.front());
        // A clipped ring may pass its lowest vertex twice, so only its area tells which way it runs.
        mesh.add_path(sites, {(signed_area(ring) > 0) == (&ring == polygon.data()) ? 1 : -1, 0});
    }
    try {
        mesh.build();
    } catch (const PlainMesh::Triangulation::Intersection_of_constraints_exception&) {
        return false;
    }
    return mesh.find_flaw() == PlainMesh::Vertex();
}

std::optional<Partition> plain_partition(const BasicShape<double>& allowed) {
    if (!allowed.lines.empty()) return std::nullopt;
    PlainMesh mesh;
    for (const auto& polygon : allowed.polygons) {
        mesh.add_polygon(polygon, {1, 0}, [](Point vertex) { return PlainMesh::Site(vertex.x, vertex.y); });
    }
    try {
        mesh.build();
    } catch (const PlainMesh::Triangulation::Intersection_of_constraints_exception&) {
        return std::nullopt;
    }
    if (mesh.triangulation().dimension() < 2 || mesh.find_flaw() != PlainMesh::Vertex()) return std::nullopt;

    const auto point_of = [](const PlainMesh::Site& site) { return Point{site.x(), site.y()}; };
    Partition partition{{}, mesh.trace_rings(point_of)};
    for (const PlainMesh::Face face : mesh.triangulation().finite_face_handles()) {
        if (!face->info().cover.feasible()) continue;
        partition.pieces.push_back({point_of(face->vertex(0)->point()), point_of(face->vertex(1)->point()),
                                    point_of(face->vertex(2)->point())});
    }
    return partition;
}

}  // namespace nimby
