#pragma once

#include <memory>

#include "nimby/algorithms/several/conflict_graph.hpp"
#include "nimby/algorithms/several/work_counter.hpp"
#include "nimby/solvers/lp/settings.hpp"

namespace nimby::several {

/// The linear program that bounds an independent set: maximise Σ x over x ≥ 0, with Σ x ≤ 1 on each clique.
///
/// Cliques are added as a greedy search finds them violated, and dropped once they are slack. A copy starts from
/// the cliques and the basis of its original, so each node of a search takes its parent's.
///
/// Nothing rests on the accuracy of the simplex method. For any prices y ≥ 0 on the cliques, let c(v) be the sum
/// of the prices of those that hold v. An independent set S then has
///
///     |S| = Σ y − Σ {c(v) − 1 : v in S} − Σ {y : S misses the clique},
///
/// and the bound and the removals are worked out from that.
class CliqueRelaxation {
public:
    explicit CliqueRelaxation(const ConflictGraph& graph);

    /// Removes the vertices that are in no independent set of `wanted` of them, as far as the prices show it.
    void tighten(VertexSet& vertices, std::size_t wanted, WorkCounter& effort);

    /// x, after `tighten`.
    [[nodiscard]] double share(Vertex v) const { return shares_[v]; }
    /// The vertices with a share, the greatest first.
    [[nodiscard]] Vertices support(const VertexSet& vertices) const;

private:
    struct Clique {
        std::shared_ptr<const VertexSet> members;
        lp::Place place = lp::Place::basic;
        double price = 0;
    };

    void cover(const VertexSet& vertices);
    bool solve(const VertexSet& vertices, WorkCounter& effort);
    /// Returns the bound.
    double remove_by_prices(VertexSet& vertices, std::size_t wanted, WorkCounter& effort) const;
    bool add_violated_cliques(const VertexSet& vertices, WorkCounter& effort);

    const ConflictGraph* graph_;
    std::vector<Clique> cliques_;
    VertexSet basic_;
    std::vector<double> shares_;
};

}  // namespace nimby::several
