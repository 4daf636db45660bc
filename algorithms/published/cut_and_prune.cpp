// Cut-and-Prune, section 3.4.3 of the thesis.
//
// 1. Divide each square into four. In each quarter take the best sample site as a lower bound, and the lesser of
//    White's bound and the optimum for the points inside as an upper bound.
// 2. Prune every square whose upper bound is no more than the best lower bound.
// 3. Repeat with the squares that are left, and in the end solve each as a MIP on the points that can be nearest.
//
// The thesis gives no rule for when to stop dividing. Its large example stops at 125 points in a square, so here
// the region is divided once, and a square again while it holds more than `points-per-square`. That example solves
// MIPs on 500 inside points at the first level. `inside-limit` allows those, and spares larger instances the MIPs
// that would take longer than all the rest.
//
// Formulation: maximise L(x) = min w_j·d(x, p_j) over the region, in `l1` or `linf`.
//
// Guarantee: optimal, to the tolerances of the MIP solver.
//
// Source: Nadirler (2004), section 3.4.3.
#include "nimby/algorithms/bounds/bounds.hpp"
#include "nimby/algorithms/framework/bound_set.hpp"
#include "nimby/algorithms/models/maximin_mip.hpp"
#include "nimby/algorithms/planar/samples.hpp"
#include "nimby/algorithms/planar/squares.hpp"
#include "nimby/algorithms/published/methods.hpp"

namespace nimby {
namespace {

/// Many points on one spot never come apart, so dividing must end at some depth.
constexpr int deepest = 16;

class CutAndPrune {
public:
    explicit CutAndPrune(const Task& task)
        : task_(&task),
          metric_(task.instance.metric()),
          bounds_(task, "bound"),
          settings_(model_settings(task)),
          log_(task),
          best_(first_incumbent(task.instance)) {}

    Result run() {
        Square whole = Square::around(task_->instance);
        whole.bound = crude_bound(task_->instance);
        squares_.push_back(std::move(whole));
        while (cut()) prune();
        const double bound = solve_what_is_left();
        add_to(counters_, log_.counters());
        add_to(counters_, bounds_.counters());
        return result_of(task_->control.status_or(status_), best_, bound, counters_);
    }

private:
    [[nodiscard]] bool is_crowded(const Square& square) const {
        const auto inside = std::ranges::count_if(
            *square.points, [&](const DemandPoint& point) { return square.box.contains(point.location); });
        return square.depth == 0 ||
               (inside > task_->options.integer("points-per-square") && square.depth < deepest);
    }

    /// Divides the crowded squares, and samples their quarters. False if there were none.
    bool cut() {
        ++level_;
        std::vector<Square> next;
        bool has_divided = false;
        for (Square& square : squares_) {
            if (task_->control.should_stop() || !is_crowded(square)) {
                next.push_back(std::move(square));
                continue;
            }
            has_divided = true;
            log_.note(square, BoxFate::split);
            for (Square& quarter : square.quarters()) {
                quarter.filter_points(metric_);
                const Incumbent sampled =
                    best_sample(metric_, *quarter.points, quarter.patch, task_->options, task_->control);
                best_.offer(sampled.location, sampled.value);
                next.push_back(std::move(quarter));
            }
        }
        squares_ = std::move(next);
        if (has_divided) counters_["levels"] = level_;
        return has_divided;
    }

    /// As in the thesis, a quarter has its own bound even where its parent's was tighter.
    void prune() {
        for (Square& square : squares_) {
            if (square.depth < level_ || task_->control.should_stop()) continue;
            const double bound = bounds_(square.patch, *square.points, best_.value);
            if (bound < infinity) square.bound = bound;
            task_->control.report(best_.value, infinity);
        }
        std::erase_if(squares_, [&](const Square& square) {
            if (square.bound <= best_.value) log_.note(square, BoxFate::pruned);
            return square.bound <= best_.value;
        });
    }

    /// Returns the greatest bound of a square that is not finished.
    double solve_what_is_left() {
        std::ranges::stable_sort(squares_, std::greater(), &Square::bound);
        double open_bound = 0;
        for (Square& square : squares_) {
            if (square.bound <= best_.value) {
                log_.note(square, BoxFate::pruned);
                continue;
            }
            if (!task_->control.should_stop()) {
                task_->control.report(best_.value, std::max(open_bound, square.bound));
                square.filter_points(metric_);
                settings_.lower_bound = best_.value;
                const Result found = maximin_by_mip(
                    Instance::of(*square.points, metric_, Region::from_pieces(square.patch.pieces())), settings_,
                    task_->control.quiet());
                best_.offer(found.location, found.value);
                square.bound = std::min(square.bound, found.bound);
                if (found.status != Status::optimal && !stopped_early(status_)) status_ = found.status;
                add_to(counters_, found.counters);
                add_to(counters_, {{"mips", 1}, {"points_kept", square.points->size()}});
                log_.note(square, BoxFate::solved, 2);
            }
            open_bound = std::max(open_bound, square.bound);
        }
        return open_bound;
    }

    const Task* task_;
    Metric metric_;
    BoundSet bounds_;
    ModelSettings settings_;
    SquareLog log_;
    Incumbent best_;
    std::vector<Square> squares_;
    int level_ = 0;
    Counters counters_;
    Status status_ = Status::optimal;
};

}  // namespace

Method cut_and_prune_method() {
    return {
        .name = "cut-and-prune",
        .source = "Nadirler 2004, section 3.4.3",
        .summary = "Divides the region, prunes squares by bounds and samples, and solves the rest as small MIPs.",
        .complexity = "O(N) small MIPs",
        .scope = Scope::rectilinear(),
        .options =
            OptionSpecs{bound_option("white,inside-points"),
                        OptionSpec::integer("points-per-square", "150", "a square with more points is divided", 1),
                        inside_limit_option("600"), thesis_preset_option()} +
            model_options(),
        .takes_bounds = true,
        .run = [](const Task& task) { return CutAndPrune(task).run(); }};
}

}  // namespace nimby
