#pragma once

#include "nimby/lib/model/frontier.hpp"

namespace nimby {

/// A few efficient sites that stand for a whole frontier (Sayin 2000).
struct Representation {
    /// In the frontier's order.
    std::vector<RatedSite> sites;
    /// The greatest distance from an efficient outcome to the nearest of these. The distance is Chebyshev's, with
    /// each criterion measured against its range on the frontier, so it is from 0 to 1.
    double coverage_error = 0;
};

/// The `count` sites with the least coverage error, or all that there are if those are fewer.
///
/// Both criteria grow along the frontier, so each site covers one stretch of it. For a given error, the fewest
/// sites come from taking each as far along as still covers the first outcome that is not yet covered. Bisection
/// on the error then gives the least, to a relative 1e-12. Sayin instead adds the worst covered outcome in each
/// round, which is within a factor of 2 of that. Here that only spends the sites that the least error does not
/// need.
///
/// An open end is dominated, so a site keeps a billionth of its segment away from one.
Representation representatives_of(const Segments& segments, std::size_t count);

}  // namespace nimby
