#include "nimby/lib/geometry/region_intersection.hpp"

#include "nimby/lib/geometry/exact_region.hpp"
#include "nimby/lib/geometry/outline.hpp"
#include "nimby/lib/geometry/triangulation.hpp"
#include "nimby/lib/support/error.hpp"

namespace nimby {
namespace {

bool is_thin(const std::vector<Point>& ring) {
    return ring.size() < 3;
}

void add_edges(std::vector<LineSegment>& edges, const std::vector<Point>& ring, bool is_reversed) {
    for_each_edge(ring, [&](Point from, Point to) {
        if (from != to) edges.push_back(is_reversed ? LineSegment{to, from} : LineSegment{from, to});
    });
}

}  // namespace

Shape intersection(const Region& one, const Region& other) {
    const bool is_other_thin = std::ranges::any_of(other.rings(), is_thin);
    if (is_other_thin && std::ranges::any_of(one.rings(), is_thin))
        refuse("only one of the regions may have lines or points");
    const Region& cutter = is_other_thin ? one : other;
    RegionDescription rest = (is_other_thin ? other : one).description();

    // All that lies around the one is forbidden in the other.
    Box around = one.bounds();
    around.include(other.bounds());
    std::vector<LineSegment> edges;
    add_edges(edges, cell_of(around.grown(around.longer_side())), false);
    for (const std::vector<Point>& ring : cutter.rings()) add_edges(edges, ring, true);
    rest.forbidden.append(polygons_from_edges(std::exchange(edges, {}), 0).shape());
    const ExactShape allowed = allowed_shape(rest);

    BasicShape<double> thin;
    for (const std::vector<Point>& ring : rounded_partition(allowed, forbidden_shape(rest, allowed)).rings)
        is_thin(ring) ? thin.add_cell(ring) : add_edges(edges, ring, false);
    Shape common = polygons_from_edges(std::move(edges), 0).shape();
    common.append(thin.mapped<Decimal>([](Point vertex) { return BasicPoint<Decimal>{vertex.x, vertex.y}; }));
    if (common.polygons.empty() && common.lines.empty())
        refuse(
            "the site must lie in all of the regions, and they have no land in common; for a choice between "
            "areas, put them in one file");
    return common;
}

}  // namespace nimby
