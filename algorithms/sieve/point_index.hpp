#pragma once

#include <memory>
#include <optional>
#include <shared_mutex>
#include <unordered_map>

#include "nimby/algorithms/sieve/point_grid.hpp"
#include "nimby/algorithms/sieve/point_list.hpp"
#include "nimby/lib/geometry/patch.hpp"
#include "nimby/lib/model/instance.hpp"

namespace nimby::sieve {

/// Answers weighted nearest-point queries about boxes, from any number of threads.
///
/// A dense cell gets a list or an index of its own when a query first reaches it. So clusters within clusters cost
/// no more than evenly spread points, and those that lie far from any good site cost nothing.
///
/// Guarantee: a bound is never below the greatest L in its box by more than the rounding of one distance, and a
/// range query misses no point. The representatives are stored coarsely, so whatever is deduced from one allows
/// for `position_error_` and lies between `weight_floor_` and `weight_ceiling_`.
class PointIndex {
public:
    /// The points are not copied. All coordinates here, `window` included, have `origin` subtracted from them.
    /// Questions are fastest about boxes in the window, but any box may be asked about.
    PointIndex(Metric metric, const kernels::Columns& points, Point origin, const Box& window,
               std::pair<double, double> weight_range, int threads, int depth = 0);
    /// Of an instance's protected points, built on up to `threads` threads if the points are many.
    PointIndex(const Instance& instance, Point origin, const Box& window, int threads);
    PointIndex(const PointIndex&) = delete;
    PointIndex& operator=(const PointIndex&) = delete;
    ~PointIndex();

    [[nodiscard]] const PointGrid& grid() const { return grid_; }
    [[nodiscard]] double least_weight() const { return least_weight_; }

    /// A quick upper bound on L in `box`, from one representative. Infinite if it does not exist.
    [[nodiscard]] double bound_by(const PointGrid::Representative& representative, const Box& box) const {
        const double bound =
            weight_of(representative) *
            (farthest_distance(metric_, box, grid_.location_of(representative)) + position_error_);
        return representative.exists() ? bound : infinity;
    }

    /// A representative of at most this weight keeps L at or below `value` throughout its own square of that
    /// level.
    [[nodiscard]] float weight_that_covers(int level, double value) const {
        const double weight =
            value / (length(metric_, grid_.side_at(level), grid_.side_at(level)) + position_error_);
        return static_cast<float>(weight >= greatest_weight_
                                      ? std::numeric_limits<float>::max()
                                      : std::max(weight, 0.0) / weight_ceiling_ * (1 - float_margin));
    }

    /// Whether the widest ball at the level `value` is as wide as the diagonal of a square of that level.
    [[nodiscard]] bool spans_square(int level, double value) const {
        return least_weight_ * length(metric_, grid_.side_at(level), grid_.side_at(level)) < value;
    }

    /// True only if the representatives in and around a square keep L at or below `value` in `box`, a part of it.
    [[nodiscard]] bool neighbours_cover(Square square, const Box& box, double value) const;

    /// Drezner and Wesolowsky's upper bound on L in `box`; see `kernels::corner_bound`. As soon as that is known
    /// to be at most `enough`, some upper bound that is at most `enough` is returned instead.
    [[nodiscard]] double corner_bound(const Box& box, double enough = -1) const;
    /// L at a site, with the same short cut.
    [[nodiscard]] double least_distance(Point site, double enough = -1) const {
        return corner_bound({site, site}, enough);
    }

    /// The same from the representatives alone: a little weaker, but it touches none of the points' own memory.
    [[nodiscard]] double rough_corner_bound(const Box& box, double enough) const;

    /// A part of the region that lies in one square, and an upper bound on L there.
    struct Survivor {
        Patch patch;
        double bound;
        bool was_searched;  ///< Whether the bound comes from the squares around it too.
    };

    /// How much `screen` tries. `light` never searches all representatives for a single cell, which suits the
    /// frontier, since it gathers the cell's points next.
    enum class Screening : std::uint8_t { light, usual, thorough };

    /// The step by which both the maximin and the frontier go down the quadtree. It gives the part of `parent` in
    /// a square, unless L there is proven to be at most `threshold`. `bound` is one that holds in `parent`.
    ///
    /// The tests go from the cheapest to the dearest: the square's own representative, the balls of its
    /// neighbours, and a search of all representatives. The last two seldom succeed in an occupied square that is
    /// larger than a cell and wider than any ball, so only a thorough screening tries them there.
    [[nodiscard]] std::optional<Survivor> screen(Square square, const Patch& parent, double bound,
                                                 double threshold, Screening screening) const;

    /// Whether a square is empty and at least four cells wide. From there all but a few points are dominated, and
    /// its cells would each find the same few again, so it goes to the list search whole.
    [[nodiscard]] bool is_remote(Square square) const {
        return square.level >= 2 && !grid_.representative(square).exists();
    }

    /// The index of a cell with very many points, and their bounds; null for any other cell. Its questions about
    /// bounds hold for all points, but what it gathers is its own points only.
    [[nodiscard]] std::pair<const PointIndex*, Box> nested_in(Square cell) const;

    /// Appends the points whose weighted distance to `box` is at most `reach`.
    void gather(const Box& box, double reach, PointList& found) const;

    /// Appends the points in `box`. It gives up, and returns false, once it has looked at more than `most`.
    bool gather_within(const Box& box, std::size_t most, PointList& found) const;

    /// As `gather`, but it may leave out points that others dominate, with the `slack` of Dominance. It gives up,
    /// and returns false, once it has opened cells with more than `most` points.
    bool gather_undominated(const Box& box, double reach, double slack, std::size_t most, PointList& found) const;

private:
    /// A weight passes through a float, which changes it by a share of at most 2^-24 ≈ 6e-8. This covers several
    /// such roundings.
    static constexpr double float_margin = 1e-6;

    struct DenseCell;
    struct BoundQuery;
    struct RangeQuery;

    [[nodiscard]] double weight_of(const PointGrid::Representative& representative) const {
        return std::min(representative.weight * weight_ceiling_, greatest_weight_);
    }
    void tighten_bound(BoundQuery& query) const;
    void bound_by_squares(Square first, Square last, BoundQuery& query) const;
    void bound_by_cell(std::uint32_t cell, BoundQuery& query) const;
    void gather(RangeQuery& query) const;
    void gather_squares(Square first, Square last, RangeQuery& query) const;
    void gather_square(Square square, RangeQuery& query) const;
    [[nodiscard]] bool is_dominated_by_neighbour(Square square, double weight, const RangeQuery& query) const;
    void gather_cell(std::uint32_t cell, RangeQuery& query) const;
    /// Calls `visit(index, point)` for each point of a small cell, or returns the DenseCell of a large one.
    template <class Visit>
    const DenseCell* open(std::uint32_t cell, const Visit& visit) const;
    [[nodiscard]] const DenseCell& dense_cell(std::uint32_t cell) const;

    Metric metric_;
    kernels::Columns points_;
    Point origin_;
    double least_weight_;
    double greatest_weight_;
    int depth_;
    PointGrid grid_;
    /// A representative's true weight lies between its stored one times the first and times the second.
    double weight_floor_;
    double weight_ceiling_;
    /// How far outside its cell's box a point can lie, through the rounding of its cell's number.
    double cell_error_;
    /// How far a representative can be from its stored place: half a position and that error, on each of two axes.
    double position_error_;
    mutable std::shared_mutex dense_cells_mutex_;
    mutable std::unordered_map<std::uint32_t, std::unique_ptr<DenseCell>> dense_cells_;
};

}  // namespace nimby::sieve
