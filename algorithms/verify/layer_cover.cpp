#include "nimby/algorithms/verify/layer_cover.hpp"

#include <bitset>

#include "nimby/algorithms/verify/plain_geometry.hpp"
#include "nimby/lib/support/limits.hpp"

namespace nimby::verification {
namespace {

constexpr std::uint32_t none = UINT32_MAX;
/// With more segments than this near a cell, it is only halved, until it is small.
constexpr std::size_t few_segments = 64;
constexpr int depth_of_small_cells = 40;
constexpr std::size_t most_pairs = 4096;
constexpr std::size_t edges_per_strip = 16;

/// A layer's part in L, a rule, or the region.
struct Group {
    enum class Kind : std::uint8_t { ball, setback, within };

    Kind kind;
    Metric metric;
};

/// The places near one segment. A ball or a setback surely excludes those within `outer`, and a witness must be
/// beyond `inner`. A site that must be within is surely lost beyond `inner`, and a witness must be within `outer`.
struct Zone {
    Point from;
    Point to;
    double inner;
    double outer;
    std::uint32_t group;
    std::uint32_t area;
};

struct Area {
    const Features* features;
    std::span<const Features::Path> rings;
    Box box;
    std::uint32_t group;
    std::size_t crossed_in = 0;  ///< The last cell that one of its edges ran through.
    /// For a large area: its edges by upright strips, made when they are first needed.
    std::vector<std::vector<std::pair<Point, Point>>> strips{};

    [[nodiscard]] bool holds(const Place& place) {
        const std::size_t edges = rings.back().first + rings.back().size - rings.front().first;
        if (edges <= 4 * edges_per_strip || box.width() == 0) return encloses(*features, rings, place);
        const auto count = static_cast<std::size_t>(4 * std::sqrt(static_cast<double>(edges)));
        const auto strip_of = [&](double x) {
            return static_cast<std::size_t>(std::clamp((x - box.low.x) / box.width() * static_cast<double>(count),
                                                       0.0, static_cast<double>(count - 1)));
        };
        if (strips.empty()) {
            strips.resize(count);
            for (const Features::Path& ring : rings) {
                for_each_segment_of(*features, ring, [&](Point from, Point to) {
                    for (std::size_t k = strip_of(std::min(from.x, to.x)); k <= strip_of(std::max(from.x, to.x));
                         ++k)
                        strips[k].emplace_back(from, to);
                });
            }
        }
        const auto& strip = strips[strip_of(static_cast<double>(place.x))];
        return std::ranges::count_if(
                   strip,
                   [&](const auto& edge) { return is_crossed_going_north(edge.first, edge.second, place); }) %
                   2 ==
               1;
    }
};

/// The `within` groups that a cell is not yet known to satisfy.
using Unmet = std::bitset<2 * limits::layers + 4>;

template <class Excess>
Polygon part_where(const Polygon& polygon, const Excess& excess) {
    return clip_by(polygon, excess, std::identity());
}

class CoverSearch {
public:
    CoverSearch(const Problem& problem, const Box& box, double level, double tolerance, const RunControl& control,
                double leniency)
        : box_(box), rounding_(problem.rounding()), control_(&control) {
        const auto within = [&](double distance, const Features::Path& path) {
            if (distance > 0 || path.kind == Features::Kind::line) distance += leniency;
            return std::pair(distance + rounding_ / 4, distance + rounding_ / 2);
        };
        for (const Layer& layer : problem.layers()) {
            if (!layer.counts_in_distance() || level < 0) continue;
            add(layer.features(), {Group::Kind::ball, problem.metric()}, [&](const Features::Path& path) {
                const double radius = level / layer.weight(path.feature);
                return layer.weight(path.feature) == infinity
                           ? std::pair(-1.0, -1.0)
                           : std::pair(radius + rounding_, radius * (1 + tolerance) + 2 * rounding_);
            });
        }
        for (const Rule& rule : problem.rules()) {
            add(problem.layers()[rule.layer].features(),
                {rule.keeps_away() ? Group::Kind::setback : Group::Kind::within, Metric::l2},
                [&](const Features::Path& path) {
                    const double distance = rule.distance(path.feature);
                    return rule.keeps_away() ? std::pair(distance - leniency - rounding_ / 2,
                                                         distance - leniency - rounding_ / 4)
                                             : within(distance, path);
                });
        }
        region_.start();
        for (const auto& ring : problem.region().rings()) {
            if (ring.size() > 2)
                region_.add_path(ring, region_.paths.empty() ? Features::Kind::shell : Features::Kind::hole);
        }
        for (const auto& ring : problem.region().rings()) {
            if (ring.size() <= 2) region_.add_path(ring, Features::Kind::line);
        }
        add(region_, {Group::Kind::within, Metric::l2},
            [&](const Features::Path& path) { return within(0, path); });
    }

