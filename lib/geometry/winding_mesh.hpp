#pragma once

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Simple_cartesian.h>
#include <CGAL/Spatial_sort_traits_adapter_2.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>
#include <CGAL/spatial_sort.h>

#include <array>
#include <numeric>
#include <vector>

#include "nimby/lib/geometry/predicates.hpp"
#include "nimby/lib/geometry/shape.hpp"
#include "nimby/lib/support/stopping.hpp"

namespace nimby::detail {

/// How many allowed and how many forbidden polygons cover a place.
struct Cover {
    int allowed = 0;
    int forbidden = 0;

    friend bool operator==(Cover, Cover) = default;
    friend Cover operator+(Cover a, Cover b) { return {a.allowed + b.allowed, a.forbidden + b.forbidden}; }
    friend Cover operator*(int sign, Cover a) { return {sign * a.allowed, sign * a.forbidden}; }
    [[nodiscard]] bool feasible() const { return allowed > 0 && forbidden <= 0; }
};

struct FaceLabel {
    Cover cover;
    std::array<Cover, 3> step{};  ///< The change of cover on leaving through each edge.
    std::array<bool, 3> traced{};
    bool reached = false;
};

/// A constrained triangulation of rings in which each face knows its winding numbers.
template <class Kernel, class IntersectionTag>
class WindingMesh {
public:
    using FaceBase =
        CGAL::Constrained_triangulation_face_base_2<Kernel,
                                                    CGAL::Triangulation_face_base_with_info_2<FaceLabel, Kernel>>;
    using Storage = CGAL::Triangulation_data_structure_2<CGAL::Triangulation_vertex_base_2<Kernel>, FaceBase>;
    using Triangulation = CGAL::Constrained_Delaunay_triangulation_2<Kernel, Storage, IntersectionTag>;
    using Vertex = typename Triangulation::Vertex_handle;
    using Face = typename Triangulation::Face_handle;
    using Site = typename Kernel::Point_2;

    /// Adds a path and returns its number. `left` is how much more cover lies on its left than on its right.
    std::size_t add_path(const std::vector<Site>& sites, Cover left) {
        paths_.push_back({sites_.size(), sites.size(), left});
        sites_.insert(sites_.end(), sites.begin(), sites.end());
        return paths_.size() - 1;
    }

    /// Adds the rings of `polygon`, which `convert` turns into the kernel's points.
    template <class Polygon, class Convert>
    void add_polygon(const Polygon& polygon, Cover inside, const Convert& convert) {
        for (const auto& ring : polygon) {
            std::vector<Site> sites;
            sites.reserve(ring.size() + 1);
            for (const auto& vertex : ring) {
                sites.push_back(convert(vertex));
                heed_stop_now_and_then(sites_.size() + sites.size());
            }
            sites.push_back(sites.front());
            const bool is_hole = &ring != &polygon.front();
            add_path(sites, (is_counterclockwise(ring) == is_hole ? -1 : 1) * inside);
        }
    }

    /// Triangulates what was added and labels the faces.
    void build() {
        insert_vertices();
        const auto given = triangulation_.number_of_vertices();
        for (const Path& path : paths_) {
            for (std::size_t i = path.first + 1; i < path.first + path.size; ++i) {
                if (vertices_[i - 1] != vertices_[i])
                    triangulation_.insert_constraint(vertices_[i - 1], vertices_[i]);
                if (i % 16 == 0) heed_stop();
            }
        }
        if (triangulation_.number_of_vertices() > given) {
            // Vertices are listed in the order of creation, so the last is where two edges cross.
            crossing_ = std::prev(triangulation_.finite_vertices_end());
        }
        if (triangulation_.dimension() == 2) label_faces();
    }

    [[nodiscard]] const Triangulation& triangulation() const { return triangulation_; }
    [[nodiscard]] Vertex first_vertex(std::size_t path) const { return vertices_[paths_[path].first]; }

    /// A vertex at which edges cross or a place is covered other than once or not at all; null if there is none.
    [[nodiscard]] Vertex find_flaw() const {
        if (crossing_ != Vertex()) return crossing_;
        for (const Face face : triangulation_.finite_face_handles()) {
            const Cover cover = face->info().cover;
            if (std::min(cover.allowed, cover.forbidden) < 0 || std::max(cover.allowed, cover.forbidden) > 1) {
                return face->vertex(0);
            }
        }
        return {};
    }

