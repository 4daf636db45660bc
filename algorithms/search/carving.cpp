#include "nimby/algorithms/search/carving.hpp"

#include <numbers>

#include "nimby/lib/geometry/outline.hpp"
#include "nimby/lib/support/stopping.hpp"

namespace nimby::search {
namespace {

Point unit(Point vector) {
    const double size = distance(Metric::l2, vector, Point{});
    return {vector.x / size, vector.y / size};
}

Point centroid_of(const Piece& piece) {
    ConvexCell polygon;
    for (const PieceVertex& vertex : piece) polygon.push_back(vertex.place);
    return centroid(polygon);
}

Box box_of(const Piece& piece) {
    Box box;
    for (const PieceVertex& vertex : piece) box.include(vertex.place);
    return box;
}

Point swapped(Point point) {
    return {point.y, point.x};
}

}  // namespace

Carver::Carver(const Plane& plane, Rounding rounding)
    : plane_(&plane), rounding_(rounding), near_(plane.conditions().size()) {
    for (int k = 0; k < rounding.sides / 4; ++k) {
        const double angle = 2 * std::numbers::pi * k / rounding.sides;
        directions_.push_back({std::cos(angle), std::sin(angle)});
    }
    for (std::size_t k = 0; std::cmp_less_equal(directions_.size(), rounding.sides); ++k)
        directions_.push_back({-directions_[k].y, directions_[k].x});
}

std::optional<std::vector<Piece>> Carver::carve(const Plane::Cell& cell, std::size_t most) {
    const auto& conditions = plane_->conditions();
    const double overshoot = 1 / std::cos(std::numbers::pi / rounding_.sides) - 1;
    for (std::size_t k = 0; k < conditions.size(); ++k) {
        const Clearance& clearance = conditions[k].clearance;
        std::vector<Obstacle>& near = near_[k];
        near.clear();
        const auto gather = [&](const Obstacle& obstacle) {
            if (obstacle.radius > 0 || (obstacle.bounds_area && touches(obstacle.segment, cell.box)))
                near.push_back(obstacle);
            return near.size() <= most;
        };
        if (cell.open[k] && !clearance.for_each_near(cell.box, overshoot * clearance.greatest_radius(), gather))
            return std::nullopt;
    }
    std::vector<Piece> pieces(1);
    for (const Point corner : cell.box.corners()) pieces[0].push_back({corner});
    cuts_ = 0;
    for (std::size_t k = 0; k < conditions.size() && !pieces.empty(); ++k) {
        if (!cell.open[k]) continue;
        // The deepest zone first, as it leaves the least for the others to cut.
        for (Obstacle& obstacle : near_[k]) obstacle.weight = obstacle.clearance(Metric::l2, cell.box.centre());
        std::ranges::sort(near_[k], {}, &Obstacle::weight);
        apply(conditions[k], cell.unplaced[k], near_[k], pieces);
    }
    return pieces;
}

void Carver::apply(const Plane::Condition& condition, bool is_unplaced, std::span<const Obstacle> near,
                   std::vector<Piece>& pieces) {
    std::vector<Piece> reached;
    std::vector<Piece> next;
    for (const Obstacle& obstacle : near) {
        const auto& [from, to] = obstacle.segment;
        next.clear();
        for (Piece& piece : pieces) {
            heed_stop_now_and_then(++steps_);
            if (obstacle.radius > 0) {
                Piece inside = part_in_zone(piece, obstacle, condition.keeps_away == rounding_.is_inner, next);
                inside.empty() ? next.push_back(std::move(piece)) : reached.push_back(std::move(inside));
            } else if (from != to && touches(obstacle.segment, box_of(piece))) {
                auto [left, right] = cut(std::move(piece), {unit({to.y - from.y, from.x - to.x}), from});
                if (!left.empty()) next.push_back(std::move(left));
                if (!right.empty()) next.push_back(std::move(right));
            } else {
                next.push_back(std::move(piece));
            }
        }
        pieces.swap(next);
    }
    // No edge crosses what is left, so each piece is wholly inside or outside the areas.
    std::erase_if(pieces, [&](const Piece& piece) {
        const bool is_inside = is_unplaced && condition.clearance.area_at(centroid_of(piece));
        if (is_inside) reached.push_back(piece);
        return is_inside;
    });
    if (!condition.keeps_away) pieces = std::move(reached);
}

/// The zone's polygon is never listed. The piece is cut by the side that faces its farthest vertex, until all its
/// vertices are within.
Piece Carver::part_in_zone(const Piece& piece, const Obstacle& obstacle, bool is_circumscribed,
                           std::vector<Piece>& outside) {
    // Most pieces lie wholly beyond the tangent that faces one of their vertices.
    const auto lies_beyond = [&](const Side& side) {
        return std::ranges::all_of(piece, [&](const PieceVertex& vertex) {
            return dot(side.normal, vertex.place - side.through) >= side.offset - plane_->rounding() / 2;
        });
    };
    const Point nearest = nearest_point(Metric::l2, obstacle.segment, piece[0].place);
    const double cosine = std::sqrt((1 + directions_[1].x) / 2);
    if (nearest != piece[0].place &&
        lies_beyond({unit(piece[0].place - nearest), nearest, obstacle.radius / cosine}))
        return {};

    const std::size_t before = outside.size();
    Piece inside = piece;
    while (!inside.empty()) {
        heed_stop_now_and_then(++steps_);
        Side worst;
        double excess = plane_->rounding() / 2;
        for (const PieceVertex& vertex : inside) {
            if (distance(Metric::l2, obstacle.segment, vertex.place) <=
                obstacle.radius * (is_circumscribed ? 1 : cosine))
                continue;
            const Side side = side_facing(obstacle, vertex.place, is_circumscribed);
            const double beyond = dot(side.normal, vertex.place - side.through) - side.offset;
            if (beyond <= excess) continue;
            excess = beyond;
            worst = side;
        }
        if (worst.normal == Point{}) return inside;
        auto [within, beyond] = cut(std::move(inside), worst);
        inside = std::move(within);
        outside.push_back(std::move(beyond));
    }
    outside.resize(before);
    return {};
}

/// Around an end, the polygon touches the circle (from outside) or has its vertices (from inside) in the common
/// directions and in the two normals of the segment.
Carver::Side Carver::side_facing(const Obstacle& obstacle, Point place, bool is_circumscribed) const {
    const auto& [from, to] = obstacle.segment;
    const double share = nearest_share(Metric::l2, obstacle.segment, place);
    const Point along = to - from;
    const auto normal_towards = [&](Point way) {
        return unit(cross(along, way) >= 0 ? Point{-along.y, along.x} : Point{along.y, -along.x});
    };
    if (share > 0 && share < 1) return {normal_towards(place - from), from, obstacle.radius};

    const Point end = share == 0 ? from : to;
    const Point way = place - end;
    const double turns = std::atan2(-way.y, -way.x) / (2 * std::numbers::pi) + 0.5;
    const auto sector = static_cast<std::size_t>(std::min(turns * rounding_.sides, rounding_.sides - 1.0));
    std::array<Point, 2> limits{directions_[sector], directions_[sector + 1]};
    for (Point& limit : limits) {
        if (dot(limit, along) * (share == 0 ? 1 : -1) > 0) limit = normal_towards(way);
    }
    if (is_circumscribed)
        return {dot(limits[0], way) >= dot(limits[1], way) ? limits[0] : limits[1], end, obstacle.radius};
    const Point normal = unit(limits[0] + limits[1]);
    return {normal, end, obstacle.radius * dot(normal, limits[0])};
}

std::pair<Piece, Piece> Carver::cut(Piece piece, const Side& side) {
    const auto excess = [&](const PieceVertex& vertex) {
        const double beyond = dot(side.normal, vertex.place - side.through) - side.offset;
        return std::abs(beyond) <= plane_->rounding() / 2 ? 0 : beyond;
    };
    if (std::ranges::none_of(piece, [&](const PieceVertex& vertex) { return excess(vertex) > 0; }))
        return {std::move(piece), Piece()};
    if (std::ranges::none_of(piece, [&](const PieceVertex& vertex) { return excess(vertex) < 0; }))
        return {Piece(), std::move(piece)};
    ++cuts_;
    Piece within;
    Piece beyond;
    within.reserve(piece.size() + 1);
    beyond.reserve(piece.size() + 1);
    const PieceVertex* from = &piece.back();
    double here = excess(*from);
    for (const PieceVertex& to : piece) {
        const double there = excess(to);
        // A vertex on the line belongs to both parts, and starts the new edge of the one that the outline leaves.
        if (here <= 0) within.push_back({from->place, here == 0 && there > 0 ? cuts_ : from->cut});
        if (here >= 0) beyond.push_back({from->place, here == 0 && there < 0 ? cuts_ : from->cut});
        if ((here < 0 && there > 0) || (here > 0 && there < 0)) {
            const Point crossing = between(from->place, to.place, here / (here - there));
            within.push_back({crossing, there > 0 ? cuts_ : from->cut});
            beyond.push_back({crossing, there < 0 ? cuts_ : from->cut});
        }
        from = &to;
        here = there;
    }

    return {std::move(within), std::move(beyond)};
}

void OutlineBuilder::add(std::span<const Piece> pieces) {
    // A cut is upright or not as a whole, however its shortest edges were rounded.
    std::vector<Point> extents;
    const auto for_each_piece_edge = [&](const auto& visit) {
        for (const Piece& piece : pieces) {
            for (std::size_t k = 0; k < piece.size(); ++k)
                visit(piece[k].cut, piece[k].place, piece[(k + 1) % piece.size()].place);
        }
    };
    for_each_piece_edge([&](std::uint32_t cut, Point from, Point to) {
        if (cut >= extents.size()) extents.resize(cut + 1);
        extents[cut] = extents[cut] + Point{std::abs(to.x - from.x), std::abs(to.y - from.y)};
    });
    std::array<std::vector<End>, 2> on_cuts;
    for_each_piece_edge([&](std::uint32_t cut, Point from, Point to) {
        const bool is_upright = cut == 0 ? from.x == to.x : extents[cut].y > extents[cut].x;
        if (is_upright) std::tie(from, to) = std::pair(swapped(from), swapped(to));
        const double line = cut == 0 ? from.y : cut;
        std::vector<End>& ends = (cut == 0 ? on_cell_sides_ : on_cuts).at(is_upright ? 1 : 0);
        ends.push_back({line, from, 1});
        ends.push_back({line, to, -1});
    });
    add_up(on_cuts[0], false);
    add_up(on_cuts[1], true);
}

void OutlineBuilder::add_up(std::vector<End>& ends, bool is_swapped) {
    std::ranges::sort(ends, [](const End& a, const End& b) {
        return a.line < b.line || (a.line == b.line && a.place < b.place);
    });
    int forward = 0;
    for (std::size_t k = 0; k + 1 < ends.size(); ++k) {
        forward += ends[k].change;
        LineSegment edge{ends[k].place, ends[k + 1].place};
        if (forward == 0 || edge.from == edge.to) continue;
        if (is_swapped) edge = {swapped(edge.from), swapped(edge.to)};
        edges_.insert(edges_.end(), static_cast<std::size_t>(std::abs(forward)),
                      forward > 0 ? edge : LineSegment{edge.to, edge.from});
    }
}

Features OutlineBuilder::polygons(double flatness) && {
    for (const bool is_upright : {false, true}) {
        add_up(on_cell_sides_.at(is_upright ? 1 : 0), is_upright);
        heed_stop();
    }
    return polygons_from_edges(std::move(edges_), flatness);
}

}  // namespace nimby::search