    LayerCover run(Judge* judge = nullptr) {
        judge_ = judge;
        Polygon whole;
        for (const Point corner : cell_of(box_)) whole.push_back(widened(corner));
        std::vector<std::uint32_t> areas(areas_.size());
        for (std::uint32_t k = 0; k < areas.size(); ++k) areas[k] = k;
        Unmet unmet;
        for (std::size_t k = 0; k < groups_.size(); ++k) unmet[k] = groups_[k].kind == Group::Kind::within;
        search(std::move(whole), zones_, areas, unmet, 0);
        return result_;
    }

private:
    template <class Limits>
    void add(const Features& features, Group group, const Limits& limits_of) {
        const auto number = static_cast<std::uint32_t>(groups_.size());
        groups_.push_back(group);
        std::uint32_t area = none;
        for (std::size_t k = 0; k < features.paths.size() && (k % 4096 != 0 || !control_->should_stop()); ++k) {
            const Features::Path& path = features.paths[k];
            const auto [inner, outer] = limits_of(path);
            if (group.kind == Group::Kind::ball && outer < 0) continue;
            if (path.kind == Features::Kind::line) area = none;
            if (path.kind == Features::Kind::shell) {
                area = static_cast<std::uint32_t>(areas_.size());
                areas_.push_back({&features, rings_from(features, k), {}, number});
            }
            if (area != none) areas_[area].box.include(bounding_box(features.vertices_of(path)));
            for_each_segment_of(features, path, [&, low = inner, high = outer](Point from, Point to) {
                if (const Zone zone{from, to, low, high, number, area}; may_reach(zone, box_))
                    zones_.push_back(zone);
            });
        }
    }

    [[nodiscard]] bool may_reach(const Zone& zone, const Box& box) const {
        return nearest_distance(groups_[zone.group].metric, box, bounding_box(std::array{zone.from, zone.to})) <=
               std::max(zone.outer, 0.0) + rounding_;
    }

    [[nodiscard]] Real distance_from(const Zone& zone, const Place& place) const {
        return distance_to(groups_[zone.group].metric, zone.from, zone.to, place);
    }
    [[nodiscard]] bool is_within(const Zone& zone) const {
        return groups_[zone.group].kind == Group::Kind::within;
    }
    /// The edge of an area with no zone around it says only on which side a place is.
    [[nodiscard]] bool is_bare_edge(const Zone& zone) const {
        return zone.area != none && groups_[zone.group].kind != Group::Kind::ball && zone.outer <= rounding_ / 2;
    }

    /// How far a place is to the left of the segment's line, times its length; 0 if that is only rounding.
    [[nodiscard]] Real side_of(const Zone& zone, const Place& place) const {
        const Place along = widened(zone.to) - widened(zone.from);
        const Real side = cross(along, place - widened(zone.from));
        return side * side <= dot(along, along) * rounding_ * rounding_ / 4 ? 0 : side;
    }

    [[nodiscard]] bool runs_through(const Zone& zone, const Polygon& cell, const Box& box) const {
        return zone.area != none && box.touches(bounding_box(std::array{zone.from, zone.to})) &&
               std::ranges::any_of(cell, [&](const Place& vertex) { return side_of(zone, vertex) > 0; }) &&
               std::ranges::any_of(cell, [&](const Place& vertex) { return side_of(zone, vertex) < 0; });
    }

    /// The excess over the tangent of a `within` zone that faces a place. The zone lies where it is not positive.
    [[nodiscard]] static auto beyond_tangent(const Zone& zone, const Place& place, Real radius) {
        const Place foot = foot_on(zone.from, zone.to, place);
        const Place along = widened(zone.to) - widened(zone.from);
        Place way = place - foot;
        if (foot != widened(zone.from) && foot != widened(zone.to))
            way = cross(along, way) < 0 ? Place{along.y, -along.x} : Place{-along.y, along.x};
        const Real size = norm_of(Metric::l2, way);
        return [=](const Place& vertex) { return size == 0 ? -radius : dot(way, vertex - foot) / size - radius; };
    }

    /// Whether every place of the cell in a `within` zone is also in a ball or a setback around a copy of its
    /// segment.
    [[nodiscard]] bool is_wasted(const Zone& near, const Polygon& cell, std::span<const Zone> zones) const {
        return std::ranges::any_of(zones, [&](const Zone& other) {
            const Real reach = (groups_[other.group].metric == Metric::l1 ? std::sqrt(Real(2)) : 1) * near.inner;
            return !is_within(other) && reach <= other.outer &&
                   std::ranges::all_of(cell, [&](const Place& vertex) {
                       return reach + distance_from(other, foot_on(near.from, near.to, vertex)) <= other.outer;
                   });
        });
    }

