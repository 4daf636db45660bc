#pragma once

#include <span>

#include "nimby/lib/geometry/patch.hpp"
#include "nimby/lib/model/frontier.hpp"

namespace nimby {

/// I, II, III and so on, and from 400 on the number itself.
std::string region_name(std::size_t number);

/// Groups squares that share more than a corner. The groups come in order of their least W and are named I, II,
/// III and so on. Their boxes are joined into larger rectangles, and their vectors are left for the caller to fill
/// in.
std::vector<CandidateRegion> merge_into_regions(std::span<const KeptSquare> squares);

/// The part of `whole` that lies in any of the boxes, which must not overlap; nothing if there is none.
std::optional<Patch> part_in(const Patch& whole, std::span<const Box> boxes);

}  // namespace nimby
