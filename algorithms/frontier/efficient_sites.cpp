#include "nimby/algorithms/frontier/efficient_sites.hpp"

#include "nimby/algorithms/convex/service_cost.hpp"
#include "nimby/algorithms/criteria/optimum.hpp"
#include "nimby/algorithms/frontier/envelope.hpp"
#include "nimby/algorithms/search/best_sites.hpp"
#include "nimby/algorithms/search/branch_and_bound.hpp"
#include "nimby/algorithms/search/local_search.hpp"
#include "nimby/lib/model/surroundings.hpp"

namespace nimby {
namespace {

using namespace search;

class EfficientSet {
public:
    struct Node : Plane::Cell {
        double least_cost = 0;
        /// A tangent plane of W. Evaluating a Euclidean W takes O(N), so a cell keeps its parent's while it can.
        Point anchor;
        Tangent tangent;

        friend bool operator<(const Node& a, const Node& b) { return a.least_cost > b.least_cost; }
        [[nodiscard]] double plane_at(Point site) const {
            return tangent.value + dot(tangent.gradient, site - anchor);
        }
    };

    EfficientSet(const Problem& problem, const Plane& plane, const Outcome& ideal, double gap,
                 const RunControl& control)
        : cost(problem.instance()),
          sites(problem.instance()),
          plane_(&plane),
          score_(distance_score(problem)),
          ideal_(ideal),
          gap_(gap),
          control_(&control) {}

    bool rate(Node& node) const {
        const auto corners = node.box.corners();
        const Point cheapest = std::ranges::min(corners, {}, [&](Point corner) { return node.plane_at(corner); });
        node.least_cost = std::max(node.least_cost,
                                   cost.is_separable() ? cost.least_in(Patch(node.box)) : node.plane_at(cheapest));
        return true;
    }

    [[nodiscard]] bool wants(const Node& node) const {
        control_->report(sites.level_at(node.least_cost), ideal_.least);
        return level_to_beat(node.least_cost, 1) < ideal_.least;
    }

    static bool is_urgent(const Node& /*node*/) { return false; }

    bool visit(Node& node) {
        const double threshold = level_to_beat(node.least_cost, 1);
        const Score::Estimate estimate = score_->estimate(node.box, threshold);
        if (estimate.bound <= threshold) return false;
        if (estimate.at_centre > threshold && plane_->admits(node.box.centre(), node))
            offer(node, node.box.centre(), estimate.at_centre);
        if (!score_->is_simple_in(node, estimate.bound)) return true;
        // Only the cell's farthest site is worth an evaluation of W.
        Incumbent farthest;
        const auto take = [&](Point site, double least) {
            farthest.offer(site, least);
            return threshold;
        };
        const Box left = search_locally(*plane_, node, *score_, threshold, take, *control_);
        if (farthest.value > -infinity) offer(node, farthest.location, farthest.value);
        node.box = left;
        return !left.empty();
    }

    ServiceCost cost;
    Envelope sites;
    double evaluations = 0;

private:
    /// An outcome with at most this L and at least that W is within `share` of the gap of a known site.
    [[nodiscard]] double level_to_beat(double least_cost, double share) const {
        return sites.level_at(std::max(least_cost * (1 + share * gap_), ideal_.total)) +
               share * gap_ * ideal_.least;
    }

    /// A site is kept if it gains half the gap, so that its cell is dropped once it is small enough.
    void offer(Node& node, Point site, double least) {
        if (least <= level_to_beat(std::max(node.least_cost, node.plane_at(site)), 0.5)) return;
        ++evaluations;
        node.anchor = site;
        node.tangent = cost.is_separable() ? Tangent{} : cost.tangent_at(site);
        sites.insert(
            {{least, cost.is_separable() ? cost(site) : node.tangent.value}, plane_->bounds().clamp(site)});
    }

    const Plane* plane_;
    std::unique_ptr<Score> score_;
    Outcome ideal_;
    double gap_;
    const RunControl* control_;
};

}  // namespace

Frontier efficient_sites(const Problem& problem, double gap, const RunControl& control,
                         const std::vector<Box>& boxes) {
    require_served_points(problem, "the trade-off with the cost of service");
    const Problem layered = problem.with_points_as_layer();
    std::vector<Start> starts;
    for (const Box& box : boxes) starts.push_back({box});
    const Result farthest = best_sites(layered, {.starts = starts}, control.quiet());
    if (!farthest.has_site()) return {.status = farthest.status, .gap = infinity, .bound = {farthest.bound, 0}};
    const std::vector cost{criterion_of(Objective::minsum)};
    const double cost_gap = general::usual_site_gap(problem, cost);
    const general::Optimum least = general::maximise({problem, cost, cost_gap / 10, control}, std::array{1.0},
                                                     cost_gap, control.quiet(), boxes);
    const Point site = least.best ? least.best->location : farthest.location;
    const Result cheapest{
        .location = site, .value = total_distance(problem.instance(), site), .bound = std::max(-least.bound, 0.0)};

    // Inside an avoided area L is 0, and there no site is better than the cheapest.
    Plane plane(layered);
    plane.exclude_avoided_areas(layered);
    EfficientSet collector(layered, plane, {farthest.value, cheapest.value}, gap, control);
    collector.sites.insert({{farthest.value, collector.cost(farthest.location)}, farthest.location});
    collector.sites.insert({{least_distance(layered, cheapest.location), cheapest.value}, cheapest.location});
    BranchAndBound search(plane, collector);
    for (const Box& box : boxes.empty() ? std::vector{plane.bounds()} : boxes) {
        if (const Plane::Cell cell = plane.cell_in(box); !cell.box.empty())
            search.add({cell, cheapest.bound, {}, {}});
    }
    search.run(control);
    return {.status = control.status_or(Status::within_tolerance),
            .segments = collector.sites.segments(),
            .gap = control.stopped() ? infinity : gap,
            .bound = {farthest.bound, cheapest.bound},
            .counters = {{"nodes", search.visited()}, {"evaluations", collector.evaluations}}};
}

}  // namespace nimby