    /// Calls `visit(face, i)` for each edge along a path, with the face on its left.
    template <class Visit>
    void walk(std::size_t number, const Visit& visit) const {
        const Path& path = paths_[number];
        for (std::size_t i = path.first + 1; i < path.first + path.size; ++i) {
            heed_stop_now_and_then(i);
            for (Vertex from = vertices_[i - 1]; from != vertices_[i];) {
                Vertex to;
                Face right;
                int edge = 0;
                if (!triangulation_.includes_edge(from, vertices_[i], to, right, edge)) {
                    throw std::logic_error("a constraint is missing from the triangulation");
                }
                visit(right->neighbor(edge), triangulation_.mirror_index(right, edge));
                from = to;
            }
        }
    }

    /// The rings around the feasible faces, with those faces on their left. Call it once.
    template <class Round>
    [[nodiscard]] std::vector<std::vector<Point>> trace_rings(const Round& round) const {
        const auto is_border = [](Face face, int edge) { return !face->neighbor(edge)->info().cover.feasible(); };
        std::vector<std::vector<Point>> rings;
        for (const Face start : triangulation_.finite_face_handles()) {
            for (int first = 0; first < 3 && start->info().cover.feasible(); ++first) {
                if (!is_border(start, first) || start->info().traced[first]) continue;
                auto& ring = rings.emplace_back();
                Face face = start;
                for (int edge = first; !std::exchange(face->info().traced[edge], true);) {
                    const Vertex head = face->vertex(Triangulation::cw(edge));
                    ring.push_back(round(head->point()));
                    heed_stop_now_and_then(ring.size() + rings.size());
                    for (edge = Triangulation::ccw(edge); !is_border(face, edge);) {
                        face = face->neighbor(edge);
                        edge = Triangulation::cw(face->index(head));
                    }
                }
            }
        }
        return rings;
    }

private:
    struct Path {
        std::size_t first;
        std::size_t size;
        Cover left;
    };

    template <class Number>
    static bool is_counterclockwise(const std::vector<BasicPoint<Number>>& ring) {
        const std::size_t size = ring.size();
        const auto lowest = static_cast<std::size_t>(std::min_element(ring.begin(), ring.end()) - ring.begin());
        const auto neighbour = [&](std::size_t stride) -> const BasicPoint<Number>& {
            std::size_t i = (lowest + stride) % size;
            while (i != lowest && ring[i] == ring[lowest]) i = (i + stride) % size;
            return ring[i];
        };
        if (const int turn = orientation(neighbour(size - 1), ring[lowest], neighbour(1)); turn != 0)
            return turn > 0;
        Number twice_area = 0;  // The lowest vertex is the tip of a spike.
        for (std::size_t i = 2; i < size; ++i) twice_area += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
        return twice_area > 0;
    }

    /// In the order of a space-filling curve with random rounds: along a coastline's own order it is quadratic.
    void insert_vertices() {
        std::vector<std::size_t> order(sites_.size());
        std::iota(order.begin(), order.end(), 0);
        std::vector<CGAL::Simple_cartesian<double>::Point_2> places;
        places.reserve(sites_.size());
        for (const Site& site : sites_) places.emplace_back(site.bbox().xmin(), site.bbox().ymin());
        using Places = CGAL::Pointer_property_map<CGAL::Simple_cartesian<double>::Point_2>::type;
        CGAL::spatial_sort(order.begin(), order.end(),
                           CGAL::Spatial_sort_traits_adapter_2<CGAL::Simple_cartesian<double>, Places>(
                               CGAL::make_property_map(places)));
        vertices_.resize(sites_.size());
        Face hint;
        for (const std::size_t i : order) {
            vertices_[i] = triangulation_.insert(sites_[i], hint);
            hint = vertices_[i]->face();
            heed_stop_now_and_then(i);
        }
    }

    void label_faces() {
        for (std::size_t path = 0; path < paths_.size(); ++path) {
            walk(path, [&](Face left, int edge) {
                Cover& leaving = left->info().step[edge];
                Cover& entering = left->neighbor(edge)->info().step[triangulation_.mirror_index(left, edge)];
                leaving = leaving + -1 * paths_[path].left;
                entering = entering + paths_[path].left;
            });
        }
        std::vector<Face> pending{triangulation_.infinite_face()};
        pending.front()->info().reached = true;
        while (!pending.empty()) {
            const Face face = pending.back();
            pending.pop_back();
            for (int edge = 0; edge < 3; ++edge) {
                FaceLabel& next = face->neighbor(edge)->info();
                if (std::exchange(next.reached, true)) continue;
                next.cover = face->info().cover + face->info().step[edge];
                pending.push_back(face->neighbor(edge));
            }
        }
    }

    Triangulation triangulation_;
    std::vector<Site> sites_;
    std::vector<Vertex> vertices_;
    std::vector<Path> paths_;
    Vertex crossing_;
};

}  // namespace nimby::detail
