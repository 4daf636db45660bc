#pragma once

#include <optional>

#include "nimby/algorithms/sieve/point_index.hpp"

namespace nimby::sieve {

/// Points that stand in full rows and columns, as the cells of a raster do.
///
/// Every gap of a lattice ties with the incumbent, so no bound with any slack in it discards one. But where the
/// points are the product X × Y, the nearest to a site is the nearest x with the nearest y. With g_x the greatest
/// distance from X within a box, and g_y likewise, L in the box is at most w·‖(g_x, g_y)‖ for the greatest weight
/// w. The rows and columns need not be evenly spaced.
struct LatticeBlock {
    Box box;
    double bound = 0;
    /// For each axis, one point of each column or row, in order.
    std::array<std::vector<std::uint32_t>, 2> lines;
    std::vector<std::uint32_t> points;  ///< All that can be nearest in the box, as long as L is at most `bound`.
};

/// The greatest distance from the sorted `positions` to a place between `low` and `high`, and that place.
template <class Number>
std::pair<Number, Number> widest_gap(const std::vector<Number>& positions, const Number& low, const Number& high) {
    std::pair<Number, Number> widest{Number(positions.front() - low), low};
    if (high - positions.back() > widest.first) widest = {Number(high - positions.back()), high};
    for (std::size_t k = 1; k < positions.size(); ++k) {
        const Number& before = positions[k - 1];
        const Number& after = positions[k];
        if (after < low || before > high) continue;
        Number place = std::clamp<Number>((before + after) / 2, low, high);
        Number away = std::min<Number>(place - before, after - place);
        if (away > widest.first) widest = {std::move(away), std::move(place)};
    }
    return widest;
}

/// Looks for lattices in an index, and keeps its memory from one box to the next.
class LatticeFinder {
public:
    LatticeFinder(Metric metric, const PointIndex& index) : metric_(metric), index_(&index) {}

    /// The block of the points that are within `level` of the box along both axes, if they are a whole lattice of
    /// at most 64 rows and columns. It is valid until the next call.
    const LatticeBlock* block_in(const Box& box, double level);

private:
    Metric metric_;
    const PointIndex* index_;
    PointList points_;
    LatticeBlock block_;
};

}  // namespace nimby::sieve
