#include "nimby/algorithms/framework/bound_set.hpp"

namespace nimby {

BoundSet::BoundSet(const Task& task, std::string_view option, Bound::Kind kind)
    : task_(&task), kind_(kind), bounds_(task.registry.bounds_named(task.options.text(option))) {
    for (const Bound* bound : bounds_) {
        if (bound->kind != kind)
            refuse("the option {} needs {} bound, and {} is not one", option,
                   kind == Bound::Kind::upper ? "an upper" : "a lower", bound->name);
        if (!bound->applies_to(task.instance.metric()))
            refuse("the bound {} does not apply to the metric {}", bound->name, name_of(task.instance.metric()));
    }
}

double BoundSet::operator()(const Patch& patch, std::span<const DemandPoint> points, double enough) const {
    const bool is_upper = kind_ == Bound::Kind::upper;
    // Among layers, the task's own points are only those that are served.
    const Instance instance = task_->problem == nullptr ? task_->instance
                                                        : Instance::of(points, task_->instance.metric(),
                                                                       Region::from_pieces(patch.pieces()));
    double tightest = is_upper ? infinity : -infinity;
    for (const Bound* bound : bounds_) {
        const double value = bound->evaluate({instance, instance.metric(), patch.box(), patch, points,
                                              task_->options, task_->control, &counters_, &task_->registry});
        if (std::isnan(value))
            refuse("the bound {} returned NaN; nimby audit {} may show why", bound->name, bound->name);
        tightest = is_upper ? std::min(tightest, value) : std::max(tightest, value);
        if (is_upper && tightest <= enough) break;
    }
    return tightest;
}

OptionSpec bound_option(std::string fallback) {
    return OptionSpec::text("bound", std::move(fallback),
                            "upper bounds, with commas between them; the least is taken");
}

}  // namespace nimby
