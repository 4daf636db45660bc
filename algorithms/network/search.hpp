#pragma once

#include "nimby/algorithms/criteria/optimum.hpp"
#include "nimby/algorithms/network/roads.hpp"

/// The best sites and the efficient set on a network.
///
/// Formulation: those of optimum.hpp and trade_off.hpp, where the site lies on the lines. Each criterion goes
/// along the lines or measures in a straight line, and the rules always do the latter.
///
/// Steps:
/// 1. Take the cell of Roads with the best bound. Until it is a feasible stretch of one segment, it is only
///    bounded and split.
/// 2. Find the costs from its edge's two ends to the towns; see TownCosts. That tightens the bounds of other
///    cells.
/// 3. Search the stretch as a polygon of two vertices, by the same steps as in the plane.
///
/// Guarantee: that of the plane. Without a decay, a raster or a user's function, each criterion is piecewise
/// linear or convex along a stretch, and the best site is proven to rounding. Hakimi (1964) showed that minsum is
/// least at a node and minimax where two tents meet, and Church and Garfinkel (1978) that maxisum is greatest at a
/// node or a peak. The steps end at just those places, and also at the ends of stretches, which a rule adds.
///
/// Source: this project.
namespace nimby::network {

/// The gap that is proven unless another is asked for.
double usual_gap(const Problem& problem, const Goal& goal);

Result best_sites(const Problem& problem, const Goal& goal, double gap, const Shortlist& shortlist,
                  const RunControl& control, const FieldWrapper& wrap = {});

/// As `general::maximise`. `place` gets the stretch that holds the best site.
general::Optimum maximise(Roads& roads, std::span<const double> weights, double gap, const RunControl& control,
                          const std::vector<Box>& boxes = {}, Roads::Cell* place = nullptr);

/// As `general::has_no_site`.
bool has_no_site(const Problem& problem, const std::vector<Criterion>& rasters, const RunControl& control);

/// With nuisance against minsum, both along the lines, this is the network model of Skriver and Andersen (2003).
/// Only the sites in `boxes` count, if there are any.
Frontier trade_off(const Problem& problem, double gap, const RunControl& control,
                   const std::vector<Box>& boxes = {});

}  // namespace nimby::network
