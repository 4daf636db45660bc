#include "nimby/algorithms/frontier/frontier_sieve.hpp"

#include "nimby/algorithms/criteria/approximation.hpp"
#include "nimby/algorithms/framework/given_options.hpp"
#include "nimby/algorithms/frontier/efficient_sites.hpp"
#include "nimby/algorithms/frontier/methods.hpp"
#include "nimby/algorithms/frontier/trade_off.hpp"
#include "nimby/algorithms/sieve/grid_search.hpp"

namespace nimby {
namespace {

/// A curve takes about 1/√gap chords, so this one takes some tens of thousands.
constexpr double narrowest_frontier_gap = 1e-9;

}  // namespace

FrontierSieve::FrontierSieve(Instance instance, const RunControl& control)
    : instance_(std::move(instance)),
      index_(instance_, {}, instance_.region().bounds(), control.threads()),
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

namespace {

Frontier run_frontier_sieve(const Task& task) {
    const Problem problem = task.problem != nullptr ? *task.problem : Problem(task.instance);
    refuse_idle_decay(task, std::ranges::any_of(problem.with_limited(problem.pair()), &Criterion::decays),
                      "neither criterion has one");
    if (problem.is_classic() && problem.metric() != Metric::l2)
        return FrontierSieve(task.instance, task.control)
            .frontier_of(Patch(task.instance.region().pieces()), task.control);
    const bool takes_sites =
        !problem.is_classic() && !problem.has_general_criteria() && problem.measures().pair.empty();
    const double usual = takes_sites ? usual_gap_of_sites : general::usual_frontier_gap(problem);
    const double gap = task.options.has("tolerance") ? task.options.number("tolerance") : usual;
    return takes_sites && gap >= usual ? efficient_sites(problem, gap, task.control)
                                       : trade_off(problem, gap, task.control);
}

}  // namespace

FrontierMethod frontier_sieve_method() {
    return {.name = "sieve",
            .source = "this project",
            .summary = "The exact frontier of L and W for l1 and linf; otherwise chords to a proven gap.",
            .complexity = "O(N log N) on typical input",
            .scope = {.traits = {all_traits.begin(), all_traits.end()}},
            .options = OptionSpecs{OptionSpec::number(
                           "tolerance", "", "the gap to prove where it is not exact; by default from 1e-6 to 1e-3",
                           narrowest_frontier_gap, 1)} +
                       decay_options(),
            .run = run_frontier_sieve};
}

}  // namespace nimby
