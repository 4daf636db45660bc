#pragma once

#include "nimby/algorithms/search/best_sites.hpp"

namespace nimby::sieve {

/// The maximin shortlist of a classic instance, at little more than the cost of one solve.
///
/// The sieve lists the squares in which L exceeds a level τ somewhere, and the general search then runs in those
/// alone, asking the sieve's index for nearest points. If its last site is above τ, no other square could have
/// held any of them. If not, τ is lowered. Where that stops paying, the general search gets the whole region.
Result shortlist(const Instance& instance, search::Request request, const RunControl& control);

}  // namespace nimby::sieve
