#pragma once

#include "nimby/lib/model/result.hpp"

namespace nimby {

/// An `l1` or `linf` instance as a rectilinear one. For `linf` the plane is turned by 45°.
struct RectilinearProblem {
    enum class Points : bool { protected_only, all };

    explicit RectilinearProblem(const Instance& instance, Points which = Points::protected_only)
        : is_turned(instance.metric() == Metric::linf),
          region(is_turned ? instance.region().turned() : instance.region()) {
        for (std::size_t i = 0; i < instance.size(); ++i) {
            DemandPoint point = instance.point(i);
            if (is_turned) point.location = turned(point.location);
            if (which == Points::all || point.weight < infinity) points.push_back(point);
        }
    }

    /// A site of this problem as one of the instance.
    [[nodiscard]] Point restored(Point site) const { return is_turned ? turned_back(site) : site; }

    bool is_turned;
    Region region;
    std::vector<DemandPoint> points;
};

}  // namespace nimby
