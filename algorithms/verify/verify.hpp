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
    std::optional<Candidate> better;  ///< A feasible site with a greater L than the claim's.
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
Verdict verify(const Problem& problem, const Candidate& claim, double tolerance = default_verify_tolerance,
               const RunControl& control = RunControl());

}  // namespace nimby
