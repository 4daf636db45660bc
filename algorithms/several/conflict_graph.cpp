#include "nimby/algorithms/several/conflict_graph.hpp"
#include "nimby/lib/support/invariant.hpp"

namespace nimby::several {

VertexSet ConflictGraph::all_vertices() const {
    VertexSet all = no_vertices();
    for (Vertex v = 0; v < size(); ++v) all.add(v);
    return all;
}

void ConflictGraph::grow(std::size_t size) {
    const auto before = static_cast<Vertex>(neighbours_.size());
    neighbours_.resize(size);
    for (VertexSet& row : neighbours_) row.reserve(size);
    for (Vertex v = before; v < size; ++v) neighbours_[v].add(v);
}

void ConflictGraph::isolate(Vertex v) {
    NIMBY_ASSERT(v < size() && neighbours_[v].has(v));
    neighbours_[v].for_each([&](Vertex other) { neighbours_[other].remove(v); });
    neighbours_[v].clear();
    neighbours_[v].add(v);
}

ConflictGraph ConflictGraph::on(const Vertices& kept) const {
    ConflictGraph part(kept.size());
    VertexSet members = no_vertices();
    Vertices number(size());
    for (Vertex k = 0; k < kept.size(); ++k) {
        NIMBY_ASSERT(!members.has(kept[k]));
        members.add(kept[k]);
        number[kept[k]] = k;
    }
    VertexSet near;
    for (Vertex k = 0; k < kept.size(); ++k) {
        ((near = neighbours_[kept[k]]) &= members).for_each([&](Vertex v) { part.neighbours_[k].add(number[v]); });
    }
    return part;
}

/// A suspect that fails does so for some neighbour of v, and all that do not conflict with that one fail with it.
double ConflictGraph::remove_dominated(VertexSet& vertices) const {
    double steps = 0;
    VertexSet near;
    VertexSet suspects;
    // Only a vertex that has lost a neighbour can dominate one that it did not before.
    for (VertexSet waiting = vertices; !(waiting &= vertices).empty();) {
        for (Vertex v = waiting.first(); v != VertexSet::none; v = waiting.first(v)) {
            waiting.remove(v);
            if (!vertices.has(v)) continue;
            suspects = (near = neighbours_[v]) &= vertices;
            suspects.remove(v);
            steps += 3;
            for (Vertex u = suspects.first(); u != VertexSet::none; u = suspects.first(u), steps += 2) {
                if (const Vertex spared = near.first_outside(neighbours_[u]); spared != VertexSet::none) {
                    suspects &= neighbours_[spared];
                    continue;
                }
                for (VertexSet* set : {&vertices, &near, &suspects}) set->remove(u);
                waiting |= neighbours_[u];
            }
        }
    }
    return steps * set_cost();
}

std::size_t ConflictGraph::cover_size(VertexSet vertices) const {
    std::size_t cliques = 0;
    for (VertexSet fitting; !vertices.empty(); ++cliques) {
        fitting = vertices;
        for (Vertex v = fitting.first(); v != VertexSet::none; v = fitting.first(v + 1)) {
            vertices.remove(v);
            fitting &= neighbours_[v];
        }
    }
    return cliques;
}

void ConflictGraph::extend_clique(VertexSet& clique, VertexSet among) const {
    clique.for_each([&](Vertex v) { among &= neighbours_[v]; });
    among -= clique;
    for (Vertex v = among.first(); v != VertexSet::none; v = among.first(v + 1)) {
        clique.add(v);
        among &= neighbours_[v];
    }
}

std::vector<VertexSet> ConflictGraph::components(VertexSet vertices) const {
    std::vector<VertexSet> parts;
    while (!vertices.empty()) {
        VertexSet reached = neighbours_[vertices.first()] & vertices;
        VertexSet done = no_vertices();
        for (Vertex v = reached.first(); v != VertexSet::none && reached != vertices;
             v = reached.first_outside(done)) {
            done.add(v);
            (reached |= neighbours_[v]) &= vertices;
        }
        vertices -= reached;
        parts.push_back(std::move(reached));
    }
    std::ranges::stable_sort(parts, {}, &VertexSet::size);
    return parts;
}

}  // namespace nimby::several
