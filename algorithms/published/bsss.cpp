// Big Square Small Square.
//
// 1. Begin with one square around the region.
// 2. Divide every square that is left into four. Try a site in each quarter, and bound the objective there.
// 3. Prune each quarter whose bound cannot beat the best site, and go back to 2.
//
// The paper stops at a given side, and so does this with `side`. By default it stops at a given gap, so that it
// can be compared with the other methods.
//
// Formulation: maximise L, or minimise the nuisance, over the region. box_objective.hpp has the bound on a square
// for each.
//
// Guarantee: no site is better by more than the relative `tolerance`. With `side`, the bound that is reported
// holds, and the status is `feasible` if a gap is left.
//
// Source: Hansen, Peeters and Thisse (1981). It is known here from the survey in Nadirler (2004), and not from
// the paper's own text.
#include "nimby/algorithms/published/box_objective.hpp"
#include "nimby/algorithms/published/methods.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {
namespace {

Result run_bsss(const Task& task) {
    // With a side, a square is dropped only if it cannot beat the incumbent, unless a tolerance is given too.
    const Options options = task.options.has("side") ? task.options.with_default("tolerance", "0") : task.options;
    const Task adjusted{task.instance, task.objective, options, task.control, task.registry};
    BoxObjective objective(adjusted);
    SquareLog log(task);
    std::vector<Square> level{Square::around(task.instance)};
    objective.examine(level.front());
    Status status = Status::within_tolerance;
    double pruned_bound = -infinity;
    double level_bound = level.front().bound;
    const double side = task.options.has("side") ? task.options.number("side") : 0;
    const auto survives = [&](const Square& square) {
        const bool is_promising = square.bound > objective.threshold() && !square.is_tiny();
        if (is_promising && square.box.width() > side * (1 + tolerances::side_rounding)) return true;
        log.note(square, is_promising ? BoxFate::kept : BoxFate::pruned);
        pruned_bound = std::max(pruned_bound, square.bound);
        return false;
    };
    const auto most_boxes = static_cast<std::size_t>(task.options.integer("max-boxes"));
    while (!level.empty() && status == Status::within_tolerance && !task.control.should_stop()) {
        level_bound = std::ranges::max_element(level, {}, &Square::bound)->bound;
        std::vector<Square> next;
        for (const Square& square : level) {
            if (next.size() > most_boxes) status = Status::memory_limit;
            if (status == Status::memory_limit || task.control.should_stop()) break;
            objective.report(level_bound);
            if (!survives(square)) continue;
            log.note(square, BoxFate::split);
            for (Square& quarter : square.quarters()) {
                objective.examine(quarter);
                if (survives(quarter)) next.push_back(std::move(quarter));
            }
        }
        level = std::move(next);
    }
    const bool is_finished = status == Status::within_tolerance && !task.control.stopped();
    if (is_finished && side > 0 && pruned_bound > objective.threshold()) status = Status::feasible;
    return objective.result(status, is_finished ? pruned_bound : std::max(pruned_bound, level_bound),
                            log.counters());
}

}  // namespace

Method bsss_method() {
    return {.name = "bsss",
            .source = "Hansen, Peeters and Thisse 1981",
            .summary = "Divides all surviving squares at each level.",
            .complexity = "O(N log N) typical; O(N + 1/tolerance) squares",
            .guarantee = Guarantee::tolerance,
            .scope = {.objectives = {Objective::maximin, Objective::nuisance}},
            .options = OptionSpecs{tolerance_option(),
                                   OptionSpec::positive("side", "", "stop at squares of this side, as published"),
                                   bound_option("drezner-wesolowsky"), filter_option(), max_boxes_option()} +
                       decay_options(),
            .takes_bounds = true,
            .run = run_bsss};
}

}  // namespace nimby
