#include "nimby/algorithms/search/land.hpp"

#include <bit>
#include <numeric>

#include "nimby/algorithms/search/branch_and_bound.hpp"
#include "nimby/algorithms/search/carving.hpp"
#include "nimby/lib/model/siting.hpp"
#include "nimby/lib/model/spaces.hpp"
#include "nimby/lib/stored/result_json.hpp"

namespace nimby {
namespace {

using namespace search;

/// The sides of a polygon that stands for a circle grow with 1/√tolerance, and here are some tens of thousands.
constexpr double finest_tolerance = 1e-8;

constexpr int first_sides = 16;
/// With this many sides a zone is too wide by 1 / cos(π/64) - 1, which is 0.121% of its distance.
constexpr int outline_sides = 64;
constexpr int most_sides = 1 << 16;
/// Vertices of an outline that are this share of the region's size from straight are rounding error.
constexpr double flatness_share = 1e-11;

/// Land of no width, as between a setback and an equal `within`, has no relative error to bring down. While the
/// lower bound is 0, the tolerance refers to this share of the region.
constexpr double negligible_share = 1e-3;

/// A cell is carved once so few segments of each rule are near it.
constexpr double few_segments = 24;
/// Splitting does not part copies of a segment, nor thin a cluster seen from afar. So in cells that are smaller
/// than a rule's distance or than the spacing of the segments, each split raises that number by this factor.
constexpr double patience = 1.2;

/// Depth first, so that few cells wait.
class LandCollector {
public:
    struct Node : Plane::Cell {
        double most_segments = few_segments;

        friend bool operator<(const Node& a, const Node& b) { return a.depth < b.depth; }
    };

    LandCollector(const Plane& plane, Rounding rounding, OutlineBuilder* outline)
        : carver_(plane, rounding), outline_(outline) {
        std::size_t runs = 1;
        for (const Plane::Condition& condition : plane.conditions()) {
            runs += condition.clearance.tree().runs().size();
            small_side_ = std::max(small_side_, condition.clearance.greatest_radius());
        }
        small_side_ =
            std::max(small_side_, plane.bounds().longer_side() / 8 / std::sqrt(static_cast<double>(runs)));
    }

    bool rate(Node& node) const {
        if (node.box.longer_side() < small_side_) node.most_segments *= patience;
        return true;
    }

    static bool wants(const Node& /*node*/) { return true; }
    static bool is_urgent(const Node& /*node*/) { return true; }

    bool visit(Node& node) {
        const auto pieces = carver_.carve(node, static_cast<std::size_t>(node.most_segments));
        if (!pieces) return true;
        for (const Piece& piece : *pieces) {
            for (std::size_t k = 2; k < piece.size(); ++k)
                area.add(cross(piece[k - 1].place - piece[0].place, piece[k].place - piece[0].place) / 2);
        }
        perimeter += 4 * node.box.longer_side() * static_cast<double>(pieces->size() + 1);
        if (outline_ != nullptr) outline_->add(*pieces);
        return false;
    }

