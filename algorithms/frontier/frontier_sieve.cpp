#include "nimby/algorithms/frontier/frontier_sieve.hpp"

#include "nimby/algorithms/frontier/efficient_sites.hpp"
#include "nimby/algorithms/frontier/methods.hpp"
#include "nimby/algorithms/sieve/grid_search.hpp"

namespace nimby {

FrontierSieve::FrontierSieve(Instance instance, const RunControl& control)
    : instance_(std::move(instance)),
      index_(instance_.metric(), instance_.protected_columns(), {}, instance_.region().bounds(),
             {instance_.least_weight(), instance_.greatest_weight()},
             instance_.size() > 100'000 ? control.threads() : 1),
      cost_(instance_) {}

std::pair<Incumbent, double> FrontierSieve::farthest_in(const Patch& patch, const RunControl& control,
                                                        double floor) const {
    const RunControl quiet = control.quiet();
    sieve::SearchState state{.control = &quiet,
                             .rounding = instance_.least_weight() * instance_.region().bounds().resolution()};
    state.best.value = floor;
    const double bound = sieve::search_grid(instance_.metric(), index_, patch, state);
    return {state.best, bound};
}

Frontier FrontierSieve::frontier_of(const Patch& patch, const RunControl& control, double tolerance) const {
    const auto [farthest, bound] = farthest_in(patch, control);
    const RatedSite top = rate(farthest.location);
    Frontier frontier = instance_.metric() == Metric::l2
                            ? euclidean_frontier(*this, patch, top, control, tolerance)
                            : rectilinear_frontier(*this, patch, top, control);
    frontier.bound.least = std::max(bound, frontier.segments.back().to.least);
    frontier.status = control.status_or(frontier.status);
    if (control.stopped()) frontier.gap = infinity;
    return frontier;
}

FrontierMethod frontier_sieve_method() {
    return {
        .name = "sieve",
        .source = "this project",
        .summary = "The exact frontier for l1 and linf; for l2, layers or rules, efficient sites to a proven gap.",
        .complexity = "O(N log N) on typical input",
        .scope = {.traits = {Trait::layers, Trait::rules}},
        .options = {OptionSpec::number("tolerance", "1e-3", "the gap to prove for l2, layers or rules", 1e-7, 1)},
        .run = [](const Task& task) {
            if (task.problem != nullptr)
                return efficient_sites(*task.problem, task.options.number("tolerance"), task.control);
            return FrontierSieve(task.instance, task.control)
                .frontier_of(Patch(task.instance.region().pieces()), task.control,
                             task.options.number("tolerance"));
        }};
}

}  // namespace nimby
