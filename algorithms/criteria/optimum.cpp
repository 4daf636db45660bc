#include "nimby/algorithms/criteria/optimum.hpp"

#include <numeric>

#include "nimby/algorithms/criteria/site_refiner.hpp"
#include "nimby/algorithms/search/branch_and_bound.hpp"
#include "nimby/lib/geometry/box_union.hpp"
#include "nimby/lib/model/surroundings.hpp"

namespace nimby::general {
namespace {

/// With this many cells waiting, about a gigabyte, the search gives up.
constexpr std::size_t most_cells = 10'000'000;

class BestSite : public SiteRefiner {
public:
    struct Node : Plane::Cell {
        double bound = infinity;

        friend bool operator<(const Node& a, const Node& b) {
            return a.bound < b.bound || (a.bound == b.bound && a.depth < b.depth);
        }
    };

    BestSite(const Approximation& model, std::span<const double> weights, double gap, const RunControl& control)
        : SiteRefiner(model, weights, gap), model_(&model), control_(&control) {}

    bool rate(const Node& node) {
        waiting_ += can_beat(node.bound) ? 1 : 0;
        return can_beat(node.bound);
    }

    bool wants(const Node& node) {
        if (node.depth % 8 == 0) control_->report(best ? best->value : infinity, node.bound);
        is_full = waiting_-- > most_cells;
        return can_beat(node.bound) && !is_full;
    }

    static bool is_urgent(const Node& /*node*/) { return false; }

    bool visit(Node& node) {
        if (model_->excludes(node.box) || is_screened_out(node)) return false;
        if (node.open.any()) {
            node.bound = std::min(node.bound, bound_in(cell_of(node.box)));
            if (!can_beat(node.bound)) return false;
        }
        Left left;
        if (!model_->for_each_face(node, [&](const Face& face) { refine(face.polygon, face, node, left); })) {
            try_site(node.box.centre(), node);
            return true;
        }
        if (left.box.empty()) return false;
        // The margin covers the rounding of the cuts, and leaves the box wide enough for an edge to cut it.
        node.box = left.box.grown(search::Plane::cut_margin * model_->plane().rounding()).intersection(node.box);
        node.bound = std::min(node.bound, left.bound);
        return true;
    }

