#pragma once

#include <deque>

#include "nimby/algorithms/convex/separable_cost.hpp"
#include "nimby/algorithms/frontier/envelope.hpp"
#include "nimby/algorithms/planar/facets.hpp"
#include "nimby/algorithms/sieve/point_list.hpp"
#include "nimby/lib/geometry/patch.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby {

/// Finds the part of the rectilinear frontier that lies in one small patch. It works in the rectilinear frame,
/// which for `linf` is turned.
///
/// A patch is cut along the coordinates of the points that can be nearest in it, until L is the least of a few
/// linear functions. Each cell in which L is linear is then cut along the knots of W, until W is linear too, and
/// there the efficient sites lie on the cell's edges. At every step a linear function above L and a tangent plane
/// below W map the cell to a polygon of outcomes, and the cell is dropped if known sites dominate all of that.
class Tracer {
public:
    Tracer(const Instance& instance, const SeparableCost<double>& cost, const RunControl& control)
        : exact(instance), known(instance), cost_(&cost), control_(&control) {}

    void add(const RatedSite& site) {
        exact.insert(site);
        known.insert(site);
    }

    /// Whether nothing that is no better than `ideal` could add to the frontier.
    [[nodiscard]] bool rules_out(const Outcome& ideal) const {
        return known.dominates(ideal) || exact.weakly_dominates({ideal}, {ideal});
    }

    /// The slack of sieve::Dominance where L is at most `bound`.
    [[nodiscard]] double slack(double bound) const {
        return known.level_tolerance(bound) / Envelope::clear_margin;
    }

    /// `inherited` holds all points that can be nearest in the patch, and L there is at most `bound`.
    void search(const Patch& patch, const sieve::PointList& inherited, double bound, std::size_t depth = 0);

    /// Traces the waiting cells to the end. Each round halves them all, so that each is judged by the chords of
    /// all.
    void finish();

    [[nodiscard]] std::size_t waiting() const { return waiting_.size(); }

    Envelope exact;
    /// It also holds chords of W, which are nowhere below it. They prune cells long before they are traced.
    Envelope known;
    double boxes = 0;
    double cells = 0;

private:
    using KnotRanges = std::array<KnotRange, 2>;

    /// A cell that a knot of W crosses, to be cut there.
    struct Waiting {
        Facet<double> facet;
        ConvexCell cell;
        KnotRanges crossing;
        Outcome ideal;
        int axis;
        double knot;
    };

    [[nodiscard]] bool rules_out_relaxed(const Patch& patch, const WeightedPoint& point);
    void trace_linear_patch(const Patch& patch, const sieve::PointList& points);
    void trace(const Facet<double>& facet, ConvexCell cell, KnotRanges crossing = {});
    void trace_along_path(const Facet<double>& facet, const ConvexCell& cell, const KnotRanges& crossing);
    void trace_path(const Facet<double>& facet, const ConvexCell& cell, std::span<const RatedSite> path);
    [[nodiscard]] bool is_covered(const Patch& patch, const sieve::PointList& points, double cost);
    [[nodiscard]] bool may_matter(const RatedSite& from, const RatedSite& to) const {
        return !known.dominates(from, to) && !exact.weakly_dominates(from, to);
    }

    std::vector<Waiting> waiting_;
    // These keep their memory from cell to cell. There is one list for each depth.
    std::deque<sieve::PointList> lists_;
    std::vector<Facet<double>> facets_;
    std::vector<RatedSite> relaxed_;
    std::vector<WeightedPoint> balls_;
    const SeparableCost<double>* cost_;
    const RunControl* control_;
    std::vector<std::uint32_t> scratch_;
};

}  // namespace nimby
