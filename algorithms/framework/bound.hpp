#pragma once

#include <functional>
#include <span>

#include "nimby/lib/geometry/patch.hpp"
#include "nimby/lib/model/instance.hpp"
#include "nimby/lib/model/options.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby {

struct Registry;

/// What a bound is asked about.
struct BoundQuery {
    const Instance& instance;
    Metric metric;
    /// It may be flat, or even a single site.
    Box box;
    /// The feasible part of the box. A bound may ignore it.
    const Patch& patch;
    /// At least one, and all that can be nearest somewhere in the box. Among layers or rules they are points on
    /// the features near the box, whose L is nowhere less than the true one, and only upper bounds are asked.
    std::span<const DemandPoint> points;
    const Options& options;
    const RunControl& control;
    /// If it is not null, a bound may add its work here, and the method reports that with its own counters.
    Counters* counters = nullptr;
    /// The run's registry, if there is one, for options that name a branching rule or a node selector.
    const Registry* registry = nullptr;
};

/// A bound on the greatest L among the feasible sites of a box.
struct Bound {
    enum class Kind : bool { upper, lower };

    std::string name;
    std::string source;
    std::string summary;
    /// An upper bound with nothing to say returns infinity.
    std::function<double(const BoundQuery&)> evaluate;
    Kind kind = Kind::upper;
    std::vector<Metric> metrics{Metric::l1, Metric::l2, Metric::linf};
    OptionSpecs options;

    [[nodiscard]] bool applies_to(Metric metric) const {
        return std::ranges::find(metrics, metric) != metrics.end();
    }
};

}  // namespace nimby
