#include "nimby/algorithms/sieve/point_index.hpp"

#include <mutex>
#include <optional>

#include "nimby/algorithms/planar/balls.hpp"
#include "nimby/algorithms/sieve/dominance.hpp"
#include "nimby/lib/support/invariant.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby::sieve {
namespace {

/// A cell with more points than this is dense.
constexpr std::size_t longest_chain = 24;
/// Up to this size a vectorised scan beats building an index.
constexpr std::size_t longest_scan = 4096;
/// Repeated points never spread over cells, however deep the indices nest.
constexpr int deepest_index = 4;
/// Within a reach of fewer cells than this, too few points are dominated to pay for the tests.
constexpr double least_reach_for_dominance = 6;
/// A representative that dominates a square is looked for this many squares towards the box.
constexpr double steps_to_dominator = 3;
/// So many points of a list are scanned in the time that one of a chain takes.
constexpr std::int64_t scanned_for_one = 8;
/// With fewer points, building the index takes less time than starting threads does.
constexpr std::size_t least_points_for_threads = 100'000;
/// How often a box is quartered to show that several balls cover it together. A cell gets more tries, because if
/// they fail its points have to be read.
constexpr int cover_splits_in_cell = 3;
constexpr int cover_splits = 1;
/// A cell whose bound is within this multiple of the threshold goes straight to the list search, whose list of
/// points gives a better bound for less.
constexpr double weak_bound_ratio = 3;

/// A point's position is a product of at most 4096 cells, with a relative error of about 2ε. That is 2e-12 of a
/// cell, and this is the share of a cell that is allowed for it.
constexpr double cell_rounding = 1e-9;
/// A box is taken as wider by this share when a level is chosen for it, so that despite rounding it meets at most
/// two squares on each axis.
constexpr double level_margin = 1e-6;
/// Takes the place of an infinite bound, so that the box around a query has finite corners.
constexpr double farthest_reach = 1e300;

bool covers(Metric metric, std::span<const Ball> balls, const Box& box, int splits) {
    bool holds_centre = false;
    for (const Ball& ball : balls) {
        if (farthest_distance(metric, box, ball.centre) <= ball.radius) return true;
        holds_centre = holds_centre || distance(metric, box.centre(), ball.centre) < ball.radius;
    }
    return splits > 0 && holds_centre && std::ranges::all_of(box.quarters(), [&](const Box& quarter) {
               return covers(metric, balls, quarter, splits - 1);
           });
}

}  // namespace

struct PointIndex::DenseCell {
    PointList points;
    Box bounds;
    std::optional<PointIndex> index;
};

struct PointIndex::BoundQuery {
    Box box;
    double enough;
    bool is_rough;
    double least = infinity;

    /// No point of `area` has a nearer farthest corner than this.
    [[nodiscard]] double least_for(Metric metric, const Box& area) const {
        return farthest_distance(metric, box, area.clamp(box.centre())) * (1 - tolerances::two_distances);
    }
};

struct PointIndex::RangeQuery {
    Box box;
    double reach;
    PointList* found;
    std::optional<double> slack;  ///< Without it, no point counts as dominated.
    std::int64_t budget = INT64_MAX;
    std::optional<Dominance> dominance;
    PointList fresh;
    std::vector<std::uint32_t> scratch;

    [[nodiscard]] bool dominates(const Box& area, double weight) const {
        return dominance && !box.touches(area) && dominance->dominates(area, weight);
    }

    void offer(std::uint32_t index, const WeightedPoint& point) {
        found->add(point, index);
        if (dominance) dominance->keep(point);
    }
};

PointIndex::PointIndex(Metric metric, const kernels::Columns& points, Point origin, const Box& window,
                       std::pair<double, double> weight_range, int threads, int depth)
    : metric_(metric),
      points_(points),
      origin_(origin),
      least_weight_(weight_range.first),
      greatest_weight_(weight_range.second),
      depth_(depth),
      grid_(points, origin, window, least_weight_, threads),
      weight_floor_(least_weight_ * (least_weight_ == greatest_weight_ ? 1 : 1 - float_margin)),
      weight_ceiling_(least_weight_ * (1 + cell_summary::weight_step + float_margin)),
      cell_error_(cell_rounding * grid_.cell_side() + tolerances::moved_site * window.resolution()),
      position_error_(grid_.cell_side() / kernels::positions_per_side + 2 * cell_error_) {}

PointIndex::PointIndex(const Instance& instance, Point origin, const Box& window, int threads)
    : PointIndex(instance.metric(), instance.protected_columns(), origin, window,
                 {instance.least_weight(), instance.greatest_weight()},
                 instance.protected_columns().size > least_points_for_threads ? threads : 1) {}

PointIndex::~PointIndex() = default;

