#include "nimby/algorithms/criteria/optimum.hpp"

#include <numeric>

#include "nimby/algorithms/search/branch_and_bound.hpp"
#include "nimby/lib/geometry/box_union.hpp"
#include "nimby/lib/model/surroundings.hpp"

namespace nimby::general {
namespace {

constexpr int most_rounds = 12;
constexpr int most_creases = 3;
/// A face has shrunk if its area or its longer side is below this share of what it was.
constexpr double shrink_share = 0.5;
/// See the guarantee.
constexpr double cancelling_share = 1e-3;
/// A series may use this share of the gap.
constexpr double series_share = 0.1;
/// With this many cells waiting, about a gigabyte, the search gives up.
constexpr std::size_t most_cells = 10'000'000;

class BestSite {
public:
    struct Node : Plane::Cell {
        double bound = infinity;

        friend bool operator<(const Node& a, const Node& b) {
            return a.bound < b.bound || (a.bound == b.bound && a.depth < b.depth);
        }
    };

    BestSite(const Approximation& model, std::span<const double> weights, double gap, const RunControl& control)
        : model_(&model), gap_(gap), control_(&control) {
        for (std::size_t k = 0; k < weights.size(); ++k) {
            if (weights[k] > 0) shares_.emplace_back(k, weights[k]);
        }
    }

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
        const ConvexCell whole = cell_of(node.box);
        if (node.open.any()) {
            node.bound = std::min(node.bound, top_of(whole, ceiling_in(whole)));
            if (!can_beat(node.bound)) return false;
        }
        Left left;
        if (!model_->for_each_face(
                node, [&](const Face& face) { refine(face.polygon, face, node, most_creases, left); })) {
            try_site(node.box.centre(), node);
            return true;
        }
        if (left.box.empty()) return false;
        // The margin covers the rounding of the cuts, and leaves the box wide enough for an edge to cut it.
        node.box = left.box.grown(4 * model_->plane().rounding()).intersection(node.box);
        node.bound = std::min(node.bound, left.bound);
        return true;
    }

    std::optional<Candidate> best;
    /// A site must beat this to count.
    double threshold = -infinity;
    double evaluations = 0;
    bool is_full = false;

private:
    /// What may still beat the threshold in a cell.
    struct Left {
        Box box;
        double bound = -infinity;
    };

    [[nodiscard]] bool can_beat(double bound) const { return !best || bound > threshold; }

    static double top_of(const ConvexCell& polygon, const Ceiling& ceiling) {
        return ceiling.at(highest_site(polygon, ceiling));
    }

    [[nodiscard]] Ceiling ceiling_in(const ConvexCell& polygon, std::size_t except = SIZE_MAX) const {
        Ceiling sum{polygon[0], {Tangent()}};
        for (const auto& [k, weight] : shares_) {
            if (k != except) sum.add(model_->ceiling(k, polygon), weight);
        }
        return sum;
    }

    /// Given a bound on the other criteria, L must exceed some level, and most boxes fail that at a glance.
    bool is_screened_out(const Node& node) {
        for (const auto& [k, weight] : shares_) {
            if (model_->criterion(k).form != Criterion::Form::least) continue;
            const ConvexCell whole = cell_of(node.box);
            const double others = shares_.size() == 1 ? 0 : top_of(whole, ceiling_in(whole, k));
            if (!std::isfinite(others)) continue;
            const auto [is_at_most, site, bound] =
                model_->field(k).screen(node.box, (threshold - others) / weight);
            if (site) try_site(*site, node);
            return is_at_most;
        }
        return false;
    }

    void refine(ConvexCell polygon, const Face& face, const Node& node, int creases, Left& left) {
        double top = infinity;
        for (int round = 0; round < most_rounds; ++round) {
            const double area_before = area(polygon);
            const double size_before = bounding_box(polygon).longer_side();
            polygon = model_->outer(std::move(polygon), face, node);
            if (polygon.empty()) return;
            const Ceiling ceiling = ceiling_in(polygon);
            top = std::min(top, top_of(polygon, ceiling));
            if (!can_beat(top)) return;
            const ConvexCell inner = model_->inner(polygon, face, node);
            if (!inner.empty()) offer(highest_site(inner, ceiling), top);
            if (inner.empty()) try_site(Extent(polygon).centre, node);
            if (!can_beat(top)) return;
            if (threshold > -infinity) polygon = part_reaching(std::move(polygon), ceiling, threshold);
            if (polygon.empty()) return;
            if (!(area(polygon) < shrink_share * area_before ||
                  bounding_box(polygon).longer_side() < shrink_share * size_before))
                break;
        }
        if (const auto crease = creases > 0 ? model_->crease_in(polygon) : std::nullopt) {
            for (ConvexCell& part : crease->parts_of(polygon))
                refine(std::move(part), face, node, creases - 1, left);
            return;
        }
        left.box.include(bounding_box(polygon));
        left.bound = std::max(left.bound, top);
    }

