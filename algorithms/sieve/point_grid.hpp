#pragma once

#include <bit>
#include <vector>

#include "nimby/lib/geometry/kernels.hpp"
#include "nimby/lib/support/invariant.hpp"
#include "nimby/lib/support/large_array.hpp"

namespace nimby::sieve {

/// A square of the grid's quadtree. Level 0 holds the cells, and each level above joins four squares into one.
struct Square {
    int level = 0;
    std::uint32_t column = 0;
    std::uint32_t row = 0;

    [[nodiscard]] Square child(std::uint32_t which) const {
        return {level - 1, 2 * column + which % 2, 2 * row + which / 2};
    }
};

/// A uniform grid of the points under a complete quadtree, in which each square keeps one representative point.
///
/// Nothing is sorted or copied: each cell heads a chain of indices, linked in one pass. The search nearly always
/// needs only the representatives, and follows a chain only next to a promising site.
class PointGrid {
public:
    /// The lightest point of a square, and of those the most central. Its ball at any level is the widest in the
    /// square. The point is known only as well as cell_summary.hpp stores it.
    struct Representative {
        float column = 0;  ///< Its place, in cells from the corner of the grid.
        float row = 0;
        /// Its weight divided by the least weight of all points, rounded down. It is infinite in an empty square.
        float weight = std::numeric_limits<float>::infinity();

        [[nodiscard]] bool exists() const { return weight < std::numeric_limits<float>::infinity(); }
    };

    /// All coordinates here, `window` included, have `origin` subtracted from them.
    PointGrid(const kernels::Columns& points, Point origin, const Box& window, double least_weight, int threads);

    [[nodiscard]] Square root() const { return {static_cast<int>(levels_.size()) - 1, 0, 0}; }
    [[nodiscard]] bool has(Square square) const {
        return square.column < level_of(square).columns && square.row < level_of(square).rows;
    }
    [[nodiscard]] Box box_of(Square square) const {
        const double side = level_of(square).side;
        return {corner_ + Point{square.column * side, square.row * side},
                corner_ + Point{(square.column + 1) * side, (square.row + 1) * side}};
    }
    [[nodiscard]] double side_at(int level) const { return level_of({level}).side; }
    /// The first and the last of the squares of a lower level that lie in `square`.
    [[nodiscard]] std::array<Square, 2> descendants(Square square, int level) const {
        const auto shift = static_cast<unsigned>(square.level - level);
        return {{{level, square.column << shift, square.row << shift},
                 {level, std::min((square.column + 1) << shift, level_of({level}).columns) - 1,
                  std::min((square.row + 1) << shift, level_of({level}).rows) - 1}}};
    }
    /// The lowest level at which `length` spans at most one square, or the top one.
    [[nodiscard]] int level_for(double length) const {
        int level = 0;
        while (level < root().level && side_at(level) < length) ++level;
        return level;
    }
    /// The square of a level that is nearest to `place`.
    [[nodiscard]] Square square_at(int level, Point place) const {
        const Level& squares = level_of({level});
        const Point steps =
            Box{{}, {squares.columns - 1.0, squares.rows - 1.0}}.clamp((1 / squares.side) * (place - corner_));
        return {level, static_cast<std::uint32_t>(steps.x), static_cast<std::uint32_t>(steps.y)};
    }
    [[nodiscard]] double cell_side() const { return levels_[0].side; }

    [[nodiscard, gnu::always_inline]] Representative representative(Square square) const {
        NIMBY_ASSERT(has(square));
        const Level& level = level_of(square);
        const std::size_t at = std::size_t{square.row} * level.columns + square.column;
        if (square.level > 0) return level.representatives[at];
        const std::uint32_t summary = tables_[0].cells[at].summary;
        if (summary == cell_summary::empty) return {};
        return {cell_summary::coordinate_of(summary, 0, square.column),
                cell_summary::coordinate_of(summary, 1, square.row), cell_summary::weight_of(summary)};
    }
    [[nodiscard]] Point location_of(const Representative& representative) const {
        return corner_ + cell_side() * Point{representative.column, representative.row};
    }

    /// The number of a square of level 0.
    [[nodiscard]] std::uint32_t cell_of(Square square) const {
        return square.row * levels_[0].columns + square.column;
    }
    /// The cell that takes the points outside the window.
    [[nodiscard]] std::uint32_t outside_cell() const { return levels_[0].columns * levels_[0].rows; }

    /// Calls `visit(index)` for the points of a cell, from the last to the first, for as long as it returns true.
    template <class Visit>
    void walk(std::uint32_t cell, const Visit& visit) const {
        for (auto table = tables_.rbegin(); table != tables_.rend(); ++table) {
            for (std::uint32_t i = table->cells[cell].head; i != none; i = next_[i]) {
                if (!visit(i)) return;
            }
        }
    }

    void prefetch(std::uint32_t cell, const kernels::Columns& points) const {
        for (const ChainTable& table : tables_) {
            const std::uint32_t head = table.cells[cell].head;
            if (head == none) continue;
            __builtin_prefetch(&next_[head]);
            __builtin_prefetch(points.x + head);
            __builtin_prefetch(points.y + head);
        }
    }

private:
    /// Ends a chain. It has the bits of an empty summary, so that one fill of memory sets both.
    static constexpr std::uint32_t none = cell_summary::empty;
    struct Cell {
        std::uint32_t head;
        std::uint32_t summary;
    };
    /// The chains of one thread's run of the points. The first table ends up with the summaries of all.
    struct ChainTable {
        LargeArray<Cell> cells;
    };
    struct Level {
        std::uint32_t columns;
        std::uint32_t rows;
        double side;
        LargeArray<Representative> representatives;
    };

    [[nodiscard]] const Level& level_of(Square square) const {
        return levels_[static_cast<std::size_t>(square.level)];
    }
    void link(const kernels::Columns& points, std::size_t first, std::size_t end, const kernels::Grid& grid,
              double weight_scale, ChainTable& table);
    void summarise_row(int level, std::uint32_t row);

    Point corner_;
    std::vector<Level> levels_;
    std::vector<ChainTable> tables_;
    LargeArray<std::uint32_t> next_;
};

}  // namespace nimby::sieve