    /// Cuts off what the zones that are deepest at the centre cover. A distance is convex, so between two vertices
    /// it is at most what interpolation says.
    void trim(Polygon& cell, std::span<const Zone> zones, int rounds) const {
        for (; rounds > 0 && !cell.empty(); --rounds) {
            const Place centre = centre_of(cell);
            const Zone* deepest = nullptr;
            Real depth = -infinity;
            for (const Zone& zone : zones) {
                if (is_within(zone) || is_bare_edge(zone)) continue;
                if (const Real own = zone.outer - distance_from(zone, centre); own > depth)
                    std::tie(deepest, depth) = std::pair(&zone, own);
            }
            if (deepest == nullptr) return;
            cell = part_where(
                cell, [&](const Place& vertex) { return deepest->outer - distance_from(*deepest, vertex); });
            if (depth < 0) return;
        }
    }

    /// Sorts out the areas that no edge runs through the cell of. False if the cell is in one that it must keep
    /// out of.
    bool place_among_areas(const Polygon& cell, const Box& box, std::span<const Zone> zones,
                           std::span<std::uint32_t>& areas, Unmet& unmet) {
        for (const Zone& zone : zones) {
            if (zone.area != none && areas_[zone.area].crossed_in != result_.cells &&
                runs_through(zone, cell, box))
                areas_[zone.area].crossed_in = result_.cells;
        }
        const Place centre = centre_of(cell);
        bool is_excluded = false;
        const auto settled = std::ranges::partition(areas, [&](std::uint32_t k) {
            Area& area = areas_[k];
            const bool is_wanted = groups_[area.group].kind == Group::Kind::within;
            if (is_excluded || !area.box.touches(box) || (is_wanted && !unmet[area.group])) return false;
            if (area.crossed_in == result_.cells) return true;
            if (area.holds(centre)) is_wanted ? void(unmet.reset(area.group)) : void(is_excluded = true);
            return false;
        });
        areas = {areas.begin(), settled.begin()};
        return !is_excluded;
    }

    /// Moves the `within` zones that can still serve the cell to the front. False if a rule has none left.
    bool keep_useful_zones(const Polygon& cell, std::span<Zone>& zones, std::span<const std::uint32_t> areas,
                           Unmet& unmet) const {
        const Place centre = centre_of(cell);
        const auto others = std::ranges::partition(zones, [&](const Zone& zone) { return !is_within(zone); });
        const std::span<const Zone> avoided(zones.begin(), others.begin());
        const bool looks_for_copies = avoided.size() * others.size() <= most_pairs;
        Unmet is_reachable;
        for (const std::uint32_t area : areas) is_reachable.set(areas_[area].group);
        const auto useless = std::ranges::partition(others, [&](const Zone& zone) {
            if (!unmet[zone.group]) return false;
            const bool is_wall = zone.area != none && areas_[zone.area].crossed_in == result_.cells;
            if (is_bare_edge(zone)) return is_wall;
            const auto excess = beyond_tangent(zone, centre, zone.inner);
            if (std::ranges::all_of(cell, [&](const Place& vertex) { return excess(vertex) > 0; }) ||
                (looks_for_copies && is_wasted(zone, cell, avoided)))
                return is_wall;
            if (std::ranges::all_of(
                    cell, [&](const Place& vertex) { return distance_from(zone, vertex) <= zone.outer; }))
                unmet.reset(zone.group);
            is_reachable.set(zone.group);
            return true;
        });
        zones = {zones.begin(), useless.begin()};
        return (unmet & ~is_reachable).none();
    }

    /// A place on the edge of an area is never taken; the cell is cut along that edge instead.
    bool is_witness(const Place& place, std::span<const Zone> zones, std::span<const std::uint32_t> areas,
                    Unmet unmet) {
        for (const Zone& zone : zones) {
            const Real away = distance_from(zone, place);
            if (zone.area != none && areas_[zone.area].crossed_in == result_.cells && away <= rounding_)
                return false;
            if (!is_within(zone) && away < zone.inner) return false;
            if (is_within(zone) && !is_bare_edge(zone) && away <= zone.outer) unmet.reset(zone.group);
        }
        for (const std::uint32_t k : areas) {
            if (!areas_[k].holds(place)) continue;
            if (groups_[areas_[k].group].kind != Group::Kind::within) return false;
            unmet.reset(areas_[k].group);
        }
        return unmet.none();
    }