    void try_site(Point site, const Node& node) {
        if (node.box.contains(site) && model_->admits(site, node)) offer(site);
    }

    /// Where the exact value takes long, it is worked out only if a rough one closes half the gap to the `bound`.
    void offer(Point site, double bound = -infinity) {
        site = model_->plane().bounds().clamp(site);
        if (!model_->has_data_in({site, site})) return;
        // The rough values that there are come first, and may spare the exact ones.
        VertexValues scores;
        boost::container::small_vector<std::size_t, 4> rough;
        const auto total = [&] {
            double sum = 0;
            for (std::size_t i = 0; i < scores.size(); ++i) sum += shares_[i].second * scores[i];
            return sum;
        };
        for (const auto& [k, weight] : shares_) {
            const auto guess = best ? model_->field(k).rough_at(site, Field::Care::close) : std::nullopt;
            if (guess) rough.push_back(scores.size());
            scores.push_back(guess ? model_->criterion(k).sign() * *guess : model_->score(k, site));
        }
        if (best &&
            !(total() > (rough.empty() || !std::isfinite(bound) ? best->value : (best->value + bound) / 2)))
            return;
        for (const std::size_t i : rough) scores[i] = model_->score(shares_[i].first, site);
        ++evaluations;
        if (best && !(total() > best->value)) return;
        best = {site, total()};
        double size = 0;
        double noise = 0;
        for (std::size_t i = 0; i < scores.size(); ++i) {
            size += shares_[i].second * std::abs(scores[i]);
            noise += shares_[i].second * model_->field(shares_[i].first).noise(scores[i]);
        }
        const double unit = std::max(std::abs(best->value), cancelling_share * size);
        threshold = std::isinf(best->value) ? best->value : best->value + std::max(gap_ * unit, noise);
    }

    const Approximation* model_;
    std::vector<std::pair<std::size_t, double>> shares_;
    double gap_;
    const RunControl* control_;
    std::size_t waiting_ = 0;
};

/// Minsum and maxisum in one distance are opposites, so only the difference of their weights counts.
std::vector<double> net_weights(const Problem& problem, const Goal& goal) {
    const double common = problem.gauge() == problem.service_gauge()
                              ? std::min(goal.weight_of("minsum"), goal.weight_of("maxisum"))
                              : 0;
    std::vector<double> weights;
    for (const auto& [criterion, weight] : goal.shares)
        weights.push_back(weight - (criterion.form == Criterion::Form::sum && !criterion.decays ? common : 0));
    return weights;
}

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
                  const RunControl& control, double near) {
    const double sign = goal.is_mix ? -1 : goal.shares.front().criterion.sign();
    const Problem searched =
        shortlist.count > 1 || near > 0 ? problem : without_ties(problem, goal.criteria(), control);
    Approximation model(searched, goal.criteria(), series_share * gap, control);
    const std::vector<double> weights = net_weights(problem, goal);
    Result result;
    for (std::vector<Point> earlier; earlier.size() < shortlist.count && !stopped_early(result.status);) {
        if (!earlier.empty()) model.move_to(searched.apart_from(earlier, shortlist.apart));
        const Optimum found = maximise(model, weights, gap, control.in_units_of(sign));
        add_to(result.counters, found.counters);
        if (earlier.empty() || found.status != Status::infeasible) result.status = found.status;
        if (!found.best && earlier.empty()) {
            Result none = result_without_site(found.status, sign * found.bound);
            none.counters = result.counters;
            return none;
        }
        if (!found.best) break;
        const Point site = found.best->location;
        // A series is a little off, so the value of a sum over many points is worked out afresh.
        const bool has_sums = std::ranges::count(goal.criteria(), Criterion::Form::sum, &Criterion::form) > 0;
        const double value = has_sums ? value_of(problem, goal, site) : sign * found.best->value + 0.0;
        result.alternatives.push_back({site, value, sign * std::max(found.bound, sign * value) + 0.0});
        if (earlier.empty() && near > 0 && std::isfinite(value))
            result.near_optimal = near_optimal_boxes(model, sign * value, near, control);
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
    if (used.size() < 2 || !problem.layers().empty() || !std::ranges::all_of(used, measures_alike) ||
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
                                             const RunControl& control) {
    std::vector<Criterion> rasters = problem.with_limited(criteria);
    std::erase_if(rasters, [](const Criterion& one) { return !one.raster; });
    std::vector<std::size_t> clash(problem.rules().size() + problem.limits().size());
    std::iota(clash.begin(), clash.end(), 0);
    for (std::size_t condition = clash.size(); condition-- > 0;) {
        std::vector<std::size_t> others = clash;
        std::erase(others, condition);
        const double gap = usual_site_gap(problem, {});
        const Approximation model(problem.with_only_rules(others), rasters, series_share * gap, control);
        if (maximise(model, {}, gap, control.quiet()).status == Status::infeasible) clash = std::move(others);
    }
    return clash;
}

}  // namespace nimby::general
