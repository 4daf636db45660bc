#pragma once

#include "nimby/algorithms/several/conflict_graph.hpp"
#include "nimby/algorithms/several/site_domain.hpp"

namespace nimby::several {

/// The greatest distance between two convex polygons. It is convex in both ends, so two vertices attain it.
struct FarthestPair {
    FarthestPair(const Gauge& norm, const ConvexCell& first, const ConvexCell& second);

    double distance = -1;
    Point from;
    Point to;
};

/// Cells that hold every site that can meet a Target, each too small to hold two, and their ConflictGraph.
///
/// Two cells conflict if even their farthest points are too close. The target only ever rises, so a cell and a
/// conflict from an earlier one are still true. They are brought up to date only when that is asked for.
class Cover {
public:
    /// With this many cells the graph takes 128 MB.
    static constexpr std::size_t most_cells = 32'768;

    /// A witness may fall short of the target's clearance by `leeway`.
    Cover(SiteDomain& domain, Target target, double leeway, WorkCounter& effort);

    void raise(Target target, double leeway);
    /// Returns whether the cell is still there.
    bool update(Vertex v);
    void update_all();
    /// Returns the parts that are left.
    Vertices split(Vertex v, Point direction);

    /// If it is, some sites are in no cell.
    [[nodiscard]] bool is_incomplete() const { return is_full_ || effort_->is_over(); }
    [[nodiscard]] const ConflictGraph& graph() const { return graph_; }
    [[nodiscard]] const VertexSet& vertices() const { return vertices_; }
    [[nodiscard]] const Cell& cell(Vertex v) const { return cells_[v]; }
    [[nodiscard]] const general::Extent& extent(Vertex v) const { return extents_[v]; }
    [[nodiscard]] const Target& target() const { return target_; }

private:
    /// Contracts the cell, and adds it or else its halves. They conflict with all of `conflicts`.
    void settle(Cell cell, const Vertices& conflicts, Vertices& added);
    void remove(Vertex v);
    void find_conflicts(Vertex v, const VertexSet& among);
    [[nodiscard]] bool conflict(Vertex a, Vertex b) const;

    SiteDomain* domain_;
    Target target_;
    double leeway_;
    WorkCounter* effort_;
    ConflictGraph graph_;
    VertexSet vertices_;
    VertexSet outdated_;
    std::vector<Cell> cells_;
    std::vector<general::Extent> extents_;
    Vertices unused_;
    bool is_full_ = false;
};

}  // namespace nimby::several
