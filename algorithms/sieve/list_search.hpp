#pragma once

#include <deque>

#include "nimby/algorithms/sieve/point_index.hpp"
#include "nimby/algorithms/sieve/search_state.hpp"
#include "nimby/lib/geometry/patch.hpp"

namespace nimby::sieve {

/// Steps 3 and 4 of `sieve` (sieve.hpp). It finishes one small patch, carrying along the list of the points that
/// can be nearest in each box, and solves the last boxes in closed form.
class ListSearch {
public:
    ListSearch(Metric metric, const PointIndex& index, SearchState& state);

    /// `bound` is an upper bound on L throughout the patch's box. Returns false, with nothing done, if it would
    /// have to look at more than `most` points.
    bool finish(const Patch& patch, double bound, std::size_t most = SIZE_MAX);

private:
    void search(const Patch& patch, const PointList& inherited, double bound, std::size_t depth,
                std::size_t earlier_size);
    bool solve_by_subset(const Patch& patch, const PointList& points, bool is_stalled);
    [[nodiscard]] std::optional<Candidate> best_for_subset(const Patch& patch) const;
    kernels::Least try_site(Point site, const PointList& points);
    void note_near_tie(const Patch& patch, const PointList& points, double value);

    bool is_turned_;
    Metric metric_;
    const PointIndex* index_;
    SearchState* state_;
    Box square_;
    std::deque<PointList> lists_;  ///< One for each depth, kept for their memory.
    std::vector<std::uint32_t> scratch_;
    std::vector<WeightedPoint> subset_;
};

}  // namespace nimby::sieve
