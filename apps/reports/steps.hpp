#pragma once

#include "nimby/apps/reports/wording.hpp"

namespace nimby::reports {

/// One of the few sites by which a frontier is read.
struct FrontierStep {
    /// "A" for the first, as on the map.
    std::string letter;
    /// Such as "cheapest", "knee" or "knee, balanced".
    std::string name;
    RatedSite site;
    /// The two criteria in plain figures. For distance against cost they are the nearest town and the mean haul.
    std::array<std::string, 2> figures;
    /// Against the step before, such as "89% more distance for 6.3% more cost". It is empty for the first.
    std::string gain;
};

/// The two ends of a frontier, its knees and its balanced site, from the best in the second criterion to the best
/// in the first.
std::vector<FrontierStep> steps_of(const Frontier& frontier, const Problem& problem);

/// What `FrontierStep::figures` are.
std::array<std::string, 2> figure_titles(const Frontier& frontier, const Problem& problem);

}  // namespace nimby::reports
