#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "nimby/lib/geometry/box.hpp"

namespace nimby {

/// A closed convex set, as its vertices in counterclockwise order. Two vertices are a segment, one is a point
/// and none is the empty set.
template <class Number>
using BasicCell = std::vector<BasicPoint<Number>>;
using ConvexCell = BasicCell<double>;

/// The points p with dot(normal, p) <= offset.
template <class Number>
struct BasicHalfPlane {
    BasicPoint<Number> normal;
    Number offset{};
};
using HalfPlane = BasicHalfPlane<double>;

/// Calls `visit(from, to)` for each edge. A segment has one edge, and a point has one of length zero.
template <class Number, class Visit>
void for_each_edge(const BasicCell<Number>& cell, const Visit& visit) {
    const std::size_t edges = cell.size() == 2 ? 1 : cell.size();
    for (std::size_t i = 0; i < edges; ++i) visit(cell[i], cell[i + 1 == cell.size() ? 0 : i + 1]);
}

/// The part of `cell` where the affine function `excess` is not positive. `settle` may correct the rounding of
/// each new vertex.
template <class Number, class Excess, class Settle>
BasicCell<Number> clip_by(const BasicCell<Number>& cell, const Excess& excess, const Settle& settle) {
    BasicCell<Number> kept;
    if (cell.empty()) return kept;
    kept.reserve(std::min<std::size_t>(cell.size() + 1, 16));
    const auto keep = [&](const BasicPoint<Number>& vertex) {
        if (kept.empty() || !(kept.back() == vertex)) kept.push_back(vertex);
    };
    const BasicPoint<Number>* from = &cell.back();
    Number before = excess(*from);
    for (const auto& to : cell) {
        const Number after = excess(to);
        // Always measured from the inner end, so that both sides of a segment give the same vertex.
        if (before < 0 && after > 0) keep(settle(between(*from, to, Number(before / (before - after)))));
        if (before > 0 && after < 0) keep(settle(between(to, *from, Number(after / (after - before)))));
        if (after <= 0) keep(to);
        from = &to;
        before = after;
    }
    if (kept.size() > 1 && kept.front() == kept.back()) kept.pop_back();
    return kept;
}

template <class Number>
BasicCell<Number> clip(const BasicCell<Number>& cell, const BasicHalfPlane<Number>& half_plane) {
    return clip_by(
        cell, [&](const auto& vertex) { return Number(dot(half_plane.normal, vertex) - half_plane.offset); },
        [](auto vertex) { return vertex; });
}

enum class Keep : bool { below, above };

/// The part of `cell` on one side of the line where the coordinate on `axis` is `position`.
template <class Number>
BasicCell<Number> clip(const BasicCell<Number>& cell, int axis, const Number& position, Keep side) {
    return clip_by(
        cell,
        [&](const auto& vertex) {
            return side == Keep::below ? Number(vertex[axis] - position) : Number(position - vertex[axis]);
        },
        [&](auto vertex) {
            vertex[axis] = position;
            return vertex;
        });
}

template <class Number>
BasicCell<Number> clip(BasicCell<Number> cell, const Box& box) {
    for (const int axis : {0, 1}) {
        const Number low(box.low[axis]);
        const Number high(box.high[axis]);
        if (std::ranges::any_of(cell, [&](const auto& vertex) { return vertex[axis] < low; })) {
            cell = clip(cell, axis, low, Keep::above);
        }
        if (std::ranges::any_of(cell, [&](const auto& vertex) { return vertex[axis] > high; })) {
            cell = clip(cell, axis, high, Keep::below);
        }
    }
    return cell;
}

/// Whether `point` lies strictly inside. Never true for a segment or a point.
template <class Number>
bool surrounds(const BasicCell<Number>& cell, const BasicPoint<Number>& point) {
    if (cell.size() < 3) return false;
    const BasicPoint<Number>* from = &cell.back();
    for (const auto& to : cell) {
        if (cross(to - *from, point - *from) <= 0) return false;
        from = &to;
    }
    return true;
}

/// The cell with `turned` applied to each vertex.
template <class Number>
BasicCell<Number> turned(BasicCell<Number> cell) {
    for (auto& vertex : cell) vertex = turned(vertex);
    return cell;
}

ConvexCell cell_of(const Box& box);

/// Whether `cell` is its own bounding box `box`.
bool fills(const ConvexCell& cell, const Box& box);

double area(const ConvexCell& cell);

/// The centre of mass, or the mean of the vertices where the cell is too thin to have one.
Point centroid(const ConvexCell& cell);

/// The point of `cell` with the least Euclidean distance to `point`.
Point closest_point(const ConvexCell& cell, Point point);

/// Half-planes whose intersection is `cell`, with normals of length 1. A segment or a point takes four.
std::vector<HalfPlane> half_planes_of(const ConvexCell& cell);

/// The parts of `pieces` in `box`, without the empty ones.
std::vector<ConvexCell> clip_all(std::span<const ConvexCell> pieces, const Box& box);

Box bounds_of(std::span<const ConvexCell> pieces);

}  // namespace nimby
