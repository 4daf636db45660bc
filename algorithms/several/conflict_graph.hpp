#pragma once

#include "nimby/algorithms/several/vertex_set.hpp"

namespace nimby::several {

/// A graph whose vertices are places, two of which are joined if they cannot both hold a facility. A choice of
/// places is so an independent set, which is a clique of the complement. Each vertex is its own neighbour.
class ConflictGraph {
public:
    explicit ConflictGraph(std::size_t size = 0) { grow(size); }

    [[nodiscard]] std::size_t size() const { return neighbours_.size(); }
    [[nodiscard]] const VertexSet& neighbours(Vertex v) const { return neighbours_[v]; }
    [[nodiscard]] VertexSet no_vertices() const { return VertexSet(size()); }
    [[nodiscard]] VertexSet all_vertices() const;
    /// The work of one operation on a set; see WorkCounter.
    [[nodiscard]] double set_cost() const { return 4 + static_cast<double>(size()) / 128; }

    /// Adds vertices that conflict with no other.
    void grow(std::size_t size);
    void join(Vertex a, Vertex b) {
        neighbours_[a].add(b);
        neighbours_[b].add(a);
    }
    /// Leaves the vertex without conflicts.
    void isolate(Vertex v);

    /// The graph on these vertices, which are numbered afresh in the given order.
    [[nodiscard]] ConflictGraph on(const Vertices& kept) const;

    /// Removes each vertex u for which another one, v, conflicts with nothing that u does not. In any independent
    /// set v can take u's place, so the greatest size stays the same. Returns the work done.
    double remove_dominated(VertexSet& vertices) const;

    /// The number of cliques in a greedy cover. No independent set is larger, as it meets each at most once.
    [[nodiscard]] std::size_t cover_size(VertexSet vertices) const;
    /// Adds to a clique the vertices of `among` that fit, the lowest first.
    void extend_clique(VertexSet& clique, VertexSet among) const;
    /// The connected parts, the smallest first.
    [[nodiscard]] std::vector<VertexSet> components(VertexSet vertices) const;

private:
    std::vector<VertexSet> neighbours_;
};

}  // namespace nimby::several
