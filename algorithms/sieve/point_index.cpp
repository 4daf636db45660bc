#include "nimby/algorithms/sieve/point_index.hpp"

#include <mutex>
#include <optional>

#include "nimby/algorithms/planar/balls.hpp"
#include "nimby/algorithms/sieve/dominance.hpp"

namespace nimby::sieve {
namespace {

constexpr std::size_t longest_chain = 24;
/// Up to this size a vectorised scan beats building an index.
constexpr std::size_t longest_scan = 4096;
/// Repeated points never spread over cells, however deep the indices nest.
constexpr int deepest_index = 4;
/// Within a reach of fewer cells than this, too few points are hidden to pay for the tests.
constexpr double least_reach_for_dominance = 6;
constexpr double steps_to_shield = 3;
/// So many points of a list are scanned in the time that one of a chain takes.
constexpr std::int64_t scanned_for_one = 8;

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

struct PointIndex::Crowd {
    PointList points;
    Box bounds;
    std::optional<PointIndex> index;
};

struct PointIndex::Question {
    Box box;
    double enough;
    bool is_rough;
    double least = infinity;

    /// No point of `area` has a nearer farthest corner than this.
    [[nodiscard]] double least_for(Metric metric, const Box& area) const {
        return farthest_distance(metric, box, area.clamp(box.centre())) * (1 - 8 * epsilon);
    }
};

struct PointIndex::Gathering {
    Box box;
    double reach;
    PointList* found;
    std::optional<double> slack;  ///< Without it, no point counts as hidden.
    std::int64_t budget = INT64_MAX;
    std::optional<Dominance> dominance;
    PointList fresh;
    std::vector<std::uint32_t> scratch;

