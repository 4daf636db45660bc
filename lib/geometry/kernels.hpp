#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "nimby/lib/geometry/cell_summary.hpp"
#include "nimby/lib/geometry/metric.hpp"

/// The loops over many points, in the widest vector instructions that the processor has. None of them fuses or
/// reorders arithmetic, so each gives the same bits on every processor.
namespace nimby::kernels {

/// Weighted points as separate columns.
struct Columns {
    const double* x = nullptr;
    const double* y = nullptr;
    const double* weight = nullptr;  ///< Null where all weights are 1.
    std::size_t size = 0;

    [[nodiscard]] Point point(std::size_t i) const { return {x[i], y[i]}; }
    [[nodiscard]] double weight_at(std::size_t i) const { return weight == nullptr ? 1 : weight[i]; }
    [[nodiscard]] Columns slice(std::size_t first, std::size_t count) const {
        return {x + first, y + first, weight == nullptr ? nullptr : weight + first, count};
    }
};

struct Range {
    double least = infinity;
    double greatest = -infinity;
    double least_nonzero_size = infinity;
    bool has_nan = false;
};
Range range_of(std::span<const double> values);

struct Least {
    double value = infinity;
    std::size_t index = 0;  ///< The first point that attains it.
};
/// An upper bound on L in `box`: min over j of w_j times the distance from point j to the farthest corner.
///
/// A distance is convex, so on a box it is greatest at a corner (Drezner and Wesolowsky 1983). For a box of one
/// site the bound is L itself.
Least corner_bound(Metric metric, const Columns& points, const Box& box);
/// Another name for `corner_bound`.
inline Least least_farthest(Metric metric, const Columns& points, const Box& box) {
    return corner_bound(metric, points, box);
}

/// Writes the indices of the points whose weighted distance to `box` is at most `reach`, and returns their number.
std::size_t select_near(Metric metric, const Columns& points, const Box& box, double reach,
                        std::uint32_t* selected);

/// Writes the indices of the points that may be nearer than the `rival`, which has the weight `weight`, somewhere
/// in `box`, by more than `slack`. For `l2` the slack is in squared distance. For `linf` the box and the rival are
/// in the turned frame, and the points are not.
std::size_t select_exposed(Metric metric, const Columns& points, const Box& box, Point rival, double weight,
                           double slack, std::uint32_t* selected);

/// Writes the indices of the points that are not `margin` deep within the convex `fence`.
std::size_t select_outside(const Columns& points, std::span<const Point> fence, double margin,
                           std::uint32_t* selected);

/// A grid of square cells, row by row.
struct Grid {
    Point corner;
    double cells_per_unit = 1;
    std::uint32_t columns = 1;
    std::uint32_t rows = 1;
};
/// Each side of a cell has this many positions.
inline constexpr std::uint32_t positions_per_side = cell_summary::positions;

/// Writes each point's cell, or the number of cells for a point off the grid, and its summary as cell_summary.hpp
/// lays it out. Each weight is multiplied by `weight_scale` first.
void summarise(const Columns& points, const Grid& grid, double weight_scale, std::uint32_t* cells,
               std::uint32_t* summaries);

}  // namespace nimby::kernels
