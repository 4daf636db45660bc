#include "nimby/algorithms/decision/projection.hpp"

#include "nimby/lib/support/error.hpp"

namespace nimby {
namespace {

/// Two deviations tie if they differ by no more than this, which is some tens of ε. The page has the same figure
/// in decision.js.
constexpr double tie_rounding = 1e-14;

}  // namespace

Importance Importance::of(double least, double total) {
    if (least < 0 || total < 0)
        refuse("an importance cannot be negative: that would prefer the worse of two sites");
    if (!(least + total > 0) || std::isinf(least + total))
        refuse("at least one importance must be above zero, and both finite");
    return {least / (least + total), total / (least + total)};
}

Outcome Aspiration::usable_scale() const {
    return {scale.least == 0 ? 1 : std::abs(scale.least), scale.total == 0 ? 1 : std::abs(scale.total)};
}

Outcome Aspiration::shortfall(const Outcome& outcome) const {
    return {importance.least * (reference.least - outcome.least) / usable_scale().least,
            importance.total * (outcome.total - reference.total) / usable_scale().total};
}

double Aspiration::deviation(const Outcome& outcome) const {
    const Outcome parts = shortfall(outcome);
    return std::max(parts.least, parts.total);
}

double Aspiration::tie_break(const Outcome& outcome) const {
    return outcome.total / usable_scale().total - outcome.least / usable_scale().least;
}

RatedSite project(const Segments& segments, const Aspiration& aspiration) {
    const auto objective = [&](const RatedSite& site) {
        return aspiration.deviation(site) - aspiration.rho.value_or(0) * (site.least - site.total);
    };
    RatedSite best = segments.front().from;
    double least = objective(best);
    const auto consider = [&](const RatedSite& site) {
        const double value = objective(site);
        const double noise = tie_rounding * (1 + std::abs(least));
        if (value < least - noise ||
            (value <= least + noise && aspiration.tie_break(site) < aspiration.tie_break(best))) {
            best = site;
            least = value;
        }
    };
    // Along a segment the objective is convex, with one corner where the two shortfalls are equal.
    for (const FrontierSegment& segment : segments) {
        const Outcome start = aspiration.shortfall(segment.from);
        const Outcome end = aspiration.shortfall(segment.to);
        if (!segment.from_open) consider(segment.from);
        if (!segment.to_open) consider(segment.to);
        const double before = start.least - start.total;
        const double after = end.least - end.total;
        if (before > 0 && after < 0) consider(segment.at_share(before / (before - after)));
    }
    return best;
}

Aspiration balanced_aspiration(const Segments& segments) {
    const Outcome ideal = ideal_of(segments);
    const Outcome nadir = nadir_of(segments);
    return {ideal, {}, {ideal.least - nadir.least, nadir.total - ideal.total}, {}};
}

}  // namespace nimby
