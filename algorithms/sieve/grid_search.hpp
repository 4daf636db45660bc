#pragma once

#include "nimby/algorithms/sieve/point_index.hpp"
#include "nimby/algorithms/sieve/search_state.hpp"
#include "nimby/lib/geometry/patch.hpp"

namespace nimby::sieve {

/// The first stage of `sieve`: branch and bound over the squares of the index, down to its cells, which go to the
/// list search (list_search.hpp). Returns an upper bound on what is left unsearched after an early stop.
///
/// The tasks of the search run in batches of fixed sizes, and learn each other's incumbents only between batches.
/// So the site, and even the counters, are the same on any number of threads.
double search_grid(Metric metric, const PointIndex& index, const Patch& region, SearchState& state);

/// The same search with a fixed threshold: the last boxes in which L exceeds `level`, each with its optimum.
std::vector<NearTie> leaves_above(double level, Metric metric, const PointIndex& index, const Patch& region,
                                  SearchState state);

}  // namespace nimby::sieve
