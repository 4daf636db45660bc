#pragma once

#include "nimby/algorithms/criteria/approximation.hpp"
#include "nimby/algorithms/frontier/envelope.hpp"

namespace nimby::general {

/// The first two criteria of an Approximation as outcomes, and what a frontier's gap allows in each.
///
/// The gap is spent in three parts: on the search, on replacing its short chords by traced ones, and on the
/// difference between a chord's stated values and those of its sites.
class Outcomes {
public:
    static constexpr double search_share = 0.4;
    static constexpr double tracing_share = 0.25;
    static constexpr double chord_share = 0.3;
    /// That of a series, which is a part of every slack.
    static constexpr double series_share = 0.02;

    /// The gap in each criterion is relative to its own size, or to `least_units` where that is more.
    Outcomes(const Approximation& model, double gap, Outcome least_units)
        : model_(&model), gap_(gap), least_units_(least_units) {}

    [[nodiscard]] const Approximation& model() const { return *model_; }
    [[nodiscard]] double gap() const { return gap_; }

    [[nodiscard]] RatedSite rate(Point site) const {
        return {{model_->score(0, site), -model_->score(1, site)}, site};
    }

    /// A share of the gap at an outcome, but no less than the noise.
    [[nodiscard]] Outcome slack(const Outcome& outcome, double share) const;
    /// The site with that much less in the first criterion, and that much more in the second.
    [[nodiscard]] RatedSite worsened(RatedSite site, double share) const;
    /// Whether the envelope comes within that share of the gap of every outcome between the two.
    [[nodiscard]] bool covers(const Envelope& envelope, const RatedSite& a, const RatedSite& b,
                              double share) const {
        return envelope.weakly_dominates(worsened(a, share), worsened(b, share));
    }

    /// A bound on how far the true values along a chord are from the straight line between those at its ends, in
    /// units of what is allowed.
    [[nodiscard]] double chord_error(const RatedSite& a, const RatedSite& b) const;

private:
    const Approximation* model_;
    double gap_;
    Outcome least_units_;
};

/// The efficient corners of two ceilings on a polygon, in order of the first. The ceilings are concave, so the
/// straight lines between those corners are the whole efficient set of this small biobjective linear program.
std::vector<RatedSite> efficient_corners(const ConvexCell& polygon, const Ceiling& first, const Ceiling& second);

}  // namespace nimby::general
