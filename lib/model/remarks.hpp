#pragma once

#include "nimby/lib/model/problem.hpp"

/// Warnings about a question or an answer that is valid, and probably not what was meant.
namespace nimby {

/// A map's distances may be off by this share before there is a warning.
inline constexpr double tolerable_distortion = 0.01;

/// The relative error, against the ellipsoid, of the straight-line distances that decide the objective and the
/// rules at a site: those to the nearest features, to the farthest point, or their sum. It is 0 without a map.
double deciding_distortion(const Problem& problem, Objective objective, Point site);

/// About weights and layers that the objective takes no notice of.
std::vector<std::string> remarks_on_objective(const Problem& problem, Objective objective);

/// About the wind, the service metric, the decay and the rasters that neither these criteria nor the limits use,
/// and about weights and layers that only L would.
std::vector<std::string> remarks_on_criteria(const Problem& problem, const std::vector<Criterion>& criteria);

/// About distortion, and about a site that protection lets into a village.
std::vector<std::string> remarks_on_site(const Problem& problem, Objective objective, Point site);

/// About the distortion of W, for the questions that weigh it against L.
std::vector<std::string> remarks_on_trade_off(const Problem& problem);

}  // namespace nimby