const PointIndex::DenseCell& PointIndex::dense_cell(std::uint32_t cell) const {
    {
        const std::shared_lock reading(dense_cells_mutex_);
        if (const auto found = dense_cells_.find(cell); found != dense_cells_.end()) return *found->second;
    }
    const std::unique_lock writing(dense_cells_mutex_);
    std::unique_ptr<DenseCell>& entry = dense_cells_[cell];
    if (entry) return *entry;
    auto dense = std::make_unique<DenseCell>();
    PointList& list = dense->points;
    grid_.walk(cell, [&](std::uint32_t i) {
        list.id.push_back(i);
        return true;
    });
    list.resize(list.id.size());
    for (std::size_t k = 0; k < list.size(); ++k) {
        list.x[k] = points_.x[list.id[k]] - origin_.x;
        list.y[k] = points_.y[list.id[k]] - origin_.y;
        list.weight[k] = points_.weight_at(list.id[k]);
        dense->bounds.include(list[k].location);
    }
    if (list.size() > longest_scan && depth_ < deepest_index && dense->bounds.longer_side() > 0) {
        dense->index.emplace(metric_, list.columns(), Point{}, dense->bounds,
                             std::pair(least_weight_, greatest_weight_), 1, depth_ + 1);
    }
    entry = std::move(dense);
    return *entry;
}

template <class Visit>
const PointIndex::DenseCell* PointIndex::open(std::uint32_t cell, const Visit& visit) const {
    std::array<std::uint32_t, longest_chain + 1> chain;  // NOLINT(*-member-init): filled before it is read.
    std::size_t size = 0;
    grid_.walk(cell, [&](std::uint32_t i) {
        chain[size++] = i;
        return size < chain.size();
    });
    if (size == chain.size()) return &dense_cell(cell);
    for (const std::uint32_t i : std::span(chain).first(size))
        visit(i, WeightedPoint{points_.point(i) - origin_, points_.weight_at(i)});
    return nullptr;
}

bool PointIndex::neighbours_cover(Square square, const Box& box, double value) const {
    std::array<Ball, 9> balls;
    std::size_t count = 0;
    for (std::uint32_t row = square.row - 1; row != square.row + 2; ++row) {
        for (std::uint32_t column = square.column - 1; column != square.column + 2; ++column) {
            if (!grid_.has({square.level, column, row})) continue;
            const PointGrid::Representative representative = grid_.representative({square.level, column, row});
            balls[count] = {grid_.location_of(representative),
                            value / weight_of(representative) - position_error_};
            count += representative.exists() ? 1 : 0;
        }
    }
    return covers(metric_, std::span(balls).first(count), box,
                  square.level == 0 ? cover_splits_in_cell : cover_splits);
}

std::optional<PointIndex::Survivor> PointIndex::screen(Square square, const Patch& parent, double bound,
                                                       double threshold, Screening screening) const {
    const Box box = grid_.box_of(square).intersection(parent.box());
    if (box.empty()) return std::nullopt;
    const PointGrid::Representative representative = grid_.representative(square);
    bound = std::min(bound, bound_by(representative, box));
    if (bound <= threshold) return std::nullopt;
    const bool may_be_covered = screening == Screening::thorough || square.level == 0 ||
                                !representative.exists() || spans_square(square.level, threshold);
    if (may_be_covered && threshold > 0 && neighbours_cover(square, box, threshold)) return std::nullopt;
    auto patch = parent.part(box);
    if (!patch) return std::nullopt;
    const bool searches_cell = screening != Screening::light && bound > weak_bound_ratio * threshold;
    const bool searches = may_be_covered && (square.level > 0 || searches_cell);
    if (searches) bound = std::min(bound, rough_corner_bound(patch->box(), threshold));
    if (bound <= threshold) return std::nullopt;
    return Survivor{std::move(*patch), bound, searches};
}

double PointIndex::corner_bound(const Box& box, double enough) const {
    BoundQuery query{box, enough, false};
    tighten_bound(query);
    return query.least;
}

double PointIndex::rough_corner_bound(const Box& box, double enough) const {
    BoundQuery query{box, enough, true};
    tighten_bound(query);
    return query.least;
}

void PointIndex::tighten_bound(BoundQuery& query) const {
    // The first representative above the box's centre limits how far away the answer can lie.
    const Point centre = query.box.centre();
    Square home = grid_.square_at(grid_.level_for(query.box.longer_side()), centre);
    while (home.level < grid_.root().level && !grid_.representative(home).exists())
        home = {home.level + 1, home.column / 2, home.row / 2};
    query.least = std::min(query.least, bound_by(grid_.representative(home), query.box));
    const double reach = std::min(query.least / least_weight_, farthest_reach) + cell_error_;
    const Box around{query.box.high - Point{reach, reach}, query.box.low + Point{reach, reach}};
    const int level = grid_.level_for(around.longer_side() * (1 + level_margin));
    bound_by_squares(grid_.square_at(level, around.low), grid_.square_at(level, around.high), query);
    if (query.least > query.enough) bound_by_cell(grid_.outside_cell(), query);
}

