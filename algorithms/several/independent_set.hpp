#pragma once

#include <optional>

#include "nimby/algorithms/several/conflict_graph.hpp"
#include "nimby/algorithms/several/work_counter.hpp"
#include "nimby/lib/model/status.hpp"
#include "nimby/lib/support/random.hpp"

/// Whether a conflict graph has an independent set of a given size.
///
/// It is a branch and bound. Each node takes these steps, and ends at the first that decides it.
///
/// 1. Remove the dominated vertices, and take each connected part by itself.
/// 2. Search for a short while with a greedy cover by cliques as the bound. In the complement that is the
///    colouring bound of Tomita and Seki's search for a clique. It decides most small sets.
/// 3. Solve the CliqueRelaxation, remove the vertices that its prices rule out, and round its solution by swaps.
/// 4. Branch on two sets A and B in which each vertex of one conflicts with each of the other. An independent set
///    misses A or misses B. Both are chosen to hold a large share of the relaxation's solution.
///
/// The search is quickest if vertices with neighbouring numbers lie near each other.
namespace nimby::several {

/// The work of step 2 for each vertex, which is about what a relaxation takes.
inline constexpr double usual_plain_work = 2000;

/// Nothing if there is no such set, and also if the effort is over.
std::optional<Vertices> independent_set(const ConflictGraph& graph, std::size_t wanted, Random& random,
                                        WorkCounter& effort, Counters& counters,
                                        double plain_work = usual_plain_work);

}  // namespace nimby::several
