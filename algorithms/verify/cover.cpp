#include "nimby/algorithms/verify/cover.hpp"

#include "nimby/algorithms/verify/exact_distance.hpp"
#include "nimby/lib/model/exact_demand.hpp"

namespace nimby::verification {
namespace {

/// Discs within discs are looked for among more than so many, if they are so many times as wide as the box.
constexpr std::size_t few_balls = 16;
constexpr double large_ball = 8;
constexpr std::ptrdiff_t sampled_balls = 1000;

/// In a frame where the balls are discs or upright squares.
struct Ball {
    Point centre;
    double radius;
    std::uint32_t point;
};

/// The region within a box: exact pieces, or none if the whole box is feasible.
struct Area {
    Box box;
    std::vector<ExactCell> pieces;
};

/// Divides the region until each part lies in a single ball. Discs are divided at centres. Squares are divided
/// along their own edges, because two of them may only just meet along a whole segment.
class CoverSearch {
public:
    CoverSearch(const Instance& instance, double level, double rounding, const RunControl& control)
        : instance_(&instance),
          demand_(instance),
          level_(level),
          rounding_(rounding),
          control_(&control),
          shape_(instance.metric() == Metric::l2 ? Metric::l2 : Metric::linf) {}

    CoverResult run(std::vector<ExactCell> pieces, double tolerance) {
        Area all;
        for (ExactCell& piece : pieces) {
            for (ExactPoint& vertex : piece) vertex = to_frame(vertex);
            all.box.include(bounding_box(rounded(piece)));
        }
        all = {all.box.grown(rounding_), std::move(pieces)};
        for (std::uint32_t i = 0; i < instance_->size(); ++i) {
            if (instance_->weight(i) == infinity) continue;
            // Half of the promised margin is spent here. The rest absorbs the rounding of the tests in doubles.
            balls_.push_back({to_frame(instance_->location(i)),
                              level_ * (1 + tolerance / 2) / instance_->weight(i) + 2 * rounding_, i});
        }
        drop_repeats();
        search(all, balls_);
        return result_;
    }

private:
    template <class Number>
    [[nodiscard]] BasicPoint<Number> to_frame(const BasicPoint<Number>& point) const {
        return instance_->metric() == Metric::l1 ? turned_back(point) : point;
    }

    /// Of the balls around one place, the widest will do. Sorting them all pays only if a sample has repeats.
    void drop_repeats() {
        if (!instance_->table().long_numbers.empty()) return;
        const auto place = [&](const Ball& ball) { return instance_->location(ball.point); };
        const auto has_lost = [&](std::vector<Ball>& balls) {
            std::ranges::sort(balls, {}, [&](const Ball& ball) {
                return std::tuple(ball.centre.x, ball.centre.y, instance_->weight(ball.point));
            });
            const std::size_t before = balls.size();
            balls.erase(std::ranges::unique(balls, {}, place).begin(), balls.end());
            return balls.size() < before;
        };
        std::vector<Ball> sample(balls_.begin(), balls_.begin() + std::min(std::ssize(balls_), sampled_balls));
        if (has_lost(sample)) has_lost(balls_);
    }

    /// Moves the balls that reach `area` to the front of `balls`, and works on those.
    void search(const Area& area, std::span<Ball> balls) {
        if (result_.uncovered || (++result_.boxes % 256 == 0 && control_->should_stop()) || control_->stopped())
            return;
        const auto far = std::partition(balls.begin(), balls.end(), [&](const Ball& ball) {
            return nearest_distance(shape_, area.box, ball.centre) <= ball.radius;
        });
        balls = {balls.begin(), far};
        const auto holds_box = [&](const Ball& ball) {
            return farthest_distance(shape_, area.box, ball.centre) <= ball.radius;
        };
        if (std::ranges::any_of(balls, holds_box)) return;
        if (shape_ == Metric::l2) balls = without_inner_discs(area.box, balls);
        Area rest{area.box, {}};
        for (const ExactCell& piece : area.pieces) {
            if (!lies_in_one_ball(rounded(piece), balls)) rest.pieces.push_back(piece);
        }
        if (rest.pieces.empty() && !area.pieces.empty()) return;
        if (try_witness(rest, balls)) return;

        const auto [axis, position] = choose_cut(area.box, balls);
        if (position <= area.box.low[axis] || position >= area.box.high[axis]) {
            throw std::logic_error("a box too small to divide is neither covered nor uncovered");
        }
        for (const Box& half : area.box.split(axis, position)) {
            if (const auto part = part_of(rest, half)) search(*part, balls);
        }
    }

