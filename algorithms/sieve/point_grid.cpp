#include "nimby/algorithms/sieve/point_grid.hpp"

#include <cstring>

#include "nimby/lib/support/parallel.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby::sieve {
namespace {

/// Measured: with more, too few cells are finished by their own representative; with fewer, there are too many
/// cells.
constexpr double points_per_cell = 2.5;
constexpr double most_cells_per_side = 4096;
/// Each table is a copy of the grid, so more of them would cost more memory traffic than they save.
constexpr std::size_t most_tables = 4;
constexpr std::size_t least_points_per_table = 100'000;
constexpr std::uint32_t least_rows_for_threads = 64;
/// A cell is at least this many spacings of doubles wide, so that each of its 64 positions spans 16 of them.
constexpr double least_roundings_per_side = 1024;
/// A cell is wider by this share than a whole part of the window, so that the window's far edge is still on the
/// grid.
constexpr double side_margin = 1e-9;

double side_for(const Box& window, std::size_t points) {
    const double cells = std::max(1.0, static_cast<double>(points) / points_per_cell);
    const double longer = window.longer_side();
    if (longer == 0) return std::max(least_roundings_per_side * window.resolution(), tolerances::least_length);
    const double even = std::max(std::sqrt(window.area() / cells), longer / std::min(cells, most_cells_per_side));
    return std::max(longer / std::ceil(longer / even) * (1 + side_margin),
                    least_roundings_per_side * window.resolution());
}

}  // namespace

PointGrid::PointGrid(const kernels::Columns& points, Point origin, const Box& window, double least_weight,
                     int threads)
    : corner_(window.low),
      tables_(std::clamp<std::size_t>(points.size / least_points_per_table, 1,
                                      std::min(most_tables, static_cast<std::size_t>(threads)))),
      next_(points.size) {
    const double side = side_for(window, points.size);
    const kernels::Grid grid{window.low + origin, 1 / side, static_cast<std::uint32_t>(window.width() / side) + 1,
                             static_cast<std::uint32_t>(window.height() / side) + 1};
    levels_.push_back({grid.columns, grid.rows, side, {}});
    const std::size_t tables = tables_.size();
    parallel_for(tables, threads, [&](std::size_t k) {
        link(points, points.size * k / tables, points.size * (k + 1) / tables, grid, 1 / least_weight, tables_[k]);
    });

    const auto for_each_row = [&](std::uint32_t rows, const auto& work) {
        const std::size_t bands = rows >= least_rows_for_threads ? tables : 1;
        parallel_for(bands, threads, [&](std::size_t band) {
            for (std::size_t row = rows * band / bands; row < rows * (band + 1) / bands; ++row) work(row);
        });
    };
    for (std::size_t k = 1; k < tables; ++k) {
        for_each_row(grid.rows, [&](std::size_t row) {
            for (std::size_t at = row * grid.columns; at < (row + 1) * grid.columns; ++at) {
                tables_[0].cells[at].summary =
                    std::min(tables_[0].cells[at].summary, tables_[k].cells[at].summary);
            }
        });
    }
    while (levels_.back().columns > 1 || levels_.back().rows > 1) {
        const std::uint32_t columns = (levels_.back().columns + 1) / 2;
        const std::uint32_t rows = (levels_.back().rows + 1) / 2;
        levels_.push_back(
            {columns, rows, 2 * levels_.back().side, LargeArray<Representative>(std::size_t{columns} * rows)});
        for_each_row(rows, [&](std::size_t row) { summarise_row(root().level, static_cast<std::uint32_t>(row)); });
    }
}

void PointGrid::link(const kernels::Columns& points, std::size_t first, std::size_t end, const kernels::Grid& grid,
                     double weight_scale, ChainTable& table) {
    table.cells = LargeArray<Cell>(std::size_t{outside_cell()} + 1);
    const std::span<Cell> heads = table.cells.span();
    std::memset(heads.data(), 0xFF, heads.size_bytes());
    const std::span<std::uint32_t> next = next_.span();
    constexpr std::size_t block = 2048;
    constexpr std::size_t lookahead = 32;
    std::array<std::uint32_t, block + lookahead> cells{};
    std::array<std::uint32_t, block> summaries{};
    for (; first < end; first += block) {
        const std::size_t count = std::min(block, end - first);
        kernels::summarise(points.slice(first, count), grid, weight_scale, cells.data(), summaries.data());
        for (std::size_t k = 0; k < count; ++k) {
            __builtin_prefetch(&heads[cells[k + lookahead]], 1);
            Cell& cell = heads[cells[k]];
            next[first + k] = cell.head;
            cell = {static_cast<std::uint32_t>(first + k), std::min(cell.summary, summaries[k])};
        }
    }
}

void PointGrid::summarise_row(int level, std::uint32_t row) {
    Level& target = levels_[static_cast<std::size_t>(level)];
    const auto cells = static_cast<float>(1U << static_cast<unsigned>(level));
    for (std::uint32_t column = 0; column < target.columns; ++column) {
        std::array<Representative, 4> children;
        std::uint64_t least = UINT64_MAX;
        for (std::uint32_t which = 0; which < 4; ++which) {
            const Square child = Square{level, column, row}.child(which);
            const Representative found = children[which] = has(child) ? representative(child) : Representative{};
            const float off_centre = std::abs(found.column - (static_cast<float>(column) + 0.5F) * cells) +
                                     std::abs(found.row - (static_cast<float>(row) + 0.5F) * cells);
            // Floats that are not negative order as their bits do, which spares an unpredictable branch.
            least = std::min(least, std::uint64_t{std::bit_cast<std::uint32_t>(found.weight)} << 32U |
                                        (std::bit_cast<std::uint32_t>(off_centre) & ~3U) | which);
        }
        target.representatives[std::size_t{row} * target.columns + column] = children[least % 4];
    }
}

}  // namespace nimby::sieve