/// Searches a block of up to two by two squares, the most promising first.
void PointIndex::bound_by_squares(Square first, Square last, BoundQuery& query) const {
    NIMBY_ASSERT(first.level == last.level && last.column <= first.column + 1 && last.row <= first.row + 1);
    const auto square_of = [&](std::uint32_t which) {
        return Square{first.level, first.column + which % 2, first.row + which / 2};
    };
    std::array<double, 4> lower_bounds{infinity, infinity, infinity, infinity};
    for (std::uint32_t which = 0; which < 4; ++which) {
        const Square square = square_of(which);
        if (square.column > last.column || square.row > last.row) continue;
        const PointGrid::Representative representative = grid_.representative(square);
        if (!representative.exists()) continue;
        lower_bounds[which] = representative.weight * weight_floor_ *
                              query.least_for(metric_, grid_.box_of(square).grown(cell_error_));
        query.least = std::min(query.least, bound_by(representative, query.box));
    }
    while (first.level > 0 || !query.is_rough) {
        auto* next = std::ranges::min_element(lower_bounds);
        if (*next >= query.least || query.least <= query.enough) return;
        *next = infinity;
        const Square square = square_of(static_cast<std::uint32_t>(next - lower_bounds.begin()));
        if (square.level == 0) {
            bound_by_cell(grid_.cell_of(square), query);
        } else {
            const auto [low, high] = grid_.descendants(square, square.level - 1);
            bound_by_squares(low, high, query);
        }
    }
}

void PointIndex::bound_by_cell(std::uint32_t cell, BoundQuery& query) const {
    const DenseCell* dense = open(cell, [&](std::uint32_t /*index*/, const WeightedPoint& point) {
        query.least = std::min(query.least, point.weight * farthest_distance(metric_, query.box, point.location));
    });
    if (dense == nullptr || least_weight_ * query.least_for(metric_, dense->bounds) >= query.least) return;
    if (dense->index) {
        dense->index->tighten_bound(query);
    } else {
        query.least =
            std::min(query.least, kernels::corner_bound(metric_, dense->points.columns(), query.box).value);
    }
}

void PointIndex::gather(const Box& box, double reach, PointList& found) const {
    RangeQuery query{box, reach * (1 + tolerances::two_distances), &found};
    gather(query);
}

bool PointIndex::gather_within(const Box& box, std::size_t most, PointList& found) const {
    RangeQuery query{box, 0, &found, {}, static_cast<std::int64_t>(most)};
    const Square first = grid_.square_at(0, box.grown(cell_error_).low);
    const Square last = grid_.square_at(0, box.grown(cell_error_).high);
    if (std::size_t{last.row - first.row + 1} * (last.column - first.column + 1) > most) return false;
    for (Square cell = first; cell.row <= last.row && query.budget >= 0; ++cell.row) {
        for (cell.column = first.column; cell.column <= last.column; ++cell.column)
            gather_cell(grid_.cell_of(cell), query);
    }
    gather_cell(grid_.outside_cell(), query);
    return query.budget >= 0;
}

bool PointIndex::gather_undominated(const Box& box, double reach, double slack, std::size_t most,
                                    PointList& found) const {
    RangeQuery query{box, reach * (1 + tolerances::two_distances), &found, slack,
                     static_cast<std::int64_t>(std::min<std::size_t>(most, INT64_MAX))};
    gather(query);
    if (query.budget < 0) return false;
    if (query.dominance) query.dominance->thin(found);
    return true;
}

void PointIndex::gather(RangeQuery& query) const {
    const double radius = query.reach / least_weight_;
    if (query.slack && !query.dominance && radius > least_reach_for_dominance * grid_.cell_side())
        query.dominance.emplace(metric_, query.box, *query.slack);
    // A few squares hold all that is in reach, so there is no need to start from the root.
    const Box around = query.box.grown(radius + cell_error_);
    const int level =
        grid_.level_for(query.dominance ? around.longer_side() * (1 + level_margin) : around.longer_side() / 4);
    const Square first = grid_.square_at(level, around.low);
    const Square last = grid_.square_at(level, around.high);
    // The chains start at unrelated places in memory, so all are asked for before any is read.
    for (std::uint32_t row = first.row; row <= last.row && level == 0; ++row) {
        for (std::uint32_t column = first.column; column <= last.column; ++column)
            grid_.prefetch(grid_.cell_of({0, column, row}), points_);
    }
    gather_squares(first, last, query);
    gather_cell(grid_.outside_cell(), query);
}

