#pragma once

#include "nimby/lib/model/frontier.hpp"

namespace nimby {

/// A bend is a knee only if it lies this far from the chord that would replace it, where both criteria run from 0
/// to 1 over the frontier.
inline constexpr double least_knee_depth = 0.015;
inline constexpr std::size_t most_knees = 4;

/// The knees of a frontier, in order of growing L: the efficient sites beyond which more distance suddenly costs
/// much more. The last site before a jump in W is the usual example.
///
/// Steps: scale both criteria to the frontier's own ranges, and begin with the chord from the cheapest site to the
/// farthest. Add the end of a segment that lies farthest from the present chords, on either side, and repeat
/// (Douglas and Peucker's simplification of a line). A knee is a vertex at which the chords get steeper. It stops
/// at `most_knees` of them, or when no end is `least_knee_depth` away.
///
/// Guarantee: each knee is a closed end of a segment, and so a site of the frontier. A straight or concave
/// frontier has none. They are a reading aid, and express no preference.
std::vector<RatedSite> knees_of(const Segments& segments);

}  // namespace nimby