    CompensatedSum area;
    /// At least the length of all cuts, each of which may be off by rounding.
    double perimeter = 0;

private:
    Carver carver_;
    OutlineBuilder* outline_;
    double small_side_ = 0;
};

struct Measure {
    double area = 0;
    double rounding = 0;
};

/// Throws Stopped if the run is stopped.
Measure measure(const Plane& plane, Rounding rounding, const RunControl& control, Counters& counters,
                Features* polygons = nullptr) {
    OutlineBuilder outline;
    LandCollector collector(plane, rounding, polygons != nullptr ? &outline : nullptr);
    BranchAndBound search(plane, collector);
    search.add({plane.root()});
    search.run(control);
    if (control.stopped()) throw Stopped();
    counters["nodes"] += search.visited();
    if (polygons != nullptr)
        *polygons = std::move(outline).polygons(
            std::max(flatness_share * plane.bounds().longer_side(), search::Plane::cut_margin * plane.rounding()));
    return {collector.area.value(), collector.perimeter * plane.rounding()};
}

/// Narrows `land`'s bounds until they differ by at most `tolerance` times the greater of the land and `scale`.
void survey(Land& land, const Problem& problem, double tolerance, double scale, bool wants_polygons,
            const RunControl& control) {
    const Plane plane(problem);
    const bool is_round = std::ranges::any_of(problem.clearances(),
                                              [](const Clearance& rule) { return rule.greatest_radius() > 0; });
    for (int sides = first_sides;;) {
        // The coarse run is only a measurement, unless it is exact.
        const bool traces = wants_polygons && (sides > first_sides || !is_round);
        const Measure inner =
            measure(plane, {sides, true}, control, land.counters, traces ? &land.polygons : nullptr);
        const Measure outer = is_round ? measure(plane, {sides, false}, control, land.counters) : inner;
        const double gap = std::max(outer.area - inner.area, 0.0);
        const double rounding = inner.rounding + outer.rounding;
        land.bounds = {std::max(inner.area - inner.rounding, 0.0),
                       outer.area == 0 ? 0 : inner.area + gap + outer.rounding};
        // A polygon around a circle is half as far from it, on average, as one inside it.
        land.area = inner.area + gap / 3;
        land.counters["sides"] = sides;
        land.status = gap <= rounding ? Status::optimal : Status::within_tolerance;
        if (outer.area == 0) land.status = Status::infeasible;
        const double size = land.bounds.low > 0 ? land.bounds.low : negligible_share * problem.region().area();
        const double allowed = std::max(tolerance * std::max(size, scale) - rounding, rounding);
        if (outer.area == 0 || (gap <= allowed && traces == wants_polygons)) return;
        if (sides == most_sides) {
            land.status = Status::numerical_trouble;
            return;
        }
        const double factor = std::clamp(1.03 * std::sqrt(gap / allowed), 1.1, 32.0);
        sides = std::min(
            std::max(4 * static_cast<int>(std::ceil(factor * sides / 4)), wants_polygons ? outline_sides / 2 : 0),
            most_sides);
    }
}

Interval difference(const Interval& whole, const Interval& part) {
    return {std::max(whole.low - part.high, 0.0), std::max(whole.high - part.low, 0.0)};
}

std::vector<Land::Effect> effects_of(const Problem& problem, const Land& land, double tolerance,
                                     const RunControl& control) {
    std::vector<std::size_t> all(problem.rules().size());
    std::iota(all.begin(), all.end(), 0);
    const double region = problem.region().area();
    std::map<std::vector<std::size_t>, Interval> known{{all, land.bounds}, {{}, {region, region}}};
    const auto left_by = [&](const std::vector<std::size_t>& rules) {
        if (!known.contains(rules)) {
            Land part;
            survey(part, problem.with_only_rules(rules), tolerance, region, false, control);
            known[rules] = part.bounds;
        }
        return known[rules];
    };
    std::vector<Land::Effect> effects;
    for (const std::size_t rule : all) {
        std::vector<std::size_t> others = all;
        std::erase(others, rule);
        effects.push_back(
            {difference({region, region}, left_by({rule})), difference(left_by(others), land.bounds)});
    }
    return effects;
}

double area_before_forbidding(const Region& region) {
    RegionDescription whole = region.description();
    if (whole.forbidden.polygons.empty()) return region.area();
    whole.forbidden = {};
    return Region(std::move(whole)).area();
}

Json bounds_json(const Interval& interval) {
    return Point{interval.low, interval.high};
}

}  // namespace

Land find_land(const Problem& problem, const LandRequest& request) {
    if (!(request.tolerance >= finest_tolerance && request.tolerance <= 1))
        refuse("the tolerance must be from 1e-8 to 1");
    require_plane(problem, "land");
    require_one_free_site(problem, "land");
    if (problem.has(Trait::limits))
        refuse("land {}; for a distance to keep, give a setback", objection_to(Trait::limits));
    if (!(problem.region().area() > 0)) refuse("the region has no area, being only lines or points");
    const RunControl control(request.run);
    Land land{.area = NAN, .bounds = {0, problem.region().area()}, .region_area = problem.region().area()};
    try {
        stoppably(control, [&] {
            land.region_area = area_before_forbidding(problem.region());
            survey(land, problem, request.tolerance, 0, request.wants_polygons, control);
            if (request.wants_effects) land.effects = effects_of(problem, land, request.tolerance, control);
        });
    } catch (const Stopped&) {
        land.status = control.status_or(Status::interrupted);
    }
    land.seconds = control.seconds();
    return land;
}

Json to_json(const Land& land, const Problem& problem, double read_seconds) {
    Json::Array rules;
    for (std::size_t k = 0; k < problem.rules().size(); ++k) {
        Json& rule = rules.emplace_back(to_json(problem.rules()[k], problem));
        if (k >= land.effects.size()) continue;
        for (const auto& [key, bounds] :
             {std::pair("takes", land.effects[k].alone), std::pair("takes_only", land.effects[k].only)}) {
            rule.set(key, (bounds.low + bounds.high) / 2);
            rule.set(std::string(key) + "_bounds", bounds_json(bounds));
        }
    }
    return Json::object({{"format", result_format},
                         {"status", name_of(land.status)},
                         {"area", land.area},
                         {"area_bounds", bounds_json(land.bounds)},
                         {"share", land.area / land.region_area},
                         {"region_area", land.region_area},
                         {"rules", std::move(rules)},
                         {"instance", summary_json(problem)},
                         {"seconds", Json::object({{"read", read_seconds}, {"solve", land.seconds}})},
                         {"counters", Json::object_of(land.counters)}});
}

Instance in_outline(const Problem& problem, const RunControl& control) {
    if (problem.is_classic()) return problem.instance();
    if (!problem.has_only_buffers()) throw std::logic_error("only buffers may be replaced by an outline");
    return stoppably(control, [&] {
        // Lines and points have no outline to trace.
        const auto is_thin = [](const ConvexCell& piece) { return piece.size() < 3; };
        if (std::ranges::any_of(problem.region().pieces(), is_thin) && problem.has_format_1())
            return problem.as_format_1();
        Counters counters;
        Features polygons;
        measure(Plane(problem), {outline_sides, true}, control, counters, &polygons);
        if (polygons.count == 0) refuse("{}", all_forbidden_message(problem));
        return problem.instance().with_region(Region(RegionDescription::of(polygons.shape())));
    });
}

Problem outlined(const Problem& problem, const RunControl& control) {
    return problem.has_only_buffers() ? Problem(in_outline(problem, control)).with_measures(problem.measures())
                                      : problem;
}

}  // namespace nimby
