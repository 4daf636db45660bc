#pragma once

#include "nimby/lib/geometry/patch.hpp"
#include "nimby/lib/model/options.hpp"
#include "nimby/lib/model/result.hpp"
#include "nimby/lib/model/run_control.hpp"

/// The "T feasible points" from which the thesis takes its lower bounds and incumbents (sections 3.4.2 and 4.2).
///
/// The thesis calls them random and does not list them, but its tables show a lattice. With T = 100, ten steps
/// along each side of a square, edges included, give all four lower bounds of Table 3.12 and 22 of the 25 sites of
/// Table 4.16.
namespace nimby {

/// `samples`, which is T and at least `fewest`, and `sampling`.
OptionSpecs sample_options(double fewest = 1);

/// The feasible ones of the (k + 1)² sites that divide each side of the patch's box into k steps, where k is √T
/// rounded. They come column by column from the south-west. A patch so thin that it misses them all gives the
/// vertices of one piece instead.
std::vector<Point> lattice_sites(const Patch& patch, std::size_t count);

/// The sites that `sample_options` ask for. Random ones depend only on `square` and the run's seed.
std::vector<Point> sample_sites(const Box& square, const Patch& patch, const Options& options,
                                const RunControl& control);

/// The one of those sites with the greatest L. A stopped run still tries the first.
Incumbent best_sample(Metric metric, std::span<const DemandPoint> points, const Patch& patch,
                      const Options& options, const RunControl& control);

}  // namespace nimby
