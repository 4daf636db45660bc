#pragma once

#include "nimby/algorithms/criteria/field.hpp"
#include "nimby/algorithms/sieve/point_index.hpp"
#include "nimby/lib/model/result.hpp"

namespace nimby::general {

/// Asks the sieve whether L exceeds a level anywhere in a large box, which takes it some nanoseconds a point.
///
/// The sieve knows only the three metrics. Any gauge is at most C·‖z‖ + drift·z, with C its norm's stretch, and
/// that is at most r on an ellipse. With s = |drift| / C, scaling the plane by 1 - s² along the wind and by
/// √(1 - s²) across it makes the ellipse a circle of radius r / C, whose centre is s·r / C from the town. So for
/// equal weights the question is a Euclidean one about a moved box. For unequal weights the wind only adds to C.
class PointScreen {
public:
    /// The instance must outlive it.
    PointScreen(const Instance& instance, const Gauge& gauge, const RunControl& control);

    /// Whether a box is so large that the sieve does better than a look at the point nearest to its centre.
    [[nodiscard]] bool suits(const Box& box, double enough) const;
    Field::Screening screen(const Box& box, double enough);

    /// Squares that hold every site of the region whose L is above the level, in one pass. There are none to be
    /// had in a wind.
    std::optional<std::vector<Box>> squares_above(double level);

    /// An upper bound on L at a site.
    [[nodiscard]] double bound_at(Point site) const;
    /// The points whose weighted distance to a box may be at most the level, unless they are many.
    std::optional<std::vector<Obstacle>> points_near(const Box& box, double level);

private:
    [[nodiscard]] Point to_frame(Point site) const;
    [[nodiscard]] Point from_frame(Point place) const;

    kernels::Columns points_;
    RunControl control_;
    Metric metric_;
    double least_weight_;
    double stretch_ = 1;
    double skew_ = 0;
    /// No offset of distance 1 is longer than this on an axis of the index.
    double reach_;
    Point origin_;
    Point axis_{1, 0};
    Point scale_{1, 1};
    std::vector<double> x_;
    std::vector<double> y_;
    Box window_;
    std::optional<sieve::PointIndex> index_;
    /// The best sites of the latest boxes, with the level above which a box that holds one is worth asking about.
    std::vector<Candidate> known_;
    sieve::PointList gathered_;
};

}  // namespace nimby::general
