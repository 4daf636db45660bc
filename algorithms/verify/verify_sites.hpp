#pragma once

#include "nimby/algorithms/verify/verify.hpp"

namespace nimby {

/// What is claimed of several facilities.
struct SitesClaim {
    /// None claim that no choice is feasible. A site's value is its own part, or NaN if none is stated.
    std::vector<Candidate> sites;
    double value = NAN;
    /// No choice is better than this by more than the tolerance. With NaN, no such claim is made.
    double bound = NAN;
};

struct SitesVerdict {
    Verdict::Finding finding = Verdict::Finding::verified;
    /// Whether the search for better sites was finished. If it was not, `verified` speaks of feasibility alone.
    bool is_bound_proven = false;
    std::string message;
    std::vector<Point> better;
};

/// The steps that the search for better sites takes by default, which is some seconds' worth.
inline constexpr double usual_verify_steps = 2e9;

/// Checks a claim for maximin, dispersion or minsum, sharing no search code with any method.
///
/// It always checks the number of sites, that each is feasible, that they keep apart, and the values. It then
/// looks for better sites, for at most so many steps; see `rival_sites.hpp`.
SitesVerdict verify(const Problem& problem, const Goal& goal, const SitesClaim& claim,
                    double tolerance = usual_criteria_tolerance, double steps = usual_verify_steps,
                    const RunControl& control = RunControl());

/// Likewise for a frontier of L against W with its `site_sets`. Among candidates, and with a tolerance below 1, it
/// looks for a choice that the frontier lacks.
SitesVerdict verify_sets(const Problem& problem, const Frontier& frontier, double tolerance,
                         double steps = usual_verify_steps, const RunControl& control = RunControl());

}  // namespace nimby
