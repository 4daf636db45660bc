// Section 3.4.3 of the thesis. It divides "until squares can be eliminated", which in its large example leaves 125
// points in a square. Here the region is divided once, and each square again while it holds more than a set
// number.
#include "nimby/algorithms/framework/bound_set.hpp"
#include "nimby/algorithms/models/maximin_mip.hpp"
#include "nimby/algorithms/planar/box_distances.hpp"
#include "nimby/algorithms/planar/squares.hpp"
#include "nimby/algorithms/published/methods.hpp"

namespace nimby {
namespace {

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
        cut(whole);
        prune();
        const double bound = solve_what_is_left();
        add_to(counters_, log_.counters());
        return result_of(task_->control.status_or(status_), best_, bound, counters_);
    }

private:
    void cut(Square square) {
        square.filter_points(metric_);
        const auto inside = std::ranges::count_if(
            *square.points, [&](const DemandPoint& point) { return square.box.contains(point.location); });
        const bool is_crowded = inside > task_->options.integer("points-per-square") && square.depth < 16;
        if ((square.depth > 0 && !is_crowded) || task_->control.should_stop()) {
            const Incumbent sampled =
                best_sample(metric_, *square.points, square.patch,
                            static_cast<std::size_t>(task_->options.integer("samples")), task_->control);
            best_.offer(sampled.location, sampled.value);
            squares_.push_back(std::move(square));
            return;
        }
        log_.note(square, BoxFate::split);
        for (Square& quarter : square.quarters()) cut(std::move(quarter));
    }

    void prune() {
        for (Square& square : squares_) {
            if (task_->control.should_stop()) break;
            square.bound = std::min(square.bound, bounds_(square.patch, *square.points, best_.value));
            task_->control.report(best_.value, infinity);
        }
        std::ranges::stable_sort(squares_, std::greater(), &Square::bound);
    }

    /// Returns the greatest bound of a square that is not finished.
    double solve_what_is_left() {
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
        .options = OptionSpecs{bound_option("white,inside-points"),
                               OptionSpec::integer("points-per-square", "150",
                                                   "a square with more points is divided", 1)} +
                   model_options(),
        .takes_bounds = true,
        .run = [](const Task& task) { return CutAndPrune(task).run(); }};
}

}  // namespace nimby
