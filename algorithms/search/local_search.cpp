#include "nimby/algorithms/search/local_search.hpp"

namespace nimby::search {
namespace {

constexpr int most_probes = 16;
/// A face is given up when this many probes in a row each leave more than `stall_share` of it.
constexpr int most_stalls = 3;
constexpr double stall_share = 0.8;
/// With more faces left than this, the cell has to be split anyway.
constexpr int most_survivors = 2;

double height_of(const Tangent& plane, Point anchor, Point site) {
    return plane.value + dot(plane.gradient, site - anchor);
}

/// The site of a polygon where the least of some planes is greatest. For each plane it looks where that one is the
/// least, and there a vertex is best. With so few planes this is quicker than the simplex method's set-up.
Point highest_site(const ConvexCell& polygon, std::span<const Tangent> planes, Point anchor) {
    Point best = centroid(polygon);
    double highest = -infinity;
    for (const Tangent& plane : planes) {
        ConvexCell part = polygon;
        for (const Tangent& other : planes) {
            if (&other == &plane) continue;
            const Tangent excess{plane.value - other.value, plane.gradient - other.gradient};
            part = clip_by(part, [&](Point vertex) { return height_of(excess, anchor, vertex); }, std::identity());
        }
        for (const Point vertex : part) {
            if (height_of(plane, anchor, vertex) <= highest) continue;
            highest = height_of(plane, anchor, vertex);
            best = vertex;
        }
    }
    return best;
}

class FaceSearch {
public:
    const Plane& plane;
    const Plane::Cell& cell;
    Score& score;
    double& threshold;
    const SiteTaker& take;
    Face face;
    std::vector<Obstacle> setbacks{};  ///< The most binding one of each rule at each probe.

    /// What is left of the face.
    ConvexCell run() && {
        const double bound = score.enter(face);
        if (is_out_of_reach()) return {};
        Point site = centroid(face.polygon);
        for (int probes = 0, stalls = 0; probes < most_probes && stalls < most_stalls; ++probes) {
            if (bound <= threshold) return {};
            const double area_before = area(face.polygon);
            const double size_before = bounding_box(face.polygon).longer_side();
            probe(site);
            cut(site);
            if (face.polygon.empty()) break;
            const bool has_shrunk = area(face.polygon) < stall_share * area_before ||
                                    bounding_box(face.polygon).longer_side() < stall_share * size_before;
            stalls = has_shrunk ? 0 : stalls + 1;
            site = stalls == most_stalls - 1 || probes % 4 == 3 ? centroid(face.polygon) : newton_step(site);
        }
        return std::move(face.polygon);
    }

private:
    template <class Visit>
    void for_each_setback_rule(const Visit& visit) const {
        for (std::size_t k = 0; k < plane.conditions().size(); ++k) {
            const Plane::Condition& condition = plane.conditions()[k];
            if (cell.open[k] && condition.keeps_away && condition.measures) visit(condition.clearance);
        }
    }

    [[nodiscard]] bool is_out_of_reach() const {
        bool is_excluded = false;
        for_each_setback_rule([&](const Clearance& clearance) {
            is_excluded = is_excluded || clearance_within_reach(face, clearance, 0) < -plane.rounding() / 2;
        });
        return is_excluded;
    }

    void probe(Point site) {
        const double reach = farthest_distance(Metric::l2, bounding_box(face.polygon), site);
        bool keeps_setbacks = true;
        for_each_setback_rule([&](const Clearance& clearance) {
            const auto [value, obstacle] = clearance.least_at(site, reach);
            keeps_setbacks = keeps_setbacks && value >= -plane.rounding();
            if (value < infinity && obstacle.radius > 0 && std::ranges::find(setbacks, obstacle) == setbacks.end())
                setbacks.push_back(obstacle);
        });
        // A face reaches a little beyond the curved end of a zone, so a site there is drawn back onto it.
        Point drawn = site;
        for (const Obstacle& near : face.within) {
            const double away = distance(Metric::l2, near.segment, drawn);
            if (away > near.radius + plane.rounding())
                drawn = between(nearest_point(Metric::l2, near.segment, drawn), drawn, near.radius / away);
        }
        const double value = score.probe(drawn);
        const bool is_better = value > threshold || threshold == -infinity;
        if (is_better && (drawn == site ? keeps_setbacks : cell.box.contains(drawn) && plane.admits(drawn, cell)))
            threshold = take(drawn, value);
    }

    void cut(Point site) {
        const double margin = plane.rounding() / 2;
        for (const Obstacle& near : face.within) cut_far(face.polygon, near.segment, near.radius + margin, site);
        for (const Obstacle& setback : setbacks)
            cut_near(face.polygon, Metric::l2, setback.segment, setback.radius - margin);
        if (threshold > -infinity) score.cut(face.polygon, threshold);
    }

    /// A site beyond a setback's tangent keeps that setback. The rules are first tried without their allowance for
    /// rounding, so that an answer uses it only where there is no room otherwise.
    [[nodiscard]] Point newton_step(Point anchor) const {
        for (const double margin : {0.0, plane.rounding() / 2}) {
            ConvexCell inner = face.polygon;
            for (const Obstacle& near : face.within) cut_far(inner, near.segment, near.radius + margin, anchor);
            for (const Obstacle& setback : setbacks) {
                const Tangent room{setback.clearance(Metric::l2, anchor) + margin,
                                   distance_gradient(Metric::l2, setback.segment, anchor)};
                inner = clip_by(
                    inner, [&](Point vertex) { return -height_of(room, anchor, vertex); }, std::identity());
            }
            if (!inner.empty()) return highest_site(inner, score.planes(anchor), anchor);
        }
        return centroid(face.polygon);
    }
};

}  // namespace

Box search_locally(const Plane& plane, const Plane::Cell& cell, Score& score, double threshold,
                   const SiteTaker& take, const RunControl& control) {
    Box left;
    int survivors = 0;
    const bool is_complete = for_each_face(plane, cell, [&](Face face) {
        const ConvexCell rest = FaceSearch{plane, cell, score, threshold, take, std::move(face)}.run();
        left.include(bounding_box(rest));
        survivors += rest.empty() ? 0 : 1;
        return survivors <= most_survivors && !control.should_stop();
    });
    if (!is_complete) return cell.box;
    // The margin covers the rounding of the cuts, and leaves the box wide enough for an edge to cut it.
    return left.empty() ? left : left.grown(search::Plane::cut_margin * plane.rounding()).intersection(cell.box);
}

}  // namespace nimby::search
