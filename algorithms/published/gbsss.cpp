// Generalized Big Square Small Square: the square with the best bound is divided next. Phase 1 finds the optimum
// to a relative precision. Phase 2 finds squares that hold every site within a share `near` of it, and none that
// is worse than twice that share.
//
// Formulation: optimise any of the five objectives over the region. box_objective.hpp has the bound on a square
// for each.
//
// Guarantee: no site is better by more than the relative `tolerance`.
//
// Source: Plastria (1992). It is known here from the survey in Nadirler (2004), and not from the paper's own
// text.
#include "nimby/algorithms/published/box_objective.hpp"
#include "nimby/algorithms/published/methods.hpp"
#include "nimby/lib/geometry/box_union.hpp"

namespace nimby {
namespace {

/// A level of phase 2 is lowered by this share of the gap, so that rounding cannot drop a site that lies exactly
/// on it.
constexpr double share_of_gap = 1e-3;

class Gbsss {
public:
    explicit Gbsss(const Task& task)
        : task_(&task),
          objective_(task),
          log_(task),
          near_(task.options.number("near")),
          most_boxes_(static_cast<std::size_t>(task.options.integer("max-boxes"))) {}

    Result run() {
        examine(Square::around(task_->instance), 1);
        const double bound = find_optimum();
        const std::vector<Box> near_optimal =
            std::isnan(objective_.best.location.x) ? std::vector<Box>() : find_near_optimal_region();
        Result result = objective_.result(status_, bound, log_.counters());
        result.near_optimal = near_optimal;
        return result;
    }

private:
    /// The incumbent's score, worsened by a share.
    [[nodiscard]] double short_by(double share) const {
        const double best = objective_.best.value;
        return std::isinf(best) ? best
                                : best - share * std::abs(best) - (objective_.threshold() - best) * share_of_gap;
    }

    bool must_stop() {
        if (heap_.size() > most_boxes_) status_ = Status::memory_limit;
        return task_->control.should_stop() || status_ == Status::memory_limit;
    }

    void examine(Square square, int phase) {
        objective_.examine(square);
        if (objective_.is_excluded(square) || square.bound < short_by(near_)) {
            log_.note(square, BoxFate::pruned, phase);
            return;
        }
        heap_.push_back(std::move(square));
        std::ranges::push_heap(heap_, {}, &Square::bound);
    }

    Square take_best() {
        std::ranges::pop_heap(heap_, {}, &Square::bound);
        Square square = std::move(heap_.back());
        heap_.pop_back();
        return square;
    }

    void divide(const Square& square, int phase) {
        log_.note(square, BoxFate::split, phase);
        for (Square& quarter : square.quarters()) examine(std::move(quarter), phase);
    }

    /// Returns the proven bound.
    double find_optimum() {
        while (!must_stop() && !heap_.empty() && heap_.front().bound > objective_.threshold() &&
               !heap_.front().is_tiny()) {
            objective_.report(heap_.front().bound);
            divide(take_best(), 1);
        }
        return heap_.empty() ? objective_.best.value : heap_.front().bound;
    }

    /// After an early stop the squares still hold every near-optimal site, but are coarser.
    std::vector<Box> find_near_optimal_region() {
        std::vector<Box> kept;
        while (!heap_.empty() && !must_stop()) {
            const Square square = take_best();
            if (square.bound < short_by(near_)) {
                log_.note(square, BoxFate::pruned, 2);
            } else if (near_ == 0 || square.is_tiny() || objective_.worst_score(square) >= short_by(2 * near_)) {
                log_.note(square, BoxFate::kept, 2);
                kept.push_back(square.patch.box());
            } else {
                divide(square, 2);
            }
            if (kept.size() > most_boxes_) status_ = Status::memory_limit;
        }
        for (const Square& square : heap_) kept.push_back(square.patch.box());
        return merged(std::move(kept));
    }

    const Task* task_;
    BoxObjective objective_;
    SquareLog log_;
    double near_;
    std::size_t most_boxes_;
    std::vector<Square> heap_;
    Status status_ = Status::within_tolerance;
};

}  // namespace

Method gbsss_method() {
    return {
        .name = "gbsss",
        .source = "Plastria 1992",
        .summary = "Divides the square with the best bound, and then finds the region of near-optimal sites.",
        .complexity = "O(N log N) typical; O(N + 1/tolerance) squares",
        .guarantee = Guarantee::tolerance,
        .scope = {.objectives = {all_objectives.begin(), all_objectives.end()},
                  .traits = {Trait::layers, Trait::rules}},
        .options =
            OptionSpecs{
                tolerance_option(),
                OptionSpec::number("near", "0.01",
                                   "phase 2 keeps the sites within this share of the optimum; 0 skips it", 0, 1),
                bound_option("drezner-wesolowsky"), filter_option(), convex_bounds_option(), max_boxes_option()} +
            decay_options(),
        .takes_bounds = true,
        .run = [](const Task& task) { return Gbsss(task).run(); }};
}

}  // namespace nimby