    /// Seen from a small box, large discs around a row of points all reach it. But within the box, a disc lies in
    /// another if its power is nowhere less, and the difference of two powers is linear, so the corners decide.
    static std::span<Ball> without_inner_discs(const Box& box, std::span<Ball> balls) {
        if (balls.size() <= few_balls || balls.front().radius < large_ball * box.longer_side()) return balls;
        const auto power = [](const Ball& ball, Point site) {
            return dot(site - ball.centre, site - ball.centre) - ball.radius * ball.radius;
        };
        std::iter_swap(balls.begin(), std::ranges::min_element(
                                          balls, {}, [&](const Ball& ball) { return power(ball, box.centre()); }));
        const Ball outer = balls.front();
        const auto inner = std::partition(balls.begin() + 1, balls.end(), [&](const Ball& ball) {
            return std::ranges::any_of(box.corners(),
                                       [&](Point corner) { return power(ball, corner) < power(outer, corner); });
        });
        return {balls.begin(), inner};
    }

    [[nodiscard]] bool lies_in_one_ball(const ConvexCell& piece, std::span<const Ball> balls) const {
        return std::ranges::any_of(balls, [&](const Ball& ball) {
            return std::ranges::all_of(
                piece, [&](Point vertex) { return distance(shape_, vertex, ball.centre) <= ball.radius; });
        });
    }

    /// Whether some feasible site of the area has, in exact arithmetic, an L above the level.
    bool try_witness(const Area& area, std::span<const Ball> balls) {
        const Point site = area.pieces.empty() ? area.box.centre() : rounded(area.pieces[0][0]);
        const auto clearly_holds = [&](const Ball& ball) {
            return distance(shape_, site, ball.centre) < level_ / instance_->weight(ball.point);
        };
        if (std::ranges::any_of(balls, clearly_holds)) return false;
        const ExactPoint in_frame = area.pieces.empty() ? ExactPoint{site.x, site.y} : area.pieces[0][0];
        const ExactPoint witness = instance_->metric() == Metric::l1 ? turned(in_frame) : in_frame;
        const auto misses = [&](const Ball& ball) {
            return distance(shape_, site, ball.centre) > ball.radius ||
                   compare_distance(instance_->metric(), witness, demand_.location(ball.point),
                                    level_ / demand_.weight(ball.point)) > 0;
        };
        // The list may lack discs that lie in others, so a witness is checked against them all.
        const bool is_better = std::ranges::all_of(balls, misses) && std::ranges::all_of(balls_, misses);
        if (is_better) result_.uncovered = rounded(witness);
        return is_better;
    }

    /// For squares, the edge nearest to the middle of the longer side, or of the other if none crosses that.
    /// The cut is a hair inside the square, so that rounding leaves no doubt that one side is within it.
    [[nodiscard]] std::pair<int, double> choose_cut(const Box& box, std::span<const Ball> balls) const {
        const int longer = box.longer_axis();
        for (const int axis : {longer, 1 - longer}) {
            if (shape_ == Metric::l2) break;
            double best = infinity;
            const double middle = box.centre()[axis];
            for (const Ball& ball : balls) {
                const double reach = ball.radius - rounding_ / 2;
                for (const double edge : {ball.centre[axis] - reach, ball.centre[axis] + reach}) {
                    const bool crosses = edge > box.low[axis] && edge < box.high[axis];
                    if (crosses && std::abs(edge - middle) < std::abs(best - middle)) best = edge;
                }
            }
            if (best != infinity) return {axis, best};
        }
        return {longer, box.centre()[longer]};
    }

    static std::optional<Area> part_of(const Area& area, const Box& box) {
        Area part{box, {}};
        for (const ExactCell& piece : area.pieces) {
            ExactCell inside = clip(piece, box);
            if (inside.empty()) continue;
            const bool is_whole =
                inside.size() == 4 && std::ranges::all_of(box.corners(), [&](Point corner) {
                    return std::ranges::find(inside, ExactPoint{corner.x, corner.y}) != inside.end();
                });
            if (is_whole) return Area{box, {}};
            part.pieces.push_back(std::move(inside));
        }
        if (part.pieces.empty() && !area.pieces.empty()) return std::nullopt;
        return part;
    }

    const Instance* instance_;
    ExactDemand demand_;
    double level_;
    double rounding_;
    const RunControl* control_;
    Metric shape_;
    std::vector<Ball> balls_;
    CoverResult result_;
};

}  // namespace

CoverResult find_uncovered(const Instance& instance, std::vector<ExactCell> pieces, double level, double tolerance,
                           double rounding, const RunControl& control) {
    return CoverSearch(instance, level, rounding, control).run(std::move(pieces), tolerance);
}

}  // namespace nimby::verification
