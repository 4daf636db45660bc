#include "nimby/lib/geometry/metric.hpp"

#include "nimby/lib/support/error.hpp"
#include "nimby/lib/support/text.hpp"

namespace nimby {

std::string_view name_of(Metric metric) {
    if (metric == Metric::l2) return "l2";
    return metric == Metric::l1 ? "l1" : "linf";
}

Metric metric_named(std::string_view name) {
    for (const Metric metric : {Metric::l1, Metric::l2, Metric::linf}) {
        if (lowercase(name) == name_of(metric)) return metric;
    }
    throw InputError(unknown_name("metric", name, {"l1", "l2", "linf"}));
}

}  // namespace nimby
