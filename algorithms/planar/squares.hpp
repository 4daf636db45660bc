#pragma once

#include <memory>
#include <vector>

#include "nimby/algorithms/framework/method.hpp"
#include "nimby/lib/geometry/patch.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {

/// A square of a box method, with the part of the region in it.
struct Square {
    Box box;
    Patch patch;
    /// For maximin: the points that can be nearest in it. Squares share a list that has not changed.
    std::shared_ptr<const std::vector<DemandPoint>> points;
    double bound = infinity;
    int depth = 0;

    /// The smallest square around the region, with all protected points.
    static Square around(const Instance& instance);

    /// Those of its quarters that touch the region. They inherit its points and its bound.
    [[nodiscard]] std::vector<Square> quarters() const;

    /// Drops the points that are too far to be nearest, given that `bound` is an upper bound on L here.
    void filter_points(Metric metric);

    /// Whether doubles can no longer divide it.
    [[nodiscard]] bool is_tiny() const {
        return patch.box().longer_side() <= tolerances::moved_site * box.resolution() || depth >= 60;
    }
};

/// Counts what a box method does with its squares, and tells the run's observer.
class SquareLog {
public:
    explicit SquareLog(const Task& task) : control_(&task.control), area_(task.instance.region().area()) {}

    void note(const Square& square, BoxFate fate, int phase = 1);

    /// The share of the region's area that was pruned in a phase, or in all for 0.
    [[nodiscard]] double pruned_share(int phase = 0) const;
    /// `boxes`, `boxes_pruned` and `area_pruned`.
    [[nodiscard]] Counters counters() const;

private:
    const RunControl* control_;
    double area_;
    std::array<double, 3> pruned_area_{};
    double boxes_ = 0;
    double pruned_ = 0;
};

/// The relative gap at which a method stops.
OptionSpec tolerance_option();
/// The number of stored squares at which a method gives up.
OptionSpec max_boxes_option();

}  // namespace nimby
