#include "nimby/lib/geometry/outline.hpp"

#include <numeric>

#include "nimby/lib/geometry/segment_tree.hpp"
#include "nimby/lib/support/stopping.hpp"

namespace nimby {
namespace {

using Ring = std::vector<Point>;

/// A vertex of a ring, and whether the outline passes through it more than once.
struct Corner {
    Point place;
    bool is_shared = false;
};

/// Shared vertices stay, so that two rings that touch there still do so exactly.
Ring without_flat_vertices(std::span<const Corner> corners, double flatness) {
    const auto is_flat = [&](const Corner& before, const Corner& corner, const Corner& after) {
        const double size = distance(Metric::l2, before.place, after.place);
        return distance(Metric::linf, before.place, corner.place) <= flatness ||
               (!corner.is_shared &&
                std::abs(cross(after.place - before.place, corner.place - before.place)) <= flatness * size);
    };
    std::vector<Corner> kept;
    for (const Corner& corner : corners) {
        while (kept.size() >= 2 && is_flat(kept[kept.size() - 2], kept.back(), corner)) kept.pop_back();
        kept.push_back(corner);
    }
    std::size_t first = 0;
    while (kept.size() >= first + 3) {
        if (is_flat(kept[kept.size() - 2], kept.back(), kept[first])) {
            kept.pop_back();
        } else if (is_flat(kept.back(), kept[first], kept[first + 1])) {
            ++first;
        } else {
            break;
        }
    }
    Ring ring;
    for (const Corner& corner : std::span(kept).subspan(first)) ring.push_back(corner.place);
    return ring;
}

/// Walks along the edges, which are sorted by their starts. Where there is a choice it turns as far left as it
/// can, and whenever it comes back to a vertex, the loop since then is a ring.
std::vector<Ring> rings_along(const std::vector<LineSegment>& edges, double flatness) {
    constexpr std::size_t nowhere = SIZE_MAX;
    std::vector<Ring> rings;
    std::vector<bool> is_walked(edges.size());
    std::vector<std::size_t> place_in_walk(edges.size(), nowhere);  // A vertex goes by its first edge.
    std::vector<std::size_t> vertices;
    std::vector<Corner> walk;
    for (std::size_t start = 0; start < edges.size(); ++start) {
        Point heading{1, 0};
        for (Point here = edges[start].from; !is_walked[start] || walk.size() > 0;) {
            const auto leaving = std::ranges::equal_range(edges, here, std::less(), &LineSegment::from);
            const auto vertex = static_cast<std::size_t>(leaving.begin() - edges.begin());
            if (leaving.empty()) throw std::logic_error("an outline is not closed");
            if (const std::size_t again = place_in_walk[vertex]; again != nowhere) {
                rings.push_back(without_flat_vertices(std::span(walk).subspan(again), flatness));
                for (const std::size_t left : std::span(vertices).subspan(again)) place_in_walk[left] = nowhere;
                walk.resize(again);
                vertices.resize(again);
                if (walk.empty() && is_walked[start]) break;
            }
            const auto turn_to = [&](std::size_t k) {
                const Point way = edges[k].to - here;
                return std::atan2(cross(heading, way), dot(heading, way));
            };
            std::size_t next = nowhere;
            for (std::size_t k = vertex; k < vertex + leaving.size(); ++k) {
                if (!is_walked[k] && (next == nowhere || turn_to(k) > turn_to(next))) next = k;
            }
            if (next == nowhere) throw std::logic_error("an outline is not closed");
            place_in_walk[vertex] = walk.size();
            vertices.push_back(vertex);
            walk.push_back({here, leaving.size() > 1});
            is_walked[next] = true;
            heading = edges[next].to - here;
            here = edges[next].to;
            heed_stop_now_and_then(next);
        }
    }
    return rings;
}

/// The middle of the ring's longest edge. Rings touch only at vertices, so it is on no other ring.
Point point_on(const Ring& ring) {
    LineSegment longest{ring[0], ring[0]};
    for_each_edge(ring, [&](Point from, Point to) {
        if (distance(Metric::l1, from, to) > distance(Metric::l1, longest.from, longest.to)) longest = {from, to};
    });
    return longest.at(0.5);
}

}  // namespace

Features polygons_from_edges(std::vector<LineSegment> edges, double flatness) {
    std::ranges::sort(edges, std::less(), &LineSegment::from);
    std::vector<Ring> rings = rings_along(edges, flatness);
    std::erase_if(rings, [&](const Ring& ring) {
        return ring.size() < 3 || std::abs(signed_area(ring)) <= flatness * bounding_box(ring).longer_side();
    });

    Features shells;
    std::vector<double> areas;
    for (const Ring& ring : rings) {
        if (signed_area(ring) < 0) continue;
        shells.start();
        shells.add_path(ring, Features::Kind::shell);
        areas.push_back(signed_area(ring));
    }
    // A hole belongs to the smallest shell around it.
    const SegmentTree tree(std::move(shells));
    std::vector<std::vector<const Ring*>> holes(areas.size());
    for (const Ring& ring : rings) {
        if (signed_area(ring) > 0) continue;
        const std::vector<std::uint32_t> around = tree.areas_at(point_on(ring));
        if (!around.empty())
            holes[std::ranges::min(around, {}, [&](std::uint32_t shell) { return areas[shell]; })].push_back(
                &ring);
    }
    Features polygons;
    for (const Features::Path& shell : tree.features().paths) {
        polygons.start();
        polygons.add_path(tree.features().vertices_of(shell), Features::Kind::shell);
        for (const Ring* hole : holes[shell.feature]) polygons.add_path(*hole, Features::Kind::hole);
    }
    return polygons;
}

}  // namespace nimby
