#include "nimby/lib/geometry/paths.hpp"

#include "nimby/lib/geometry/line_segment.hpp"
#include "nimby/lib/geometry/triangulation.hpp"

namespace nimby {
namespace {

/// Up to this many vertices, trying all pairs of edges is quicker than a triangulation.
constexpr std::size_t few_vertices = 100;

bool may_meet(const LineSegment& one, const LineSegment& other) {
    const auto straddles = [](const LineSegment& line, const LineSegment& ends) {
        return orientation(line.from, line.to, ends.from) * orientation(line.from, line.to, ends.to) <= 0;
    };
    return one.box().touches(other.box()) && straddles(one, other) && straddles(other, one);
}

/// Whether only neighbouring edges meet.
bool is_simple(const Polyline& ring) {
    const std::size_t size = ring.size();
    for (std::size_t i = 2; i < size; ++i) {
        for (std::size_t k = i + 1 == size ? 1 : 0; k + 1 < i; ++k) {
            if (may_meet({ring[i], ring[(i + 1) % size]}, {ring[k], ring[k + 1]})) return false;
        }
    }
    return true;
}

}  // namespace

std::span<const Features::Path> part_at(const Features& features, std::size_t first) {
    std::size_t end = first + 1;
    while (end < features.paths.size() && features.paths[end].kind == Features::Kind::hole) ++end;
    return std::span(features.paths).subspan(first, end - first);
}

Rings rings_of(const Features& features, std::span<const Features::Path> polygon) {
    Rings rings;
    for (const Features::Path& path : polygon) {
        const std::span<const Point> vertices = features.vertices_of(path);
        rings.emplace_back(vertices.begin(), vertices.end() - 1);
    }
    return rings;
}

void add_rings(Features& features, const Rings& rings) {
    for (const Polyline& ring : rings)
        features.add_path(ring, &ring == rings.data() ? Features::Kind::shell : Features::Kind::hole);
}

std::vector<Polyline> clip_line(std::span<const Point> line, const Box& box) {
    std::vector<Polyline> stretches;
    for (std::size_t i = 1; i < line.size(); ++i) {
        const Box own = LineSegment{line[i - 1], line[i]}.box();
        if (!box.touches(own)) continue;
        ConvexCell part{line[i - 1], line[i]};
        if (!box.contains(own)) part = clip(std::move(part), box);
        if (part.size() < 2) continue;
        if (dot(part.back() - part.front(), line[i] - line[i - 1]) < 0) std::ranges::reverse(part);
        if (stretches.empty() || stretches.back().back() != part.front()) stretches.push_back({part.front()});
        stretches.back().push_back(part.back());
    }
    return stretches;
}

Rings clip_polygon(const Rings& polygon, const Box& box) {
    Rings parts;
    for (const Polyline& ring : polygon) {
        Polyline part = bounding_box(ring).touches(box) ? clip(ring, box) : Polyline();
        if (part.size() >= 3) parts.push_back(std::move(part));
        if (parts.empty()) break;
    }
    return parts;
}

bool is_valid(const Rings& polygon) {
    return (polygon.size() == 1 && polygon[0].size() <= few_vertices && is_simple(polygon[0])) ||
           covers_once(polygon);
}

std::optional<Point> flaw_in(const Rings& polygon) {
    const ExactShape typed = BasicShape<double>{{polygon}, {}}.mapped<Rational>(
        [](Point vertex) { return exact(BasicPoint<Decimal>{vertex.x, vertex.y}); });
    return exact_flaw(typed.polygons[0]);
}

}  // namespace nimby
