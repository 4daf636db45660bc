#pragma once

#include "nimby/algorithms/search/plane.hpp"

/// The land in one small cell, as convex pieces. Only here are the zones around features turned into polygons.
namespace nimby::search {

/// How the round ends of a zone become polygons. Their straight sides are exact either way.
struct Rounding {
    /// A whole circle has this many, a multiple of 4. Their directions are the same everywhere, so that the zones
    /// of two segments agree around the vertex that they share.
    int sides = 64;
    /// True if the pieces must lie in the land, and false if they must hold it.
    bool is_inner = true;
};

/// A vertex of a piece, with the number of the cut that made the edge from it to the next. The sides of the cell
/// have the number 0.
struct PieceVertex {
    Point place;
    std::uint32_t cut = 0;
};

/// A convex polygon that runs counterclockwise.
using Piece = std::vector<PieceVertex>;

class Carver {
public:
    Carver(const Plane& plane, Rounding rounding);

    /// Nothing if more than `most` segments of one rule are near the cell, so that it had better be split.
    [[nodiscard]] std::optional<std::vector<Piece>> carve(const Plane::Cell& cell, std::size_t most);

private:
    /// The places x with dot(normal, x - through) <= offset.
    struct Side {
        Point normal;
        Point through;
        double offset = 0;
    };

    void apply(const Plane::Condition& condition, bool is_unplaced, std::span<const Obstacle> near,
               std::vector<Piece>& pieces);
    /// Returns the part of the piece in the obstacle's zone. If there is one, the rest goes to `outside`.
    Piece part_in_zone(const Piece& piece, const Obstacle& obstacle, bool is_circumscribed,
                       std::vector<Piece>& outside);
    [[nodiscard]] Side side_facing(const Obstacle& obstacle, Point place, bool is_circumscribed) const;
    /// The parts within and beyond a side. One is empty if the other reaches past it by no more than rounding.
    std::pair<Piece, Piece> cut(Piece piece, const Side& side);

    const Plane* plane_;
    Rounding rounding_;
    std::vector<Point> directions_;
    std::uint32_t cuts_ = 0;
    std::size_t steps_ = 0;
    std::vector<std::vector<Obstacle>> near_;  ///< By condition.
};

/// Collects pieces, and cancels the edges that they share.
///
/// All edges from one cut lie on one line, as do those on one side of a cell. Along each line the edges are added
/// up, with their directions as signs. That keeps as many edges leaving each vertex as entering it, whatever the
/// rounding, so the rest always closes into rings.
class OutlineBuilder {
public:
    /// The pieces of one cell.
    void add(std::span<const Piece> pieces);
    [[nodiscard]] Features polygons(double flatness) &&;

private:
    /// Where an edge starts (+1) or ends (-1) on a line. If the line is upright, x and y are swapped.
    struct End {
        double line;
        Point place;
        int change;
    };

    void add_up(std::vector<End>& ends, bool is_swapped);

    std::array<std::vector<End>, 2> on_cell_sides_;  ///< Level, and upright.
    std::vector<LineSegment> edges_;
};

}  // namespace nimby::search
