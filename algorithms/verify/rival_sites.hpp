#pragma once

#include "nimby/algorithms/verify/verify.hpp"

/// The verifier's own search for several sites that beat a level. It is far plainer than that of the methods, and
/// finishes for fewer facilities.
///
/// For maximin and dispersion it keeps boxes, each with one site that is good enough. It backtracks for P boxes
/// whose farthest corners are far enough apart. If their sites are too, those are the answer, and otherwise the
/// boxes that are at fault are halved. For minsum it enumerates the choices of candidates.
///
/// It makes no search in the region for minsum, with a limit on a raster, or where L counts and has a wind or
/// another l_p.
namespace nimby::verification {

struct Rivals {
    std::vector<Point> sites;
    /// Whether it is proven that there are none. In the region, their L may then still beat the level by the share
    /// `tolerance`.
    bool is_complete = false;
    double steps_left = 0;
    bool is_attempted = true;
};

/// Feasible sites whose value is strictly better than the level, and whose L is above the floor.
Rivals find_rivals(const Problem& problem, const Goal& goal, double level, double floor, double tolerance,
                   double steps, const RunControl& control);

/// Whether one site obeys the region, the rules and the limits.
Verdict check_one_site(const Problem& problem, Point site, const RunControl& control);

/// In the gauge's norm, with no wind.
double plain_distance(const Gauge& gauge, Point a, Point b);

}  // namespace nimby::verification