    bool is_full = false;

private:
    const Approximation* model_;
    const RunControl* control_;
    std::size_t waiting_ = 0;
};

std::vector<Box> near_optimal_boxes(const Approximation& model, double score, double share,
                                    const RunControl& control) {
    const double sign = model.criterion(0).sign();
    std::vector<Box> kept;
    for (std::vector cells{model.plane().root()}; !cells.empty();) {
        Plane::Cell cell = cells.back();
        cells.pop_back();
        if (!model.plane().narrow(cell)) continue;
        const ConvexCell whole = cell_of(cell.box);
        const Ceiling ceiling = model.ceiling(0, whole);
        if (part_reaching(whole, ceiling, score - share * std::abs(score)).empty()) continue;
        const double worst = score - 2 * share * std::abs(score);
        const auto is_good_enough = [&] {
            if (part_reaching(whole, ceiling, worst) != whole) return false;
            // The bound from the other side may take a pass over all points, which a poor centre makes pointless.
            if (const auto rough = model.field(0).rough_at(cell.box.centre(), Field::Care::close);
                rough && sign * *rough < worst)
                return false;
            const Ceiling below = model.field(0).ceiling(whole, -sign);
            return -below.at(highest_site(whole, below)) >= worst;
        };
        const auto halves = model.plane().split(cell);
        if (halves.empty() || control.should_stop() || is_good_enough()) {
            kept.push_back(cell.box);
        } else {
            cells.insert(cells.end(), halves.begin(), halves.end());
        }
    }
    return merged(std::move(kept));
}

}  // namespace

Optimum maximise(const Approximation& model, std::span<const double> weights, double gap,
                 const RunControl& control, const std::vector<Box>& boxes) {
    BestSite collector(model, weights, gap, control);
    search::BranchAndBound search(model.plane(), collector);
    for (const Box& box : boxes.empty() ? std::vector{model.plane().bounds()} : boxes) {
        if (const Plane::Cell cell = model.plane().cell_in(box); !cell.box.empty()) search.add({cell});
    }
    search.run(control);
    const Status finished = collector.best ? Status::within_tolerance : Status::infeasible;
    const Status status = control.status_or(collector.is_full ? Status::memory_limit : finished);
    const double open = stopped_early(status) && search.first() != nullptr ? search.first()->bound : -infinity;
    return {status,
            collector.best,
            std::max(open, collector.threshold),
            {{"nodes", search.visited()}, {"evaluations", collector.evaluations}}};
}

Result best_sites(const Problem& problem, const Goal& goal, double gap, const Shortlist& shortlist,
                  const RunControl& control, double near, const FieldMaker& make_field) {
    const Problem searched =
        shortlist.count > 1 || near > 0 ? problem : without_ties(problem, goal.criteria(), control);
    Approximation model(searched, goal.criteria(), site_series_share * gap, control, make_field);
    const std::vector<double> weights = net_weights(problem, goal);
    const double sign = goal.score_sign();
    std::vector<Box> near_optimal;
    Result result = shortlist_from(goal, shortlist, control, [&](std::span<const Point> earlier) {
        if (!earlier.empty()) model.move_to(searched.apart_from(earlier, shortlist.apart));
        Optimum found = maximise(model, weights, gap, control.in_units_of(sign));
        // A series is a little off, so the value of a sum over many points is worked out afresh.
        if (found.best && std::ranges::count(goal.criteria(), Criterion::Form::sum, &Criterion::form) > 0)
            found.best->value = sign * value_of(problem, goal, found.best->location);
        if (found.best && earlier.empty() && near > 0 && std::isfinite(found.best->value))
            near_optimal = near_optimal_boxes(model, found.best->value, near, control);
        return found;
    });
    result.near_optimal = std::move(near_optimal);
    return result;
}

Result shortlist_from(const Goal& goal, const Shortlist& shortlist, const RunControl& control,
                      const std::function<Optimum(std::span<const Point>)>& best_apart_from) {
    const double sign = goal.score_sign();
    Result result;
    for (std::vector<Point> earlier; earlier.size() < shortlist.count && !stopped_early(result.status);) {
        const Optimum found = best_apart_from(earlier);
        add_to(result.counters, found.counters);
        if (earlier.empty() || found.status != Status::infeasible) result.status = found.status;
        if (!found.best && earlier.empty()) {
            Result none = result_without_site(found.status, sign * found.bound);
            none.counters = result.counters;
            return none;
        }
        if (!found.best) break;
        const auto [site, score] = *found.best;
        result.alternatives.push_back({site, sign * score + 0.0, sign * std::max(found.bound, score) + 0.0});
        earlier.push_back(site);
    }
    const auto& [site, value, bound] = result.alternatives.front();
    std::tie(result.location, result.value, result.bound) = std::tuple(site, value, bound);
    result.status = control.status_or(result.status);
    if (result.status == Status::within_tolerance && shortlist.count == 1 && bound == value)
        result.status = Status::optimal;
    return result;
}

Problem without_ties(const Problem& problem, const std::vector<Criterion>& criteria, const RunControl& control) {
    constexpr double gap = 1e-13;
    const std::vector<Criterion> used = problem.with_limited(criteria);
    const Instance& instance = problem.instance();
    const auto is_plain_sum = [](const Criterion& one) { return one.form == Criterion::Form::sum && !one.decays; };
    const auto measures_alike = [&](const Criterion& one) {
        return !one.raster && problem.gauge_of(one) == problem.gauge_of(used[0]);
    };
    if (used.size() < 2 || !problem.layers().empty() || problem.globe() != nullptr ||
        !std::ranges::all_of(used, measures_alike) ||
        (instance.point_bounds().longer_side() > 0 && !std::ranges::all_of(used, is_plain_sum)))
        return problem;
    // The number is the sum of the distances, or for one town the distance itself.
    const Instance towns =
        instance.point_bounds().longer_side() > 0
            ? instance
            : Instance::of(std::array{DemandPoint{instance.location(0)}}, instance.metric(), instance.region());
    const Gauge gauge = problem.gauge_of(used[0]);
    const Problem plain = Problem(towns).with_measures({.gauge = gauge, .service = gauge});
    Approximation model(plain, {criterion_of(Objective::minsum), criterion_of(Objective::maxisum)}, gap, control);
    std::vector<ConvexCell> segments;
    for (const ConvexCell& piece : problem.region().pieces()) {
        model.move_to(plain.with_region(Region::from_pieces({piece})));
        const auto nearest = maximise(model, std::array{1.0}, gap, control.quiet()).best;
        if (!nearest || control.stopped()) return problem;
        const Point farthest = std::ranges::max(piece, {}, [&](Point vertex) { return model.score(1, vertex); });
        segments.push_back(nearest->location == farthest ? ConvexCell{farthest}
                                                         : ConvexCell{nearest->location, farthest});
    }
    return problem.with_region(Region::from_pieces(std::move(segments)));
}

/// Each condition in turn is left out for good if the others still leave no site.
std::vector<std::size_t> clashing_conditions(const Problem& problem, const std::vector<Criterion>& criteria,
                                             const RunControl& control, const InfeasibilityTest& is_infeasible) {
    std::vector<Criterion> rasters = problem.with_limited(criteria);
    std::erase_if(rasters, [](const Criterion& one) { return !one.raster; });
    std::vector<std::size_t> clash(problem.rules().size() + problem.limits().size());
    std::iota(clash.begin(), clash.end(), 0);
    for (std::size_t condition = clash.size(); condition-- > 0;) {
        std::vector<std::size_t> others = clash;
        std::erase(others, condition);
        if (is_infeasible(problem.with_only_rules(others), rasters, control.quiet())) clash = std::move(others);
    }
    return clash;
}

bool has_no_site(const Problem& problem, const std::vector<Criterion>& rasters, const RunControl& control) {
    const double gap = usual_site_gap(problem, {});
    const Approximation model(problem, rasters, site_series_share * gap, control);
    return maximise(model, {}, gap, control).status == Status::infeasible;
}

}  // namespace nimby::general
