#include "nimby/lib/model/raster.hpp"

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/limits.hpp"

namespace nimby {

void Raster::Block::include(const Block& other) {
    *this = {std::min(least, other.least), std::max(greatest, other.greatest), has_gap || other.has_gap};
}

Raster::Raster(Contents contents) : contents_(std::move(contents)), sign_(contents_.is_maximised ? 1 : -1) {
    const auto& [source, is_maximised, columns, values, frame, steps, places] = contents_;
    if (columns == 0 || values.empty() || values.size() % columns != 0)
        refuse("its values do not fill whole rows");
    if (steps == 0 || steps > places.size() || places.size() != (steps + 1) * (steps + 1) || frame.empty() ||
        !(frame.area() > 0))
        refuse("its places do not fit its frame");
    const auto is_too_large = [](double value) { return std::abs(value) > limits::coordinate; };
    if (std::ranges::any_of(values, is_too_large)) refuse("a value is beyond {:g}", limits::coordinate);
    for (const Point place : places) {
        if (!(std::abs(place.x) + std::abs(place.y) <= limits::coordinate))
            refuse("it cannot be brought onto the region's plane");
    }
    levels_.push_back({columns, values.size() / columns, {}});
    while (levels_.back().columns > 1 || levels_.back().rows > 1) {
        const Level& below = levels_.back();
        Level level{(below.columns + 1) / 2, (below.rows + 1) / 2, {}};
        level.blocks.resize(level.columns * level.rows);
        for (std::size_t row = 0; row < below.rows; ++row) {
            for (std::size_t column = 0; column < below.columns; ++column)
                level.blocks[row / 2 * level.columns + column / 2].include(
                    block_at(levels_.size() - 1, column, row));
        }
        levels_.push_back(std::move(level));
    }
}

Raster::Block Raster::block_at(std::size_t level, std::size_t column, std::size_t row) const {
    const std::size_t index = row * levels_[level].columns + column;
    if (level > 0) return levels_[level].blocks[index];
    const double score = sign_ * contents_.values[index];
    return std::isnan(score) ? Block{.has_gap = true} : Block{score, score};
}

Point Raster::place_of(Point site) const {
    const Box& frame = contents_.frame;
    const auto steps = static_cast<double>(contents_.steps);
    const Point position{(site.x - frame.low.x) / frame.width() * steps,
                         (site.y - frame.low.y) / frame.height() * steps};
    const Point part = Box{{}, {steps - 1, steps - 1}}.clamp({std::floor(position.x), std::floor(position.y)});
    const Point* south = &contents_.places[static_cast<std::size_t>(part.y * (steps + 1) + part.x)];
    const Point* north = south + contents_.steps + 1;
    const Point share = position - part;
    return between(between(south[0], south[1], share.x), between(north[0], north[1], share.x), share.y);
}

/// The grid does not fold over, so the extremes lie on the box's edges, and those are straight within each part.
Box Raster::places_in(const Box& box) const {
    Box found;
    for (const Point corner : box.corners()) found.include(place_of(corner));
    const Box& frame = contents_.frame;
    for (const int axis : {0, 1}) {
        const double step = (frame.high[axis] - frame.low[axis]) / static_cast<double>(contents_.steps);
        const auto line_at = [&](double position) {
            return static_cast<std::size_t>(std::clamp(std::ceil((position - frame.low[axis]) / step), 0.0,
                                                       static_cast<double>(contents_.steps)));
        };
        for (std::size_t line = line_at(box.low[axis]); line < line_at(box.high[axis]); ++line) {
            for (Point site : {box.low, box.high}) {
                site[axis] = frame.low[axis] + static_cast<double>(line) * step;
                found.include(place_of(site));
            }
        }
    }
    return found;
}

void Raster::gather(std::size_t level, std::size_t column, std::size_t row, const Box& cells, Block& found) const {
    if (column >= levels_[level].columns || row >= levels_[level].rows) return;
    const Box covered{
        {static_cast<double>(column << level), static_cast<double>(row << level)},
        {static_cast<double>((column + 1) << level) - 1, static_cast<double>((row + 1) << level) - 1}};
    const Block block = block_at(level, column, row);
    if (!cells.touches(covered) ||
        (block.least >= found.least && block.greatest <= found.greatest && (found.has_gap || !block.has_gap)))
        return;
    if (cells.contains(covered)) {
        found.include(block);
        return;
    }
    for (std::size_t k = 0; k < 4; ++k) gather(level - 1, 2 * column + k % 2, 2 * row + k / 2, cells, found);
}

Raster::Block Raster::summary_of(const Box& cells) const {
    const Box all{{}, {static_cast<double>(levels_[0].columns) - 1, static_cast<double>(levels_[0].rows) - 1}};
    Block found{.has_gap = !all.contains(cells)};
    gather(levels_.size() - 1, 0, 0, cells, found);
    return found;
}

double Raster::worst_in(const Box& box, bool skips_gaps) const {
    const Box places = places_in(box).grown(margin);
    const Block found = summary_of({{std::floor(places.low.x), std::floor(places.low.y)},
                                    {std::floor(places.high.x), std::floor(places.high.y)}});
    return (found.has_gap && !skips_gaps) || found.least == infinity ? NAN : sign_ * found.least;
}

/// Only a cell that the box enters by more than the margin can give its value. Where the box lies wholly in the
/// strip along an edge, no site is better than the best on either side.
double Raster::best_in(const Box& box) const {
    const Box places = places_in(box);
    const Point first{std::floor(places.low.x + margin), std::floor(places.low.y + margin)};
    const Point last{std::floor(places.high.x - margin), std::floor(places.high.y - margin)};
    const auto spans = [&](int axis) {
        const Point whole{first[axis], last[axis]};
        return whole.x <= whole.y ? std::vector{whole}
                                  : std::vector<Point>{{whole.x, whole.x}, {whole.y, whole.y}};
    };
    double best = infinity;
    for (const Point columns : spans(0)) {
        for (const Point rows : spans(1))
            best = std::min(best, summary_of({{columns.x, rows.x}, {columns.y, rows.y}}).greatest);
    }
    return best == -infinity ? NAN : sign_ * best;
}

}  // namespace nimby
