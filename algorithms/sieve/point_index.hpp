#pragma once

#include <memory>
#include <shared_mutex>
#include <unordered_map>

#include "nimby/algorithms/sieve/point_grid.hpp"
#include "nimby/algorithms/sieve/point_list.hpp"

namespace nimby::sieve {

/// Answers weighted nearest-point questions about boxes, from any number of threads.
///
/// A crowded cell gets a list or an index of its own when a question first reaches it, so clusters within clusters
/// cost no more than evenly spread points, and those that lie far from any good site cost nothing.
class PointIndex {
public:
    /// The points are not copied. All coordinates here, `window` included, have `origin` subtracted from them.
    /// Questions are fastest about boxes in the window, but any box may be asked about.
    PointIndex(Metric metric, const kernels::Columns& points, Point origin, const Box& window,
               std::pair<double, double> weight_range, int threads, int depth = 0);
    PointIndex(const PointIndex&) = delete;
    PointIndex& operator=(const PointIndex&) = delete;
    ~PointIndex();

    [[nodiscard]] const PointGrid& grid() const { return grid_; }
    [[nodiscard]] double least_weight() const { return least_weight_; }

    /// A quick upper bound on L in `box`, from one witness. Infinite if it does not exist.
    [[nodiscard]] double bound_by(const PointGrid::Witness& witness, const Box& box) const {
        const double bound =
            weight_of(witness) * (farthest_distance(metric_, box, grid_.location_of(witness)) + witness_error_);
        return witness.exists() ? bound : infinity;
    }

    /// A witness of at most this weight keeps L at or below `value` throughout its own square of that level.
    [[nodiscard]] float weight_that_covers(int level, double value) const {
        const double weight =
            value / (length(metric_, grid_.side_at(level), grid_.side_at(level)) + witness_error_);
        return static_cast<float>(
            weight >= greatest_weight_ ? 1e38 : std::max(weight, 0.0) / weight_ceiling_ * (1 - 1e-6));
    }

    /// Whether the widest ball at the level `value` is as wide as the diagonal of a square of that level.
    [[nodiscard]] bool spans_square(int level, double value) const {
        return least_weight_ * length(metric_, grid_.side_at(level), grid_.side_at(level)) < value;
    }

    /// True only if the witnesses in and around a square keep L at or below `value` in `box`, a part of it.
    [[nodiscard]] bool neighbours_cover(Square square, const Box& box, double value) const;

    /// The least weighted distance from a point to its farthest corner of `box`, which bounds L there. For a
    /// single site it is L. As soon as it is known to be at most `enough`, some such bound is returned instead.
    [[nodiscard]] double least_farthest(const Box& box, double enough = -1) const;

    /// The same from the witnesses alone: a little weaker, but it touches none of the points' own memory.
    [[nodiscard]] double rough_least_farthest(const Box& box, double enough) const;

    /// The index of a cell with very many points, and their bounds; null for any other cell. Its questions about
    /// bounds hold for all points, but what it gathers is its own points only.
    [[nodiscard]] std::pair<const PointIndex*, Box> nested_in(Square cell) const;

    /// Appends the points whose weighted distance to `box` is at most `reach`.
    void gather(const Box& box, double reach, PointList& found) const;

    /// Appends the points in `box`. It gives up, and returns false, once it has looked at more than `most`.
    bool gather_within(const Box& box, std::size_t most, PointList& found) const;

    /// As `gather`, but it may leave out points that others hide, with the `slack` of Dominance. It gives up, and
    /// returns false, once it has opened cells with more than `most` points.
    bool gather_exposed(const Box& box, double reach, double slack, std::size_t most, PointList& found) const;

private:
    struct Crowd;
    struct Question;
    struct Gathering;

    [[nodiscard]] double weight_of(const PointGrid::Witness& witness) const {
        return std::min(witness.weight * weight_ceiling_, greatest_weight_);
    }
    void ask(Question& question) const;
    void ask_squares(Square first, Square last, Question& question) const;
    void ask_cell(std::uint32_t cell, Question& question) const;
    void gather(Gathering& gathering) const;
    void gather_squares(Square first, Square last, Gathering& gathering) const;
    void gather_square(Square square, Gathering& gathering) const;
    [[nodiscard]] bool is_shielded(Square square, double weight, const Gathering& gathering) const;
    void gather_cell(std::uint32_t cell, Gathering& gathering) const;
    /// Calls `visit(index, point)` for each point of a small cell, or returns the crowd that a large one holds.
    template <class Visit>
    const Crowd* open(std::uint32_t cell, const Visit& visit) const;
    [[nodiscard]] const Crowd& crowd_in(std::uint32_t cell) const;

    Metric metric_;
    kernels::Columns points_;
    Point origin_;
    double least_weight_;
    double greatest_weight_;
    int depth_;
    PointGrid grid_;
    double weight_floor_;
    double weight_ceiling_;
    double cell_error_;
    double witness_error_;
    mutable std::shared_mutex crowds_mutex_;
    mutable std::unordered_map<std::uint32_t, std::unique_ptr<Crowd>> crowds_;
};

}  // namespace nimby::sieve