/// Where points may be dominated, the nearest square goes first, as its points dominate the most.
void PointIndex::gather_squares(Square first, Square last, RangeQuery& query) const {
    const bool is_ordered = query.dominance.has_value();
    const Square nearest = is_ordered ? grid_.square_at(first.level, query.box.centre()) : first;
    const auto in_order = [](std::uint32_t step, std::uint32_t low, std::uint32_t high, std::uint32_t near) {
        return near >= high ? high - step : low + step;
    };
    for (std::uint32_t up = 0; up <= last.row - first.row; ++up) {
        for (std::uint32_t across = 0; across <= last.column - first.column; ++across) {
            gather_square({first.level, in_order(across, first.column, last.column, nearest.column),
                           in_order(up, first.row, last.row, nearest.row)},
                          query);
        }
    }
}

void PointIndex::gather_square(Square square, RangeQuery& query) const {
    const PointGrid::Representative representative = grid_.representative(square);
    if (!representative.exists() || query.budget < 0) return;
    const Box area = grid_.box_of(square).grown(cell_error_);
    const double weight = representative.weight * weight_floor_;
    if (weight * nearest_distance(metric_, query.box, area) > query.reach || query.dominates(area, weight)) return;
    if (query.dominance && is_dominated_by_neighbour(square, weight, query)) return;
    if (square.level == 0) {
        gather_cell(grid_.cell_of(square), query);
    } else {
        const auto [first, last] = grid_.descendants(square, square.level - 1);
        gather_squares(first, last, query);
    }
}

/// Inside a cluster, a square is dominated by the representative of another that lies a few steps nearer to the
/// box.
bool PointIndex::is_dominated_by_neighbour(Square square, double weight, const RangeQuery& query) const {
    const Box area = grid_.box_of(square).grown(cell_error_);
    const Point way = query.box.clamp(area.centre()) - area.centre();
    const double step = steps_to_dominator * grid_.side_at(square.level);
    const double length = distance(Metric::linf, way, {});
    if (length < 2 * step) return false;
    const auto has_dominator = [&](Point direction) {
        const auto dominator =
            grid_.representative(grid_.square_at(square.level, area.centre() + step * direction));
        return dominator.exists() &&
               query.dominance->is_dominated_from_within(
                   area, weight, {grid_.location_of(dominator), weight_of(dominator)}, position_error_);
    };
    // In `linf`, a point on the diagonal dominates a whole quadrant.
    const Point ahead = query.box.centre() - area.centre();
    return (metric_ == Metric::linf &&
            has_dominator({std::copysign(1.0, ahead.x), std::copysign(1.0, ahead.y)})) ||
           has_dominator((1 / length) * way);
}

std::pair<const PointIndex*, Box> PointIndex::nested_in(Square cell) const {
    const DenseCell* dense =
        open(grid_.cell_of(cell), [](std::uint32_t /*index*/, const WeightedPoint& /*point*/) {});
    if (dense == nullptr || !dense->index) return {};
    return {&*dense->index, dense->bounds};
}

void PointIndex::gather_cell(std::uint32_t cell, RangeQuery& query) const {
    const DenseCell* dense = open(cell, [&](std::uint32_t index, const WeightedPoint& point) {
        --query.budget;
        if (point.weight * nearest_distance(metric_, query.box, point.location) <= query.reach)
            query.offer(index, point);
    });
    if (dense == nullptr || least_weight_ * nearest_distance(metric_, query.box, dense->bounds) > query.reach ||
        query.dominates(dense->bounds, least_weight_))
        return;
    PointList& found = *query.found;
    if (dense->index) {
        const std::size_t first = found.size();
        dense->index->gather(query);
        for (std::uint32_t& id : std::span(found.id).subspan(first)) id = dense->points.id[id];
        return;
    }
    if (dense->bounds.longer_side() == 0 && query.slack >= 0.0) {  // One place, many times.
        const std::size_t lightest = kernels::corner_bound(metric_, dense->points.columns(), query.box).index;
        query.offer(dense->points.id[lightest], dense->points[lightest]);
        return;
    }
    query.budget -= std::ssize(dense->points) / scanned_for_one;
    if (query.budget < 0) return;
    const auto near = select_near(metric_, dense->points, query.box, query.reach, query.scratch);
    if (!query.dominance || query.box.touches(dense->bounds)) {
        found.append(dense->points, near);
        query.budget -= std::ssize(near);
        return;
    }
    PointList& fresh = query.fresh;
    fresh.resize(0);
    fresh.append(dense->points, near);
    query.dominance->sift(fresh);
    found.append(fresh);
    query.budget -= std::ssize(fresh);
}

}  // namespace nimby::sieve
