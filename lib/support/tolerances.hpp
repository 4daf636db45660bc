#pragma once

#include <limits>

/// The tolerances that several parts of nimby share. The others stand beside the code that they serve, or in the
/// `tolerances.hpp` of its folder.
///
/// Their derivations use ε = 2^-52 ≈ 2.2e-16, the spacing of doubles next to 1. One operation has a relative error
/// of at most ε/2. A weighted distance between two stored points takes at most six operations, none of which
/// subtracts rounded numbers, so its relative error is at most 3ε.
namespace nimby::tolerances {

/// The relative error of one weighted distance, rounded up from 3ε. It also covers any other formula of up to
/// eight operations that does not cancel.
inline constexpr double one_distance = 4 * std::numeric_limits<double>::epsilon();

/// By how much two computations of the same such figure can differ.
inline constexpr double two_distances = 2 * one_distance;

/// The relative error that is allowed to a formula of some tens of operations, such as a criterion with a decay.
inline constexpr double long_formula = 16 * one_distance;

/// How far rounding can move a site, in multiples of `Box::resolution`, the spacing of doubles at its coordinates.
/// One operation moves a coordinate by at most half a spacing.
///
/// A site that was only stored, or is the middle of a box, takes up to two operations on each of its two axes.
inline constexpr double stored_site = 2;

/// One that was also moved to another origin and back, or was interpolated along an edge, takes up to four on each
/// axis.
inline constexpr double moved_site = 4;

/// By how much two such sites can differ that are the same in exact arithmetic.
inline constexpr double two_moved_sites = 2 * moved_site;

/// One from a closed form, such as the crossing of a bisector with an edge, takes up to sixteen on each axis. That
/// holds where the lines cross at a fair angle. A flatter crossing moves farther, but along lines on which the
/// objective hardly changes.
inline constexpr double computed_site = 16;

/// One that is computed from such sites in turn, as the corner of a cell that was cut several times is.
inline constexpr double recomputed_site = 4 * computed_site;

/// A town whose weight is more than this multiple of the least is nearest only right beside itself. So it is no
/// reason to widen the tolerance of L everywhere.
inline constexpr double deciding_weight_ratio = 1000;

/// Takes the place of a length of zero that is divided by, or that must be positive. A coordinate is 0 or at least
/// 1e-60 in size (`limits::least_coordinate`), so two different ones are more than 1e-76 apart. This is far below
/// that, and its square is still a normal double.
inline constexpr double least_length = 1e-100;

/// The same for a figure that is only shown or compared, and is never squared.
inline constexpr double least_divisor = 1e-300;

/// A relative margin for a quick comparison of two distances that may be equal in exact arithmetic. They can
/// differ by `two_distances`, and this is 560 times that. Its users allow for the rounding of the site separately.
inline constexpr double distance_rounding = 1e-12;

/// A square counts as no larger than a side that was typed if it exceeds that by no more than this share. Halving
/// a box rounds its width, and without the margin a side such as 12.5 of 100 could be divided once too often.
inline constexpr double side_rounding = 1e-9;

/// Two values of a criterion that differ by no more than this share are the same to a decision maker and to a
/// check. It is the precision to which the simplex method proves an objective.
inline constexpr double same_outcome = 1e-9;

/// Two importances whose sum is this close to 1 were meant to sum to 1, so nobody is told that they were scaled.
inline constexpr double importance_sum = 1e-9;

/// A smaller gap is rounding error, and is shown as 0.
inline constexpr double least_shown_gap = 1e-11;

/// The least relative tolerance that `verify` takes. A claim is a double, which a search found to about twelve
/// digits.
inline constexpr double least_verified = 1e-12;

/// The relative gap to which Euclidean minsum is proven. W is a compensated sum, whose error is a few ε however
/// many terms it has, so the cutting planes still make progress at this gap.
inline constexpr double convex_gap = 1e-12;

}  // namespace nimby::tolerances
