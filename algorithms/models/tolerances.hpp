#pragma once

/// The margins between a figure that one model found and the next model that takes it as a bound. A figure is
/// evaluated at a site, and the model computes it again from scaled coefficients, so the two differ by rounding.
/// Each of the first four widens a bound. It can admit a solution too many, and never cuts one off.
namespace nimby::model_tolerances {

/// The share by which a bound on L, or a model's optimum that prunes a square, is widened. It is 45,000ε, which
/// allows for the scaling there and back even where L is a thousandth of the region's size. It does not cover the
/// solver's own tolerance, so whatever rests on a model is proven to the 1e-9 of lp/certificate.hpp and no
/// further.
inline constexpr double level = 1e-11;

/// The same for an upper bound that was computed directly: a W, which is a compensated sum, or a bound on L.
inline constexpr double cost = 1e-12;

/// The share by which a known L is lowered before it becomes a cutoff. It is ten times the solver's feasibility
/// tolerance, so the search still finds a site when the known L is the optimum itself.
inline constexpr double cutoff = 1e-6;

/// A model may be solved in two stages, of which the second breaks ties among the optima of the first. In the
/// Achievement Scalarizing Program (ASP, in decision/projection.hpp), the second may add this much to the
/// deviation of the first.
inline constexpr double deviation = 1e-13;

/// A second stage that raises L by less than this share of its usual size has only used up the margins above, and
/// the first stage's site stands.
inline constexpr double least_level_gain = 1e-8;

/// The same for the second stage of the ASP, whose objective is scaled to about 1.
inline constexpr double least_tie_gain = 1e-9;

/// In the model's own unit of L: how far above zero the solver may put an L that is zero.
inline constexpr double zero_level = 1e-9;

/// A part of a unit normal that is smaller than this is what rounding left of a zero.
inline constexpr double normal_noise = 1e-13;

}  // namespace nimby::model_tolerances
