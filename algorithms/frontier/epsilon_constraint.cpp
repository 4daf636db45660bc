// The least W subject to L ≥ ε, for a rising ε, on the model (Biobjective-l1). A second solve at each step makes
// the site efficient, and the next ε is one step above its L, so a flat stretch of the frontier is crossed at
// once.
//
// The thesis states the model in section 4.1, but not this use of it. The nearest source in its survey is Brimberg
// and Juel's parametric model, which raises the least allowed distance from that of the minsum site.
//
// Guarantee: each site is efficient, to the tolerances of the MIP solver. Those between two steps are missed, and
// the gap says by how much.
//
// Source: the textbook ε-constraint method, on the model of Nadirler (2004).
#include "nimby/algorithms/frontier/envelope.hpp"
#include "nimby/algorithms/frontier/methods.hpp"
#include "nimby/algorithms/models/biobjective_mip.hpp"
#include "nimby/lib/support/error.hpp"

namespace nimby {
namespace {

Frontier run_epsilon_constraint(const Task& task) {
    if (task.instance.size() > most_model_points)
        refuse("the method epsilon-constraint takes at most {} points", most_model_points);
    const ModelSettings settings = model_settings(task);
    const Result top = maximin_by_mip(task.instance, settings, task.control.quiet());
    Envelope sites(task.instance);
    sites.insert({{top.value, total_distance(task.instance, top.location)}, top.location});
    BiobjectiveMip mip(task.instance, settings, task.control);
    const double gap = 1 / task.options.number("steps");
    Status status = top.status;
    for (double level = 0; !task.control.should_stop();) {
        task.control.report(level, top.value);
        const auto site = mip.cheapest_from(level);
        if (site) sites.insert(*site);
        if (!site && level < top.value) status = Status::numerical_trouble;
        if (!site || level >= top.value || site->least >= top.value) break;
        level = std::min(std::max(level, site->least) + gap * top.value, top.value);
    }
    add_to(mip.counters, top.counters);
    if (mip.status() != Status::optimal) status = mip.status();
    const bool is_proven = status == Status::optimal;
    Frontier frontier{is_proven ? Status::within_tolerance : status, sites.segments(), is_proven ? gap : infinity};
    if (frontier.status == Status::within_tolerance && !is_proven) frontier.status = Status::feasible;
    frontier.bound = {top.bound, is_proven ? frontier.segments.front().from.total : 0};
    frontier.counters = mip.counters;
    return frontier;
}

}  // namespace

FrontierMethod epsilon_constraint_method() {
    return {
        .name = "epsilon-constraint",
        .source = "after Brimberg and Juel 1998, on the model of Nadirler 2004",
        .summary = "Efficient sites at rising levels of L, each from two solves of the biobjective MIP.",
        .complexity = "two MIPs for each step",
        .guarantee = Guarantee::tolerance,
        .scope = Scope::rectilinear(),
        .options = OptionSpecs{OptionSpec::integer("steps", "10", "L rises by the greatest L over this", 1, 1e6)} +
                   model_options(),
        .run = run_epsilon_constraint};
}

}  // namespace nimby
