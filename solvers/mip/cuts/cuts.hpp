#pragma once

#include <memory>

#include "nimby/solvers/lp/simplex.hpp"
#include "nimby/solvers/mip/arithmetic.hpp"

namespace nimby::mip {

/// The inequality Σ entries ≤ `limit`, which every integer solution satisfies.
struct Cut {
    std::vector<lp::Entry> entries;
    double limit = 0;
};

/// Gomory's mixed-integer cuts from the rows of an optimal tableau, for the most fractional columns.
std::vector<Cut> gomory_cuts(lp::Simplex& solved);

/// Which values of binary columns exclude each other, as the rows show two at a time.
class ConflictGraph {
public:
    explicit ConflictGraph(const lp::Model& model);
    ConflictGraph(const ConflictGraph&) = delete;
    ConflictGraph& operator=(const ConflictGraph&) = delete;
    ~ConflictGraph();

    /// At most one value of a clique can hold. This grows cliques greedily, and returns those that `values`
    /// violate.
    [[nodiscard]] std::vector<Cut> clique_cuts(std::span<const double> values) const;

private:
    struct Graph;
    std::unique_ptr<Graph> graph_;
};

/// Adds rounds of both kinds of cuts to a solved relaxation for as long as its bound improves, and keeps the cuts
/// that bind. Returns how many those are, and adds the pivots of the relaxations that it discards to `iterations`.
int add_cuts(lp::Simplex& solved, const lp::SimplexSettings& settings, Arithmetic arithmetic,
             const RunControl& control, std::int64_t& iterations);

}  // namespace nimby::mip
