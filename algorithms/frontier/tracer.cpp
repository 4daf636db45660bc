#include "nimby/algorithms/frontier/tracer.hpp"

#include "nimby/algorithms/frontier/cheapest_path.hpp"
#include "nimby/algorithms/frontier/facet_regions.hpp"
#include "nimby/algorithms/planar/quick_cover.hpp"
#include "nimby/algorithms/sieve/dominance.hpp"

namespace nimby {
namespace {

using sieve::PointList;

/// Dominated points are looked for in a list longer than this, if most of it lies beside the box.
constexpr std::size_t short_list = 8;
/// With so many knots on both axes, it is quicker to follow the cheapest path through a cell than to cut it up.
constexpr std::size_t many_knots = 32;
/// A stretch of that path with no more vertices is taken edge by edge.
constexpr std::size_t short_path = 16;
/// The most points with which a box is tested for a cover.
constexpr std::size_t most_balls = 32;

/// Visits the edges of a convex polygon of outcomes that face towards less W. No other can be efficient.
template <class Visit>
void for_each_cheap_edge(const std::vector<RatedSite>& corners, const Visit& visit) {
    if (corners.size() <= 2) {
        visit(corners.front(), corners.back());
        return;
    }
    const auto offset = [&](std::size_t k) {
        return Point{corners[k].least - corners[0].least, corners[k].total - corners[0].total};
    };
    double turn = 0;
    for (std::size_t k = 2; k < corners.size(); ++k) turn += cross(offset(k - 1), offset(k));
    for (std::size_t k = 0, before = corners.size() - 1; k < corners.size(); before = k++) {
        if ((corners[k].least - corners[before].least) * turn >= 0) visit(corners[before], corners[k]);
    }
}

std::optional<double> central_coordinate(const PointList& points, const Box& box, int axis) {
    std::optional<double> found;
    double best_margin = 0;
    for (const double position : axis == 0 ? points.x : points.y) {
        if (const double margin = std::min(position - box.low[axis], box.high[axis] - position);
            margin > best_margin) {
            best_margin = margin;
            found = position;
        }
    }
    return found;
}

bool lies_mostly_outside(const PointList& points, const Box& box) {
    std::size_t inside = 0;
    for (std::size_t i = 0; i < points.size(); ++i)
        inside += static_cast<std::size_t>(box.contains(points[i].location));
    return 8 * inside < points.size();
}

}  // namespace

void Tracer::search(const Patch& patch, const PointList& inherited, double bound, std::size_t depth) {
    const Box& box = patch.box();
    ++boxes;
    const kernels::Least nearest = kernels::corner_bound(Metric::l1, inherited.columns(), box);
    bound = std::min(bound, nearest.value);
    const double cost = (*cost_)(box.clamp(cost_->median()));
    if (rules_out({bound, cost}) || control_->should_stop()) return;
    const WeightedPoint pivot = inherited[nearest.index];
    if (!box.contains(pivot.location) && rules_out_relaxed(patch, pivot)) return;
    if (depth == lists_.size()) lists_.emplace_back();
    PointList& points = lists_[depth];
    points.resize(0);
    points.append(inherited, sieve::select_near(Metric::l1, inherited, box,
                                                bound + 4 * known.level_tolerance(bound), scratch_));
    if (points.size() == 0) points = inherited;
    if (points.size() > short_list && lies_mostly_outside(points, box))
        sieve::Dominance(Metric::l1, box, slack(bound)).thin(points);
    if (depth == 0 && is_covered(patch, points, cost)) return;

    int axis = box.longer_axis();
    auto position = central_coordinate(points, box, axis);
    if (!position) {
        axis = 1 - axis;
        position = central_coordinate(points, box, axis);
    }
    if (!position) {
        trace_linear_patch(patch, points);
        return;
    }
    auto parts = box.split(axis, *position);
    if (cost_->median()[axis] > *position) std::swap(parts[0], parts[1]);
    for (const Box& half : parts) {
        if (const auto part = patch.part(half)) search(*part, points, bound, depth + 1);
    }
}

/// On a lattice every gap ties with a cheaper one, which only a cover by the balls of that very level shows.
bool Tracer::is_covered(const Patch& patch, const PointList& points, double cost) {
    if (points.size() > most_balls) return false;
    const double level = known.level_at(cost);
    if (!(level > 0) || !rules_out({level, cost})) return false;
    balls_.clear();
    for (std::size_t i = 0; i < points.size(); ++i) balls_.push_back(points[i]);
    bool is_covered = true;
    patch.for_each_piece([&](const ConvexCell& piece) {
        is_covered = is_covered && diamonds_surely_cover(piece, balls_, level + 4 * slack(level));
    });
    return is_covered;
}

/// On each axis, the chord of the distance to `point` is above that distance. So a tall box beside a row of points
/// is ruled out whole, although its greatest L is far above the frontier's L at its least W.
bool Tracer::rules_out_relaxed(const Patch& patch, const WeightedPoint& point) {
    const Box& box = patch.box();
    const Point centre = box.centre();
    Point rise;
    Point slope;
    for (const int axis : {0, 1}) {
        const double before = std::abs(box.low[axis] - point.location[axis]);
        const double after = std::abs(box.high[axis] - point.location[axis]);
        const double side = box.high[axis] - box.low[axis];
        rise[axis] = side > 0 ? point.weight * (after - before) / side : 0;
        slope[axis] = cost_->on(axis).slope_before(cost_->on(axis).rank(centre[axis]));
    }
    const double least = point.weight * distance(Metric::l1, box.low, point.location);
    const double total = (*cost_)(centre);
    bool matters = false;
    patch.for_each_piece([&](const ConvexCell& piece) {
        relaxed_.clear();
        for (const Point vertex : piece)
            relaxed_.push_back(
                {{least + dot(rise, vertex - box.low), total + dot(slope, vertex - centre)}, vertex});
        for_each_cheap_edge(relaxed_, [&](const RatedSite& from, const RatedSite& to) {
            matters = matters || may_matter(from, to);
        });
    });
    return !matters;
}

void Tracer::finish() {
    while (!waiting_.empty()) {
        for (const auto& [facet, cell, crossing, ideal, axis, knot] : std::exchange(waiting_, {})) {
            if (known.dominates(ideal)) continue;
            for (const Keep side : {Keep::below, Keep::above})
                trace(facet, clip(cell, axis, knot, side), crossing);
        }
    }
}

void Tracer::trace_linear_patch(const Patch& patch, const PointList& points) {
    const Box& box = patch.box();
    std::vector<Facet<double>>& facets = facets_;
    facets.clear();
    for (std::size_t i = 0; i < points.size(); ++i) {
        const Facet<double> facet{points[i], points.x[i] <= box.low.x, points.y[i] <= box.low.y};
        const auto dominates = [&](const Facet<double>& a, const Facet<double>& b) {
            return std::ranges::all_of(box.corners(), [&](Point corner) { return a.at(corner) <= b.at(corner); });
        };
        if (std::ranges::any_of(facets, [&](const auto& other) { return dominates(other, facet); })) continue;
        std::erase_if(facets, [&](const auto& other) { return dominates(facet, other); });
        facets.push_back(facet);
    }
    patch.for_each_piece([&](const ConvexCell& piece) {
        for_each_facet_region(facets, piece,
                              [&](const Facet<double>& facet, const ConvexCell& part) { trace(facet, part); });
    });
}

/// Where L is one facet. A tangent plane of W stands in for W; where no knot of W crosses the cell, it is W.
void Tracer::trace(const Facet<double>& facet, ConvexCell cell, KnotRanges crossing) {
    if (cell.empty() || (static_cast<std::int64_t>(++cells) % 256 == 0 && control_->should_stop()) ||
        control_->stopped())
        return;
    const Box box = bounding_box(cell);
    Point anchor = box.low;
    Point slope;
    double height = 0;
    std::array<std::size_t, 2> knots{};
    for (const int axis : {0, 1}) {
        const AxisCost<double>& on_axis = cost_->on(axis);
        auto& [first, end] = crossing[axis];
        first = on_axis.rank(box.low[axis], crossing[axis]);
        end = on_axis.rank(box.high[axis], crossing[axis]);
        if (end > first && on_axis.knots()[end - 1].position == box.high[axis]) --end;
        knots[axis] = end - first;
        const std::size_t middle = first + knots[axis] / 2;
        if (end > first) anchor[axis] = on_axis.knots()[middle].position;
        slope[axis] = on_axis.slope_before(middle);
        height += end > first ? on_axis.knots()[middle].value : on_axis(anchor[axis], crossing[axis]);
    }
    Outcome ideal{-infinity, infinity};
    relaxed_.clear();
    for (const Point vertex : cell) {
        relaxed_.push_back({{facet.at(vertex), height + dot(slope, vertex - anchor)}, vertex});
        ideal = {std::max(ideal.least, relaxed_.back().least), std::min(ideal.total, relaxed_.back().total)};
    }
    if (known.dominates(ideal)) return;

    const bool is_linear = knots[0] + knots[1] == 0;
    const auto rated = [&](RatedSite site) {
        site.total = cost_->on(0)(site.location.x, crossing[0]) + cost_->on(1)(site.location.y, crossing[1]);
        return site;
    };
    bool matters = false;
    for_each_cheap_edge(relaxed_, [&](const RatedSite& from, const RatedSite& to) {
        if (!may_matter(from, to)) return;
        matters = true;
        known.insert(rated(from), rated(to));
        if (is_linear) exact.insert(rated(from), rated(to));
    });
    if (is_linear || !matters) return;
    if (cell.size() > 2 && std::min(knots[0], knots[1]) >= many_knots && path_crosses(*cost_, facet, crossing)) {
        trace_along_path(facet, cell, crossing);
        return;
    }
    const int axis = knots[0] >= knots[1] ? 0 : 1;
    waiting_.push_back({facet, std::move(cell), crossing, ideal, axis, anchor[axis]});
}

/// The sites of a cell with one value of L form a segment, along which W is convex. So the cheapest of them is on
/// the cheapest path through the cell's box, or else on the cell's boundary.
void Tracer::trace_along_path(const Facet<double>& facet, const ConvexCell& cell, const KnotRanges& crossing) {
    trace_path(facet, cell, cheapest_path(*cost_, facet, bounding_box(cell)));
    for_each_edge(cell, [&](Point from, Point to) { trace(facet, {from, to}, crossing); });
}

void Tracer::trace_path(const Facet<double>& facet, const ConvexCell& cell, std::span<const RatedSite> path) {
    if (path.size() > short_path) {
        Box box{path.front().location, path.front().location};
        box.include(path.back().location);
        if (control_->should_stop() || clip(cell, box).empty()) return;
        // W is convex along the path, so it lies above the line of its middle edge.
        const std::size_t middle = path.size() / 2;
        const Point start = path[middle].location;
        double slope = 0;
        for (const int axis : {0, 1}) {
            const AxisCost<double>& on_axis = cost_->on(axis);
            const double ahead = (start[axis] + path[middle + 1].location[axis]) / 2;
            if (path[middle + 1].location[axis] != start[axis])
                slope = std::abs(on_axis.slope_before(on_axis.rank(ahead))) / facet.point.weight;
        }
        const auto relaxed = [&](RatedSite site) {
            site.total = path[middle].total + slope * (site.least - path[middle].least);
            return site;
        };
        if (!may_matter(relaxed(path.front()), relaxed(path.back()))) return;
        trace_path(facet, cell, path.first(middle + 1));
        trace_path(facet, cell, path.subspan(middle));
        return;
    }
    for (std::size_t k = 1; k < path.size(); ++k) {
        ++cells;
        RatedSite from = path[k - 1];
        RatedSite to = path[k];
        if (!may_matter(from, to)) continue;
        if (!surrounds(cell, from.location) || !surrounds(cell, to.location)) {
            ConvexCell inside{from.location, to.location};
            for (const HalfPlane& side : half_planes_of(cell)) inside = clip(inside, side);
            if (inside.empty()) continue;
            from = {{facet.at(inside.front()), (*cost_)(inside.front())}, inside.front()};
            to = {{facet.at(inside.back()), (*cost_)(inside.back())}, inside.back()};
        }
        exact.insert(from, to);
        known.insert(from, to);
    }
}

}  // namespace nimby