    /// Along an area's edge or a zone's tangent at every other step, and otherwise across the longer side.
    [[nodiscard]] std::array<Polygon, 2> parts_of(const Polygon& cell, const Box& box, std::span<const Zone> zones,
                                                  const Unmet& unmet, int depth) const {
        const auto both_sides = [&](const auto& excess) {
            return std::array{part_where(cell, excess),
                              part_where(cell, [&](const Place& vertex) { return -excess(vertex); })};
        };
        const bool is_tiny = box.longer_side() <= 8 * rounding_;
        if (is_tiny || (depth % 2 == 1 && (zones.size() <= few_segments || depth > depth_of_small_cells))) {
            for (const Zone& zone : zones) {
                if (runs_through(zone, cell, box))
                    return both_sides([&](const Place& vertex) { return side_of(zone, vertex); });
            }
            for (const Zone& zone : zones) {
                if (is_tiny || !is_within(zone) || !unmet[zone.group] || is_bare_edge(zone)) continue;
                const auto excess = beyond_tangent(zone, centre_of(cell), (Real(zone.inner) + zone.outer) / 2);
                const auto [least, greatest] = std::ranges::minmax(cell, {}, excess);
                if (excess(least) < -rounding_ / 16 && excess(greatest) > rounding_ / 16)
                    return both_sides(excess);
            }
        }
        const auto spread = [&](int axis) {
            return std::ranges::minmax(cell, {}, [&](const Place& vertex) { return vertex[axis]; });
        };
        const int axis = spread(0).max.x - spread(0).min.x >= spread(1).max.y - spread(1).min.y ? 0 : 1;
        const Real middle = (spread(axis).min[axis] + spread(axis).max[axis]) / 2;
        // In a cell this small, the room between the two limits of each zone has decided everything.
        if (spread(axis).max[axis] - middle < rounding_ / 64) return {};
        return both_sides([&](const Place& vertex) { return vertex[axis] - middle; });
    }

    /// The lists are those of the parent. What still matters is moved to their fronts, so nothing is copied.
    void search(Polygon cell, std::span<Zone> zones, std::span<std::uint32_t> areas, Unmet unmet, int depth) {
        if (cell.empty() || result_.uncovered || control_->should_stop()) return;
        ++result_.cells;
        Box box;
        for (const Place& vertex : cell) box.include(narrowed(vertex));
        box = box.grown(rounding_ / 4);
        zones = {zones.begin(),
                 std::ranges::partition(zones, [&](const Zone& zone) { return may_reach(zone, box); }).begin()};
        trim(cell, zones, zones.size() <= few_segments ? 4 : 1);
        if (cell.empty() || !place_among_areas(cell, box, zones, areas, unmet) ||
            !keep_useful_zones(cell, zones, areas, unmet))
            return;
        if (judge_ != nullptr && judge_->settles(cell, depth)) return;
        if ((judge_ == nullptr || judge_->refutes(centre_of(cell))) &&
            is_witness(centre_of(cell), zones, areas, unmet)) {
            result_.uncovered = narrowed(centre_of(cell));
            return;
        }
        for (Polygon& part : parts_of(cell, box, zones, unmet, depth))
            search(std::move(part), zones, areas, unmet, depth + 1);
    }

    Box box_;
    double rounding_;
    const RunControl* control_;
    Judge* judge_ = nullptr;
    Features region_;
    std::vector<Group> groups_;
    std::vector<Zone> zones_;
    std::vector<Area> areas_;
    LayerCover result_;
};

}  // namespace

LayerCover find_uncovered(const Problem& problem, const Box& box, double level, double tolerance,
                          const RunControl& control, double leniency) {
    return CoverSearch(problem, box, level, tolerance, control, leniency).run();
}

LayerCover find_counterexample(const Problem& problem, Judge& judge, const RunControl& control) {
    return CoverSearch(problem, problem.region().bounds(), -infinity, 0, control, 0).run(&judge);
}

double scanned_least_distance(const Problem& problem, Point site, double extra) {
    Real least = infinity;
    for (const Layer& layer : problem.layers()) {
        const Features& features = layer.features();
        for (std::size_t k = 0; k < features.paths.size() && layer.counts_in_distance(); ++k) {
            const Features::Path& path = features.paths[k];
            const double weight = layer.weight(path.feature);
            if (weight == infinity) continue;
            Real away =
                path.kind == Features::Kind::shell && encloses(features, rings_from(features, k), widened(site))
                    ? 0
                    : infinity;
            for_each_segment_of(features, path, [&](Point from, Point to) {
                away = std::min(away, distance_to(problem.metric(), from, to, widened(site)));
            });
            least = std::min(least, weight * std::max<Real>(away + extra, 0));
        }
    }
    return static_cast<double>(least);
}

}  // namespace nimby::verification
