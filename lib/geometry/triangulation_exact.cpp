#include <CGAL/Exact_predicates_exact_constructions_kernel.h>

#include "nimby/lib/geometry/triangulation.hpp"
#include "nimby/lib/geometry/winding_mesh.hpp"
#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {
namespace {

using Mesh = detail::WindingMesh<CGAL::Epeck, CGAL::Exact_intersections_tag>;
static_assert(std::is_same_v<CGAL::Epeck::FT::ET, Rational>, "CGAL must be configured to use gmpxx");

Mesh::Site site_of(const ExactPoint& point) {
    return {CGAL::Epeck::FT(point.x), CGAL::Epeck::FT(point.y)};
}

ExactPoint point_of(const Mesh::Site& site) {
    return {site.exact().x(), site.exact().y()};
}

/// Triangulates each polygon alone, which tells one that crosses itself from two that merely overlap.
void require_simple_polygons(const ExactShape& shape, std::string_view what) {
    for (const auto& polygon : shape.polygons) {
        heed_stop();
        if (const auto place = exact_flaw(polygon)) {
            refuse("{} crosses itself{} at ({}, {})", what,
                   polygon.size() > 1 ? ", or has a hole that overlaps another or lies outside it," : "",
                   readable(place->x), readable(place->y));
        }
    }
}

/// The allowed and the forbidden shape in one triangulation.
class Overlay {
public:
    Overlay(const ExactShape& allowed, const ExactShape& forbidden) {
        for (const auto& polygon : allowed.polygons) mesh_.add_polygon(polygon, {1, 0}, site_of);
        for (const auto& polygon : forbidden.polygons) mesh_.add_polygon(polygon, {0, 1}, site_of);
        for (const auto& line : allowed.lines) {
            std::vector<Mesh::Site> sites;
            std::ranges::transform(line, std::back_inserter(sites), site_of);
            const bool is_point = std::ranges::all_of(line, [&](const auto& vertex) { return vertex == line[0]; });
            (is_point ? points_ : lines_).push_back(mesh_.add_path(sites, {}));
        }
        // Three loose points keep the triangulation two-dimensional when everything else is collinear.
        if (!allowed.lines.empty()) {
            for (const Mesh::Site& loose : {Mesh::Site(-4e15, 0), Mesh::Site(4e15, 0), Mesh::Site(0, 4e15)}) {
                mesh_.add_path({loose}, {});
            }
        }
        mesh_.build();
        if (mesh_.find_flaw() != Mesh::Vertex()) {
            require_simple_polygons(allowed, "the region");
            require_simple_polygons(forbidden, "a forbidden area");
        }
    }

    [[nodiscard]] std::vector<ExactCell> triangles() const {
        std::vector<ExactCell> found;
        for (const Mesh::Face face : mesh_.triangulation().finite_face_handles()) {
            if (!face->info().cover.feasible()) continue;
            found.push_back({corner(face, 0), corner(face, 1), corner(face, 2)});
            heed_stop_now_and_then(found.size());
        }
        return found;
    }

    /// What remains of the lines and points: the parts that are neither inside a forbidden area nor in a triangle.
    [[nodiscard]] std::vector<ExactCell> thin_pieces() const {
        std::vector<ExactCell> found;
        for (const std::size_t line : lines_) {
            mesh_.walk(line, [&](Mesh::Face left, int edge) {
                if (!stands_alone({left, left->neighbor(edge)})) return;
                found.push_back({corner(left, (edge + 1) % 3), corner(left, (edge + 2) % 3)});
            });
        }
        for (const std::size_t point : points_) {
            const Mesh::Vertex vertex = mesh_.first_vertex(point);
            std::vector<Mesh::Face> around;
            auto face = mesh_.triangulation().incident_faces(vertex);
            for (; around.empty() || Mesh::Face(face) != around.front(); ++face) around.emplace_back(face);
            if (stands_alone(around)) found.push_back({point_of(vertex->point())});
        }
        return found;
    }

    [[nodiscard]] std::vector<std::vector<Point>> trace_rings() const {
        return mesh_.trace_rings([](const Mesh::Site& site) { return rounded(point_of(site)); });
    }

private:
    static ExactPoint corner(Mesh::Face face, int i) { return point_of(face->vertex(i)->point()); }

    static bool stands_alone(const std::vector<Mesh::Face>& around) {
        return std::ranges::none_of(around, [](Mesh::Face face) { return face->info().cover.feasible(); }) &&
               std::ranges::any_of(around, [](Mesh::Face face) { return face->info().cover.forbidden <= 0; });
    }

    Mesh mesh_;
    std::vector<std::size_t> lines_;
    std::vector<std::size_t> points_;
};

}  // namespace

std::optional<Point> exact_flaw(const ExactShape::Polygon& polygon) {
    if (polygon.size() == 1 && !as_convex_cell(polygon[0]).empty()) return std::nullopt;
    Mesh mesh;
    mesh.add_polygon(polygon, {1, 0}, site_of);
    mesh.build();
    const Mesh::Vertex flaw = mesh.find_flaw();
    return flaw == Mesh::Vertex() ? std::nullopt : std::optional(rounded(point_of(flaw->point())));
}

std::vector<ExactCell> exact_partition(const ExactShape& allowed, const ExactShape& forbidden) {
    const Overlay overlay(allowed, forbidden);
    std::vector<ExactCell> pieces = overlay.triangles();
    std::ranges::move(overlay.thin_pieces(), std::back_inserter(pieces));
    return pieces;
}

Partition rounded_partition(const ExactShape& allowed, const ExactShape& forbidden) {
    const Overlay overlay(allowed, forbidden);
    Partition partition{{}, overlay.trace_rings()};
    for (const ExactCell& triangle : overlay.triangles()) {
        partition.pieces.push_back(rounded(triangle));
        heed_stop_now_and_then(partition.pieces.size());
    }
    for (const ExactCell& thin : overlay.thin_pieces()) {
        partition.pieces.push_back(rounded(thin));
        partition.rings.push_back(partition.pieces.back());
    }
    return partition;
}

}  // namespace nimby
