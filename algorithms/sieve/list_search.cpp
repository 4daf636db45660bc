#include "nimby/algorithms/sieve/list_search.hpp"

#include "nimby/algorithms/planar/euclidean_cell.hpp"
#include "nimby/algorithms/planar/rectilinear_cell.hpp"
#include "nimby/algorithms/sieve/dominance.hpp"
#include "nimby/lib/support/invariant.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby::sieve {
namespace {

/// The closed forms take cubic time, so they start from few points and take in few more.
constexpr std::size_t few_points = 22;
constexpr std::size_t most_added = 12;
/// In this many halvings an ordinary list shrinks to a quarter or less. One that keeps this share has stalled.
constexpr std::size_t levels_between_checks = 4;
constexpr double stalled_share = 0.4;
constexpr std::size_t long_list = 4096;
/// Dominated points are looked for if the nearest are this many times as far away as the box is wide.
constexpr double remoteness = 4;
/// A list is copied only if that drops at least one point in so many.
constexpr std::size_t points_per_dropped = 8;

}  // namespace

ListSearch::ListSearch(Metric metric, const PointIndex& index, SearchState& state)
    : is_turned_(metric == Metric::linf),
      metric_(is_turned_ ? Metric::l1 : metric),
      index_(&index),
      state_(&state),
      lists_(1) {}

bool ListSearch::finish(const Patch& patch, double bound, std::size_t most) {
    square_ = patch.box();
    PointList& points = lists_.front();
    points.resize(0);
    if (!index_->gather_undominated(square_, bound + state_->tie_margin, state_->slack(bound), most, points))
        return false;
    bound = std::min(bound,
                     kernels::corner_bound(is_turned_ ? Metric::linf : metric_, points.columns(), square_).value);
    if (!is_turned_) {
        search(patch, points, bound, 0, long_list);
        return true;
    }
    points.turn();
    std::vector<ConvexCell> pieces;
    patch.for_each_piece([&](const ConvexCell& piece) { pieces.push_back(turned(piece)); });
    search(Patch(std::move(pieces)), points, bound, 0, long_list);
    return true;
}

void ListSearch::search(const Patch& patch, const PointList& inherited, double bound, std::size_t depth,
                        std::size_t earlier_size) {
    if (bound <= state_->threshold() || state_->control->should_stop()) return;
    const Box& box = patch.box();
    if (lists_.size() < depth + 2) lists_.emplace_back();
    const PointList* points = &inherited;
    if (depth > 0) {
        const double reach = bound + state_->tie_margin + state_->rounding;
        const auto near = select_near(metric_, inherited, box, reach, scratch_);
        const bool is_remote = near.size() > few_points && depth % 2 == 0 &&
                               bound > inherited.weight[near[0]] * remoteness * box.longer_side();
        if (is_remote ||
            (!near.empty() && near.size() < inherited.size() - inherited.size() / points_per_dropped)) {
            lists_[depth].resize(0);
            lists_[depth].append(inherited, near);
            if (is_remote) Dominance(metric_, box, state_->slack(bound)).thin(lists_[depth]);
            points = &lists_[depth];
        }
    }
    const bool is_check = depth % levels_between_checks == 0;
    if (solve_by_subset(
            patch, *points,
            is_check && static_cast<double>(points->size()) > stalled_share * static_cast<double>(earlier_size)))
        return;

    const double at_site = try_site(patch.site(), *points).value;
    const int axis = box.longer_axis();
    if (box.longer_side() <= tolerances::stored_site * box.resolution() || bound - at_site <= state_->rounding) {
        note_near_tie(patch, *points, bound);
        return;
    }
    const auto halves = box.split(axis, box.centre()[axis]);
    const auto bound_of = [&](const Box& half) {
        return std::min(bound, kernels::corner_bound(metric_, points->columns(), half).value);
    };
    const std::array bounds{bound_of(halves[0]), bound_of(halves[1])};
    state_->boxes += 2;
    const std::size_t first = bounds[1] > bounds[0] ? 1 : 0;
    for (const std::size_t side : {first, 1 - first}) {
        if (bounds[side] <= state_->threshold()) continue;
        if (const auto part = patch.part(halves[side])) {
            search(*part, *points, bounds[side], depth + 1, is_check ? points->size() : earlier_size);
        }
    }
}

/// The optimum for some of the points bounds the optimum for all, and is it if no other point is nearer there.
/// The subset starts as the points whose balls at the incumbent's level reach the box, if those are few. Points on
/// one circle or along a plateau never become few; a stalled list starts from a single point instead.
bool ListSearch::solve_by_subset(const Patch& patch, const PointList& points, bool is_stalled) {
    const auto near = select_near(metric_, points, patch.box(), std::max(state_->threshold(), 0.0), scratch_);
    if (near.size() > few_points && !is_stalled) return false;
    subset_.clear();
    if (near.size() <= few_points) {
        for (const std::uint32_t i : near) subset_.push_back(points[i]);
    }
    if (subset_.empty()) subset_.push_back(points[try_site(patch.site(), points).index]);
    ++state_->leaves;
    for (std::size_t added = 0; added <= most_added; ++added) {
        const auto found = best_for_subset(patch);
        if (!found) return true;
        const kernels::Least nearest = try_site(found->location, points);
        if (nearest.value * (1 + value_rounding) + state_->rounding >= found->value) {
            note_near_tie(patch, points, found->value);
            return true;
        }
        subset_.push_back(points[nearest.index]);
    }
    return false;
}

std::optional<Candidate> ListSearch::best_for_subset(const Patch& patch) const {
    std::optional<Candidate> best;
    patch.for_each_piece([&](const ConvexCell& piece) {
        const double floor = best ? best->value : state_->threshold();
        const auto covers = [&, bounds = bounding_box(piece)](const WeightedPoint& point) {
            return point.weight * farthest_distance(metric_, bounds, point.location) <= floor;
        };
        if (!patch.fills_box() && std::ranges::any_of(subset_, covers)) return;
        const auto found = metric_ == Metric::l2 ? euclidean_optimum(piece, subset_, floor)
                                                 : rectilinear_optimum<double>(piece, subset_, floor);
        if (found) best = found;
    });
    return best;
}

kernels::Least ListSearch::try_site(Point site, const PointList& points) {
    NIMBY_ASSERT(points.size() > 0);
    const kernels::Least nearest = kernels::corner_bound(metric_, points.columns(), {site, site});
    state_->best.offer(is_turned_ ? square_.clamp(turned_back(site)) : site, nearest.value);
    return nearest;
}

void ListSearch::note_near_tie(const Patch& patch, const PointList& points, double value) {
    if (state_->tie_margin > 0) state_->near_ties.push_back({square_, patch.box(), value, points.id});
}

}  // namespace nimby::sieve
