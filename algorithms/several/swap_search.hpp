#pragma once

#include "nimby/algorithms/several/conflict_graph.hpp"
#include "nimby/algorithms/several/work_counter.hpp"
#include "nimby/lib/support/random.hpp"

namespace nimby::several {

/// A tabu search for an independent set of `wanted` vertices. It finds most that exist, and proves nothing.
///
/// It starts from as many of `start` as are independent, in their order. Each move adds a vertex that conflicts
/// with no member, or else swaps in one that conflicts with just one. Now and then it lets one push out two.
/// It returns the largest set that it met.
Vertices swap_search(const ConflictGraph& graph, const VertexSet& vertices, const Vertices& start,
                     std::size_t wanted, std::size_t moves, Random& random, WorkCounter& effort);

}  // namespace nimby::several