    [[nodiscard]] bool hides(const Box& area, double weight) const {
        return dominance && !box.touches(area) && dominance->hides(area, weight);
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
      weight_floor_(least_weight_ * (least_weight_ == greatest_weight_ ? 1 : 1 - 1e-6)),
      weight_ceiling_(least_weight_ * (1 + 1.0 / 256 + 1e-6)),
      cell_error_(1e-9 * grid_.cell_side() + 4 * window.resolution()),
      witness_error_(grid_.cell_side() / kernels::positions_per_side + 2 * cell_error_) {}

PointIndex::~PointIndex() = default;

const PointIndex::Crowd& PointIndex::crowd_in(std::uint32_t cell) const {
    {
        const std::shared_lock reading(crowds_mutex_);
        if (const auto found = crowds_.find(cell); found != crowds_.end()) return *found->second;
    }
    const std::unique_lock writing(crowds_mutex_);
    std::unique_ptr<Crowd>& entry = crowds_[cell];
    if (entry) return *entry;
    auto crowd = std::make_unique<Crowd>();
    PointList& list = crowd->points;
    grid_.walk(cell, [&](std::uint32_t i) {
        list.id.push_back(i);
        return true;
    });
    list.resize(list.id.size());
    for (std::size_t k = 0; k < list.size(); ++k) {
        list.x[k] = points_.x[list.id[k]] - origin_.x;
        list.y[k] = points_.y[list.id[k]] - origin_.y;
        list.weight[k] = points_.weight_at(list.id[k]);
        crowd->bounds.include(list[k].location);
    }
    if (list.size() > longest_scan && depth_ < deepest_index && crowd->bounds.longer_side() > 0) {
        crowd->index.emplace(metric_, list.columns(), Point{}, crowd->bounds,
                             std::pair(least_weight_, greatest_weight_), 1, depth_ + 1);
    }
    entry = std::move(crowd);
    return *entry;
}

template <class Visit>
const PointIndex::Crowd* PointIndex::open(std::uint32_t cell, const Visit& visit) const {
    std::array<std::uint32_t, longest_chain + 1> chain;  // NOLINT(*-member-init): filled before it is read.
    std::size_t size = 0;
    grid_.walk(cell, [&](std::uint32_t i) {
        chain[size++] = i;
        return size < chain.size();
    });
    if (size == chain.size()) return &crowd_in(cell);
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
            const PointGrid::Witness witness = grid_.witness({square.level, column, row});
            balls[count] = {grid_.location_of(witness), value / weight_of(witness) - witness_error_};
            count += witness.exists() ? 1 : 0;
        }
    }
    return covers(metric_, std::span(balls).first(count), box, square.level == 0 ? 3 : 1);
}

double PointIndex::least_farthest(const Box& box, double enough) const {
    Question question{box, enough, false};
    ask(question);
    return question.least;
}

double PointIndex::rough_least_farthest(const Box& box, double enough) const {
    Question question{box, enough, true};
    ask(question);
    return question.least;
}

void PointIndex::ask(Question& question) const {
    // The first witness above the box's centre limits how far away the answer can lie.
    const Point centre = question.box.centre();
    Square home = grid_.square_at(grid_.level_for(question.box.longer_side()), centre);
    while (home.level < grid_.root().level && !grid_.witness(home).exists())
        home = {home.level + 1, home.column / 2, home.row / 2};
    question.least = std::min(question.least, bound_by(grid_.witness(home), question.box));
    const double reach = std::min(question.least / least_weight_, 1e300) + cell_error_;
    const Box around{question.box.high - Point{reach, reach}, question.box.low + Point{reach, reach}};
    const int level = grid_.level_for(around.longer_side() * (1 + 1e-6));
    ask_squares(grid_.square_at(level, around.low), grid_.square_at(level, around.high), question);
    if (question.least > question.enough) ask_cell(grid_.outside_cell(), question);
}

/// Asks a block of up to two by two squares, the most hopeful first.
void PointIndex::ask_squares(Square first, Square last, Question& question) const {
    const auto square_of = [&](std::uint32_t which) {
        return Square{first.level, first.column + which % 2, first.row + which / 2};
    };
    std::array<double, 4> hopes{infinity, infinity, infinity, infinity};
    for (std::uint32_t which = 0; which < 4; ++which) {
        const Square square = square_of(which);
        if (square.column > last.column || square.row > last.row) continue;
        const PointGrid::Witness witness = grid_.witness(square);
        if (!witness.exists()) continue;
        hopes[which] =
            witness.weight * weight_floor_ * question.least_for(metric_, grid_.box_of(square).grown(cell_error_));
        question.least = std::min(question.least, bound_by(witness, question.box));
    }
    while (first.level > 0 || !question.is_rough) {
        auto* next = std::ranges::min_element(hopes);
        if (*next >= question.least || question.least <= question.enough) return;
        *next = infinity;
        const Square square = square_of(static_cast<std::uint32_t>(next - hopes.begin()));
        if (square.level == 0) {
            ask_cell(grid_.cell_of(square), question);
        } else {
            const auto [low, high] = grid_.descendants(square, square.level - 1);
            ask_squares(low, high, question);
        }
    }
}

void PointIndex::ask_cell(std::uint32_t cell, Question& question) const {
    const Crowd* crowd = open(cell, [&](std::uint32_t /*index*/, const WeightedPoint& point) {
        question.least =
            std::min(question.least, point.weight * farthest_distance(metric_, question.box, point.location));
    });
    if (crowd == nullptr || least_weight_ * question.least_for(metric_, crowd->bounds) >= question.least) return;
    if (crowd->index) {
        crowd->index->ask(question);
    } else {
        question.least = std::min(question.least,
                                  kernels::least_farthest(metric_, crowd->points.columns(), question.box).value);
    }
}

void PointIndex::gather(const Box& box, double reach, PointList& found) const {
    Gathering gathering{box, reach * (1 + 8 * epsilon), &found};
    gather(gathering);
}

bool PointIndex::gather_within(const Box& box, std::size_t most, PointList& found) const {
    Gathering gathering{box, 0, &found, {}, static_cast<std::int64_t>(most)};
    const Square first = grid_.square_at(0, box.grown(cell_error_).low);
    const Square last = grid_.square_at(0, box.grown(cell_error_).high);
    if (std::size_t{last.row - first.row + 1} * (last.column - first.column + 1) > most) return false;
    for (Square cell = first; cell.row <= last.row && gathering.budget >= 0; ++cell.row) {
        for (cell.column = first.column; cell.column <= last.column; ++cell.column)
            gather_cell(grid_.cell_of(cell), gathering);
    }
    gather_cell(grid_.outside_cell(), gathering);
    return gathering.budget >= 0;
}

bool PointIndex::gather_exposed(const Box& box, double reach, double slack, std::size_t most,
                                PointList& found) const {
    Gathering gathering{box, reach * (1 + 8 * epsilon), &found, slack,
                        static_cast<std::int64_t>(std::min<std::size_t>(most, INT64_MAX))};
    gather(gathering);
    if (gathering.budget < 0) return false;
    if (gathering.dominance) gathering.dominance->thin(found);
    return true;
}

void PointIndex::gather(Gathering& gathering) const {
    const double radius = gathering.reach / least_weight_;
    if (gathering.slack && !gathering.dominance && radius > least_reach_for_dominance * grid_.cell_side())
        gathering.dominance.emplace(metric_, gathering.box, *gathering.slack);
    // A few squares hold all that is in reach, so there is no need to start from the root.
    const Box around = gathering.box.grown(radius + cell_error_);
    const int level =
        grid_.level_for(gathering.dominance ? around.longer_side() * (1 + 1e-6) : around.longer_side() / 4);
    const Square first = grid_.square_at(level, around.low);
    const Square last = grid_.square_at(level, around.high);
    // The chains start at unrelated places in memory, so all are asked for before any is read.
    for (std::uint32_t row = first.row; row <= last.row && level == 0; ++row) {
        for (std::uint32_t column = first.column; column <= last.column; ++column)
            grid_.prefetch(grid_.cell_of({0, column, row}), points_);
    }
    gather_squares(first, last, gathering);
    gather_cell(grid_.outside_cell(), gathering);
}

/// Where points may be hidden, the nearest square goes first, as its points hide the most.
void PointIndex::gather_squares(Square first, Square last, Gathering& gathering) const {
    const bool is_ordered = gathering.dominance.has_value();
    const Square nearest = is_ordered ? grid_.square_at(first.level, gathering.box.centre()) : first;
    const auto in_order = [](std::uint32_t step, std::uint32_t low, std::uint32_t high, std::uint32_t near) {
        return near >= high ? high - step : low + step;
    };
    for (std::uint32_t up = 0; up <= last.row - first.row; ++up) {
        for (std::uint32_t across = 0; across <= last.column - first.column; ++across) {
            gather_square({first.level, in_order(across, first.column, last.column, nearest.column),
                           in_order(up, first.row, last.row, nearest.row)},
                          gathering);
        }
    }
}

void PointIndex::gather_square(Square square, Gathering& gathering) const {
    const PointGrid::Witness witness = grid_.witness(square);
    if (!witness.exists() || gathering.budget < 0) return;
    const Box area = grid_.box_of(square).grown(cell_error_);
    const double weight = witness.weight * weight_floor_;
    if (weight * nearest_distance(metric_, gathering.box, area) > gathering.reach || gathering.hides(area, weight))
        return;
    if (gathering.dominance && is_shielded(square, weight, gathering)) return;
    if (square.level == 0) {
        gather_cell(grid_.cell_of(square), gathering);
    } else {
        const auto [first, last] = grid_.descendants(square, square.level - 1);
        gather_squares(first, last, gathering);
    }
}

/// Inside a cluster, a square is hidden by the witness of another that lies a few steps nearer to the box.
bool PointIndex::is_shielded(Square square, double weight, const Gathering& gathering) const {
    const Box area = grid_.box_of(square).grown(cell_error_);
    const Point way = gathering.box.clamp(area.centre()) - area.centre();
    const double step = steps_to_shield * grid_.side_at(square.level);
    const double length = distance(Metric::linf, way, {});
    if (length < 2 * step) return false;
    const auto shields = [&](Point direction) {
        const auto shield = grid_.witness(grid_.square_at(square.level, area.centre() + step * direction));
        return shield.exists() &&
               gathering.dominance->is_shielded(area, weight, {grid_.location_of(shield), weight_of(shield)},
                                                witness_error_);
    };
    // In `linf`, a point on the diagonal shields against a whole quadrant.
    const Point ahead = gathering.box.centre() - area.centre();
    return (metric_ == Metric::linf && shields({std::copysign(1.0, ahead.x), std::copysign(1.0, ahead.y)})) ||
           shields((1 / length) * way);
}

std::pair<const PointIndex*, Box> PointIndex::nested_in(Square cell) const {
    const Crowd* crowd = open(grid_.cell_of(cell), [](std::uint32_t /*index*/, const WeightedPoint& /*point*/) {});
    if (crowd == nullptr || !crowd->index) return {};
    return {&*crowd->index, crowd->bounds};
}

void PointIndex::gather_cell(std::uint32_t cell, Gathering& gathering) const {
    const Crowd* crowd = open(cell, [&](std::uint32_t index, const WeightedPoint& point) {
        --gathering.budget;
        if (point.weight * nearest_distance(metric_, gathering.box, point.location) <= gathering.reach)
            gathering.offer(index, point);
    });
    if (crowd == nullptr ||
        least_weight_ * nearest_distance(metric_, gathering.box, crowd->bounds) > gathering.reach ||
        gathering.hides(crowd->bounds, least_weight_))
        return;
    PointList& found = *gathering.found;
    if (crowd->index) {
        const std::size_t first = found.size();
        crowd->index->gather(gathering);
        for (std::uint32_t& id : std::span(found.id).subspan(first)) id = crowd->points.id[id];
        return;
    }
    if (crowd->bounds.longer_side() == 0 && gathering.slack >= 0.0) {  // One place, many times.
        const std::size_t lightest =
            kernels::least_farthest(metric_, crowd->points.columns(), gathering.box).index;
        gathering.offer(crowd->points.id[lightest], crowd->points[lightest]);
        return;
    }
    gathering.budget -= std::ssize(crowd->points) / scanned_for_one;
    if (gathering.budget < 0) return;
    const auto near = select_near(metric_, crowd->points, gathering.box, gathering.reach, gathering.scratch);
    if (!gathering.dominance || gathering.box.touches(crowd->bounds)) {
        found.append(crowd->points, near);
        gathering.budget -= std::ssize(near);
        return;
    }
    PointList& fresh = gathering.fresh;
    fresh.resize(0);
    fresh.append(crowd->points, near);
    gathering.dominance->sift(fresh);
    found.append(fresh);
    gathering.budget -= std::ssize(fresh);
}

}  // namespace nimby::sieve
