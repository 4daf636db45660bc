#include "nimby/algorithms/bounds/bounds.hpp"
#include "nimby/algorithms/models/maximin_mip.hpp"
#include "nimby/algorithms/sieve/sieve.hpp"

namespace nimby {
namespace {

ModelSettings settings_for(const BoundQuery& query) {
    if (query.registry != nullptr && query.options.has("branching"))
        return model_settings({query.instance, Objective::maximin, query.options, query.control, *query.registry});
    static const mip::Rules rules = mip::default_rules();
    return {mip::strategy_from({{"preset", query.options.text("preset")}}, rules)};
}

void count_work(Counters& totals, const Counters& solver) {
    add_to(totals, solver);
    add_to(totals, {{"mips", 1},
                    {"inside_mips", 1},
                    {"inside_nodes", solver.at("nodes")},
                    {"inside_iterations", solver.at("iterations")}});
}

double optimum_for_inside_points(const BoundQuery& query) {
    const Box& box = query.box;
    std::vector<DemandPoint> inside;
    std::ranges::copy_if(query.points, std::back_inserter(inside), [&](const DemandPoint& point) {
        return box.low.x < point.location.x && point.location.x < box.high.x && box.low.y < point.location.y &&
               point.location.y < box.high.y;
    });
    if (inside.empty()) return infinity;
    if (query.options.has("inside-limit") && std::ssize(inside) > query.options.integer("inside-limit"))
        return infinity;
    const Instance part = Instance::of(inside, query.metric, Region::from_pieces(query.patch.pieces()));
    if (query.metric == Metric::l2 || query.options.text("inside-solver") == "sieve")
        return sieve_maximin(part, query.control.quiet()).bound;
    const Result result = maximin_by_mip(part, settings_for(query), query.control.quiet());
    if (query.counters != nullptr) count_work(*query.counters, result.counters);
    return result.bound;
}

}  // namespace

OptionSpec inside_limit_option(std::string fallback) {
    return OptionSpec::integer("inside-limit", std::move(fallback),
                               "inside-points says nothing of a box with more points", 0);
}

Bound inside_points_bound() {
    return {.name = "inside-points",
            .source = "Nadirler 2004, section 3.4.3",
            .summary = "The optimum for the points inside the box alone.",
            .evaluate = optimum_for_inside_points,
            .options = {OptionSpec::choice("inside-solver", "mip",
                                           "what finds that optimum; for l2 it is always sieve", {"mip", "sieve"}),
                        inside_limit_option(""), thesis_preset_option()}};
}

}  // namespace nimby
