// The checks of a claim about any criterion or mix, and of a frontier. examiner.hpp has the search behind both.
#include "nimby/algorithms/verify/examiner.hpp"
#include "nimby/algorithms/verify/tolerance.hpp"
#include "nimby/algorithms/verify/verify_layers.hpp"
#include "nimby/lib/model/surroundings.hpp"

namespace nimby {
namespace {

using namespace verification;
using Finding = Verdict::Finding;
using Values = CellCriterion::Values;

/// As in `general::maximise`, a mix is measured against no less than this share of its terms' sizes.
constexpr double cancelling_share = 1e-3;
/// A chord is checked at sites that are at most this share of the region's size apart.
constexpr double sample_spacing = 1.0 / 128;

/// Whether a frontier has, at each level between those of two outcomes, no greater a cost than their straight
/// line.
bool lies_below(const Segments& segments, Outcome a, Outcome b) {
    if (a.least > b.least) std::swap(a, b);
    auto segment =
        std::ranges::partition_point(segments, [&](const FrontierSegment& one) { return one.to.least < a.least; });
    const auto holds_at = [&](double level) {
        const double cost =
            level >= b.least ? b.total : a.total + (level - a.least) / (b.least - a.least) * (b.total - a.total);
        return segment->at_level(level).total <= (a.least == b.least ? std::min(a.total, b.total) : cost);
    };
    // Up to the end of each segment the frontier is convex, so the two ends of that stretch decide.
    for (double level = a.least; segment != segments.end(); level = (segment++)->to.least) {
        if (!holds_at(level) || !holds_at(std::min(segment->to.least, b.least))) return false;
        if (segment->to.least >= b.least) return true;
    }
    return false;
}

}  // namespace

Verdict verify(const Problem& problem, const Goal& goal, const Candidate& claim, double tolerance,
               const RunControl& control) {
    if (problem.has(Trait::several))
        refuse("the problem has several facilities, so the claim needs all their sites");
    if (tolerance != infinity) require_tolerance(tolerance);
    require_subjects(problem, goal.criteria());
    Examiner examiner(problem, goal.criteria(), control);
    const double sign = goal.score_sign();
    const auto value_at = [&](Point site) {
        double score = 0;
        for (std::size_t k = 0; k < goal.shares.size(); ++k) {
            if (goal.shares[k].weight > 0)
                score += goal.shares[k].weight * goal.shares[k].criterion.sign() * examiner.value_of(k, site);
        }
        return sign * score + 0.0;
    };
    Verdict verdict;
    const bool has_site = !std::isnan(claim.location.x);
    double unit = 0;
    double noise = 0;
    if (has_site) {
        examiner.choose_site_at(claim.location, [&] {
            if (examiner.check(claim.location, control).finding != Finding::verified) return infinity;
            return std::fmin(std::abs(value_at(claim.location) - claim.value), std::numeric_limits<double>::max());
        });
        verdict = examiner.check(claim.location, control);
        if (verdict.finding != Finding::verified) return verdict;
        verdict.value_at_site = value_at(claim.location);
        for (std::size_t k = 0; k < goal.shares.size(); ++k) {
            const auto [value, change] =
                goal.shares[k].weight > 0 ? examiner.measure(k, claim.location) : std::pair(0.0, 0.0);
            unit += cancelling_share * goal.shares[k].weight * std::abs(value);
            noise += 2 * goal.shares[k].weight * change;
        }
        unit = std::isfinite(unit) ? std::max(unit, std::abs(verdict.value_at_site)) : 0;
        if (claim.value != verdict.value_at_site &&
            !(std::abs(claim.value - verdict.value_at_site) <=
              std::min(tolerance, usual_criteria_tolerance) * unit + noise))
            verdict.finding = Finding::wrong_value;
    }
    if (tolerance == infinity) return verdict;
    const auto covers = [&](const std::vector<Values>& scores, double share) {
        for (std::size_t vertex = 0; vertex < scores[0].size() && has_site; ++vertex) {
            Real total = 0;
            for (std::size_t k = 0; k < scores.size(); ++k)
                total += goal.shares[k].weight > 0 ? goal.shares[k].weight * scores[k][vertex] : 0;
            if (!(total <= sign * verdict.value_at_site + share * (tolerance * unit + noise))) return false;
        }
        return has_site;
    };
    const LayerCover cover = examiner.search(covers, control);
    verdict.boxes = cover.cells;
    if (cover.uncovered) verdict.better = {*cover.uncovered, value_at(*cover.uncovered)};
    if (verdict.finding == Finding::verified && (verdict.better || control.stopped()))
        verdict.finding = verdict.better ? Finding::not_optimal : Finding::stopped;
    return verdict;
}

FrontierVerdict verify(const Problem& problem, const Segments& segments, double tolerance,
                       const RunControl& control) {
    if (problem.has(Trait::several))
        refuse("the problem has several facilities, so the claim needs all their sites");
    if (!(tolerance >= tolerances::least_verified)) require_tolerance(tolerance);
    const std::vector<Criterion> pair = problem.pair();
    require_subjects(problem, pair);
    Examiner examiner(problem, pair, control);
    const Axes axes = problem.axes();
    const auto rate = [&](Point site) {
        return RatedSite{axes.outcome_of({examiner.value_of(0, site), examiner.value_of(1, site)}), site};
    };
    Outcome units;
    Outcome noise;
    if (!segments.empty()) {
        units = gap_units(problem, ideal_of(segments));
        // A nuisance is left out: it is measured against its own size, and near a town its rounding is huge.
        for (const Point end : {segments.front().from.location, segments.back().to.location}) {
            examiner.choose_site_at(end, [] { return 0; });
            if (!pair[0].decays && !pair[0].raster)
                noise.least = std::max(noise.least, 4 * examiner.measure(0, end).second);
            if (!pair[1].decays && !pair[1].raster)
                noise.total = std::max(noise.total, 4 * examiner.measure(1, end).second);
        }
    }
    const auto slack_at = [&](const Outcome& outcome, double gap) {
        return Outcome{gap * std::max(std::abs(outcome.least), units.least) + noise.least,
                       gap * std::max(std::abs(outcome.total), units.total) + noise.total};
    };

    const double precision = tolerance < 1 ? tolerance : widest_stated_gap;
    for (std::size_t k = 0; k < segments.size() && !control.should_stop(); ++k) {
        const FrontierSegment& segment = segments[k];
        const auto is_in_order = [&](const RatedSite& a, const RatedSite& b) {
            const Outcome slack = slack_at(a, claimed_site_tolerance);
            return a.least <= b.least + slack.least && a.total <= b.total + slack.total;
        };
        if (!is_in_order(segment.from, segment.to) || (k > 0 && !is_in_order(segments[k - 1].to, segment.from)))
            return {Finding::not_optimal,
                    segment.from,
                    {},
                    "is out of order, so one of the frontier's own sites beats another"};
        const double length = distance(Metric::l2, segment.from.location, segment.to.location);
        const double size = problem.region().bounds().longer_side();
        const int parts =
            length == 0
                ? 1
                : static_cast<int>(std::clamp(std::ceil(length / size / sample_spacing), 2.0, 2 / sample_spacing));
        for (int part = 0; part <= parts; ++part) {
            const RatedSite claimed = segment.at_share(static_cast<double>(part) / parts);
            const Outcome slack = slack_at(claimed, precision);
            const auto has_values = [&] {
                const RatedSite found = rate(claimed.location);
                return std::abs(found.least - claimed.least) <= slack.least &&
                       std::abs(found.total - claimed.total) <= slack.total;
            };
            const bool is_honest = examiner.for_some_site_at(widened(claimed.location), has_values);
            if (const Verdict verdict = examiner.check(claimed.location, control);
                verdict.finding != Finding::verified)
                return {verdict.finding,
                        claimed,
                        {},
                        verdict.rule.empty() ? "is outside the region" : "breaks the rule to be " + verdict.rule};
            if (!is_honest) return {Finding::wrong_value, claimed, rate(claimed.location), "has other values"};
        }
    }
    const auto covers = [&](const std::vector<Values>& scores, double share) {
        std::vector<Outcome> outcomes;
        for (std::size_t vertex = 0; vertex < scores[0].size(); ++vertex) {
            const Outcome outcome{static_cast<double>(scores[0][vertex]), -static_cast<double>(scores[1][vertex])};
            if (outcome.least == -infinity || outcome.total == infinity) return !segments.empty();
            if (!std::isfinite(outcome.least + outcome.total)) return false;
            const Outcome slack = slack_at(outcome, tolerance);
            outcomes.push_back({outcome.least - share * slack.least, outcome.total + share * slack.total});
        }
        const Outcome ideal{std::ranges::max(outcomes, {}, &Outcome::least).least,
                            std::ranges::min(outcomes, {}, &Outcome::total).total};
        if (lies_below(segments, ideal, ideal)) return true;
        for (std::size_t i = 0; i < outcomes.size(); ++i) {
            for (std::size_t j = 0; j <= i; ++j) {
                if (!lies_below(segments, outcomes[i], outcomes[i - j])) return false;
            }
        }
        return true;
    };
    const auto missed = tolerance < 1 ? examiner.search(covers, control).uncovered : std::nullopt;
    if (missed)
        return {Finding::not_optimal,
                rate(*missed),
                {},
                "is feasible, and the frontier does not come within the tolerance of it"};
    return {control.stopped() ? Finding::stopped : Finding::verified};
}

}  // namespace nimby
