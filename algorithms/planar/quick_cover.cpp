#include "nimby/algorithms/planar/quick_cover.hpp"

#include <array>
#include <cstdint>

namespace nimby {
namespace {

/// A quick proof that the discs of radius level / w cover a small cell: they do if each covers its own part of
/// the cell in their power diagram. That part is cut out only as far as it takes to bring it within the disc.
class DiscCover {
public:
    static constexpr std::size_t most_discs = 32;
    static constexpr std::size_t most_corners = 8;

    DiscCover(std::span<const WeightedPoint> points, double level) : size_(points.size()) {
        for (std::size_t j = 0; j < size_; ++j) {
            const double radius = level / points[j].weight;
            discs_[j] = {points[j].location, radius * radius};
        }
    }

    [[nodiscard]] bool covers(const ConvexCell& cell) {
        for (const Disc& disc : std::span(discs_).first(size_)) {
            if (!covers_own_part(disc, cell)) return false;
        }
        return true;
    }

private:
    struct Disc {
        Point centre;
        double squared_radius = 0;
    };

    /// Works with the disc's centre as the origin.
    bool covers_own_part(const Disc& own, const ConvexCell& cell) {
        Point* part = buffers_[0].data();
        Point* next = buffers_[1].data();
        std::size_t corners = cell.size();
        for (std::size_t k = 0; k < corners; ++k) part[k] = cell[k] - own.centre;
        for (std::size_t cuts = 0; cuts < size_ && corners <= most_discs; ++cuts) {
            const Point* outside = std::find_if(
                part, part + corners, [&](Point corner) { return dot(corner, corner) > own.squared_radius; });
            if (outside == part + corners) return true;
            const Disc* rival = &own;
            double least_power = 0;
            for (const Disc& disc : std::span(discs_).first(size_)) {
                const Point away = *outside - (disc.centre - own.centre);
                const double power = dot(away, away) - disc.squared_radius;
                rival = power < least_power ? &disc : rival;
                least_power = std::min(least_power, power);
            }
            if (rival == &own) return false;
            const Point normal = rival->centre - own.centre;
            const double offset = (dot(normal, normal) + own.squared_radius - rival->squared_radius) / 2;
            std::size_t kept = 0;
            Point from = part[corners - 1];
            double before = dot(normal, from) - offset;
            for (const Point to : std::span(part, corners)) {
                const double after = dot(normal, to) - offset;
                if (before * after < 0) next[kept++] = from + (before / (before - after)) * (to - from);
                if (after <= 0) next[kept++] = to;
                from = to;
                before = after;
            }
            std::swap(part, next);
            corners = kept;
        }
        return false;
    }

    std::size_t size_;
    std::array<Disc, most_discs> discs_;
    std::array<std::array<Point, 2 * most_discs>, 2> buffers_;
};

/// An interval between two far edges of upright squares, with one bit for each square that spans it.
struct Strip {
    double start;
    double end;
    std::uint32_t squares;
};

/// Whether upright squares cover a window, apart from the rectangles that `is_excused`. `square_of(point)` gives a
/// point's square.
template <class SquareOf, class IsExcused>
bool squares_cover(const Box& window, std::span<const WeightedPoint> points, const SquareOf& square_of,
                   const IsExcused& is_excused) {
    std::array<Box, DiscCover::most_discs> storage;
    const auto squares = std::span(storage).first(points.size());
    std::ranges::transform(points, squares.begin(), square_of);
    const auto cut = [&](int axis, std::array<Strip, DiscCover::most_discs + 1>& strips) {
        std::size_t count = 0;
        for (double start = window.low[axis]; count == 0 || start < window.high[axis];) {
            Strip strip{start, window.high[axis], 0};
            for (std::size_t j = 0; j < squares.size(); ++j) {
                const auto spans = static_cast<std::uint32_t>(squares[j].low[axis] <= start) &
                                   static_cast<std::uint32_t>(start < squares[j].high[axis]);
                strip.squares |= spans << j;
                strip.end = std::min(strip.end, squares[j].high[axis] + std::array{infinity, 0.0}[spans]);
            }
            strips[count++] = strip;
            start = strip.end;
        }
        return std::span(strips).first(count);
    };
    std::array<std::array<Strip, DiscCover::most_discs + 1>, 2> strips{};
    const auto rows = cut(1, strips[1]);
    for (const Strip& column : cut(0, strips[0])) {
        for (const Strip& row : rows) {
            if ((column.squares & row.squares) == 0 &&
                !is_excused(Box{{column.start, row.start}, {column.end, row.end}}))
                return false;
        }
    }
    return true;
}

}  // namespace

bool discs_surely_cover(const ConvexCell& cell, std::span<const WeightedPoint> points, double level) {
    if (level <= 0 || points.size() > DiscCover::most_discs || cell.size() > DiscCover::most_corners) return false;
    const Box box = bounding_box(cell);
    // On gridded data the squares inscribed in the discs tile the plane.
    const auto inscribed = [&](const WeightedPoint& point) {
        return Box{point.location - box.low, point.location - box.low}.grown(level * 0.7071067811865475 /
                                                                             point.weight);
    };
    return squares_cover(box.moved(-1.0 * box.low), points, inscribed, [](const Box& /*gap*/) { return false; }) ||
           DiscCover(points, level).covers(cell);
}

bool diamonds_surely_cover(const ConvexCell& cell, std::span<const WeightedPoint> points, double level) {
    if (level <= 0 || points.size() > DiscCover::most_discs || cell.size() > DiscCover::most_corners) return false;
    const Box box = bounding_box(cell);
    Box window;
    for (const Point corner : cell) window.include(turned_back(corner - box.low));
    const auto upright = [&](const WeightedPoint& point) {
        const Point centre = turned_back(point.location - box.low);
        return Box{centre, centre}.grown(level / point.weight);
    };
    return squares_cover(window, points, upright, [&](const Box& gap) {
        return gap.high.x + gap.high.y < 0 || gap.low.x + gap.low.y > 2 * box.width() ||
               gap.high.y - gap.low.x < 0 || gap.low.y - gap.high.x > 2 * box.height();
    });
}

}  // namespace nimby
