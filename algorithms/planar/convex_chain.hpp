#pragma once

#include <span>

#include "nimby/lib/model/frontier.hpp"

namespace nimby {

/// The sites that are best for some weighted sum of the two criteria, in order of growing L. They are the
/// efficient corners of the outcomes' convex hull. The list is sorted on the way.
inline std::vector<RatedSite> convex_chain(std::span<RatedSite> sites) {
    std::ranges::sort(sites, [](const RatedSite& a, const RatedSite& b) {
        return a.least > b.least || (a.least == b.least && a.total < b.total);
    });
    // From the greatest L downwards, each site that counts is cheaper than the last, and turns the right way.
    std::vector<RatedSite> chain;
    for (const RatedSite& site : sites) {
        if (!chain.empty() && site.total >= chain.back().total) continue;
        const auto from_here = [&](const RatedSite& other) {
            return Point{other.least - site.least, other.total - site.total};
        };
        while (chain.size() > 1 && cross(from_here(chain.back()), from_here(chain[chain.size() - 2])) <= 0)
            chain.pop_back();
        chain.push_back(site);
    }
    std::ranges::reverse(chain);
    return chain;
}

}  // namespace nimby
