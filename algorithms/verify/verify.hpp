#pragma once

#include <optional>
#include <string>

#include "nimby/lib/model/problem.hpp"
#include "nimby/lib/model/result.hpp"
#include "nimby/lib/model/run_control.hpp"

namespace nimby {

/// What `verify` found.
struct Verdict {
    enum class Finding : std::uint8_t { verified, outside_region, wrong_value, not_optimal, stopped, breaks_rule };

    Finding finding = Finding::verified;
    double value_at_site = 0;
    std::optional<Candidate> better;  ///< A feasible site that is better than the claim.
    std::size_t boxes = 0;
    std::string rule;  ///< The one that is broken, in words.

    /// One sentence for people.
    [[nodiscard]] std::string explain(const Candidate& claim) const;
};

std::string_view name_of(Verdict::Finding finding);

inline constexpr double default_verify_tolerance = 1e-9;

/// Checks a claimed maximin optimum, sharing no search code with any method.
///
/// The site must lie in the region and have the claimed value, and the balls of radius value / w must cover the
/// region, all to the relative `tolerance`. The site is also allowed the rounding of its coordinates to doubles.
/// Numbers are read as the decimals that were typed. Each decision is made in rationals, unless doubles make it
/// with room for their rounding error.
///
/// Among layers and rules the site must also obey the rules, and the balls lie around segments. Those decisions
/// are made in extended precision, with the problem's `rounding` as their margin. There, a location of NaN is the
/// claim that no site is feasible.
Verdict verify(const Problem& given, const Candidate& claim, double tolerance = default_verify_tolerance,
               const RunControl& control = RunControl());

/// The default tolerance for any other claim, and the widest gap that a result may state in place of it.
inline constexpr double usual_criteria_tolerance = 1e-6;
inline constexpr double widest_stated_gap = 1e-3;

/// Likewise for any goal, in any distance and under any limits, in extended precision.
///
/// It is rejected if a feasible site is better by more than the relative `tolerance`. If it is verified, none is
/// better by more than 1.5 times that. With an infinite tolerance only the site and its value are checked.
Verdict verify(const Problem& problem, const Goal& goal, const Candidate& claim,
               double tolerance = usual_criteria_tolerance, const RunControl& control = RunControl());

/// What `verify` found in a frontier.
struct FrontierVerdict {
    Verdict::Finding finding = Verdict::Finding::verified;
    /// A site of the frontier that is wrong, or one that it lacks.
    RatedSite site;
    std::optional<Outcome> true_values;
    std::string fault;  ///< The rest of a sentence about that site.
};

/// Checks a claimed frontier of the problem's two criteria, with the `tolerance` as its gap; see `Frontier::gap`.
///
/// The ends of each segment, its middle and further sites along a long one must be feasible and have the stated
/// values. Both criteria must grow along the list. And every feasible site must be within the tolerance of the
/// frontier, which is decided as above. With a tolerance of 1 or more that last check is left out. No segments
/// claim that no site is feasible.
FrontierVerdict verify(const Problem& problem, const Segments& segments, double tolerance,
                       const RunControl& control = RunControl());

}  // namespace nimby
