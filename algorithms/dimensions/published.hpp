#pragma once

#include "nimby/algorithms/dimensions/box_space.hpp"
#include "nimby/algorithms/framework/bound.hpp"
#include "nimby/algorithms/framework/method.hpp"

/// The published methods that are stated for m dimensions. Each takes the task of the method of the same name.
namespace nimby::dimensions {

/// Sayin's (2000) model for `l1`, as in site_model.hpp with m axes in place of two; for minsum, a linear program.
Result by_mip(const Task& task);

/// White's (1996) search, as in white_local.cpp.
Result by_white_search(const Task& task);

/// Dasarathy and White's (1980) search for the largest empty sphere whose centre lies in a polyhedron.
///
/// By the Kuhn-Tucker conditions a local optimum is equally far from k nearest points and lies on 4 - k faces, for
/// k from 1 to 4. So for each point, any two of its bisecting planes and the faces meet in a line, and the
/// candidates are the two ends of the part of that line which is feasible and has no nearer point. A Lagrangian
/// upper bound on the radius leaves out far points and lines, and the best radius so far ends the clipping of a
/// line.
///
/// It is known here only from the survey in Nadirler (2004), which gives those ingredients and not their order.
Method dasarathy_white_method();

/// The weighted distances from the points that can be nearest in a block to its corners, for a VertexQuery. Of
/// very many it takes those of the least greatest distance, which leaves any bound valid.
std::vector<double> corner_table(const Cloud& cloud, Metric metric, const Block& block,
                                 std::vector<std::uint32_t>& points);

/// The numbers of all points that count in L.
std::vector<std::uint32_t> protected_points_of(const Cloud& cloud);

/// L at a site, among some points.
double least_among(const Cloud& cloud, Metric metric, std::span<const std::uint32_t> points, const Vector& site);

}  // namespace nimby::dimensions
