#include "nimby/algorithms/frontier/envelope.hpp"

#include <utility>

namespace nimby {
namespace {

/// By how many spacings of doubles a site is uncertain: from computing it, and from reading the coordinates, each
/// of which is rounded by up to half a spacing, on two axes and for both sites of a comparison.
constexpr double computed_rounding = 16;
constexpr double typed_rounding = 4;
/// A search among the pieces costs about as much as this many steps from one to the next.
constexpr std::size_t steps_between_leaps = 8;

double cost_of(const FrontierSegment& segment, double level) {
    if (level <= segment.from.least) return segment.from.total;
    if (level >= segment.to.least) return segment.to.total;
    return segment.from.total + (level - segment.from.least) / (segment.to.least - segment.from.least) *
                                    (segment.to.total - segment.from.total);
}

bool is_same_run(const FrontierSegment& a, const FrontierSegment& b) {
    return a.from.location == b.from.location && a.to.location == b.to.location;
}

}  // namespace

Envelope::Rounding Envelope::Rounding::of(const Instance& instance) {
    const double site = std::max(computed_rounding * instance.region().bounds().resolution(),
                                 typed_rounding * instance.resolution());
    Rounding rounding{site, site * std::min(instance.greatest_weight(), 1000 * instance.least_weight())};
    for (std::size_t i = 0; i < instance.size(); ++i) rounding.cost += site * instance.service_weight(i);
    return rounding;
}

FrontierSegment Envelope::efficient_part(const RatedSite& a, const RatedSite& b) const {
    const RatedSite& near = a.least <= b.least ? a : b;
    const RatedSite& far = a.least <= b.least ? b : a;
    if (far.total <= near.total + cost_tolerance(near.total)) return {far, far};
    if (far.least <= near.least + level_tolerance(near.least)) return {near, near};
    return {near, far};
}

double Envelope::cost_at(double level) const {
    const auto piece = pieces_.lower_bound(level);
    return piece == pieces_.end() ? infinity : cost_of(piece->source, level);
}

double Envelope::level_at(double cost) const {
    const auto piece = pieces_.upper_bound(Cost{cost});
    const double reached = piece == pieces_.begin() ? -infinity : std::prev(piece)->end;
    if (piece == pieces_.end() || piece->source.from.total > cost) return reached;
    const auto& [from, to, from_open, to_open] = piece->source;
    return std::max(reached, from.least + (cost - from.total) / (to.total - from.total) * (to.least - from.least));
}

bool Envelope::beats(const Outcome& ideal) const {
    const double tolerance = level_tolerance(ideal.least);
    const double beyond = std::nextafter(ideal.least + 8 * tolerance, infinity);
    if (cost_at(beyond) <= ideal.total + cost_tolerance(ideal.total) / 4) return true;
    // A piece that ends at this level but for rounding still counts. Its cost is taken at the level itself,
    // because on a steep piece even that little distance is worth more than the tolerance of W.
    const auto piece = pieces_.lower_bound(ideal.least - tolerance / 4);
    return piece != pieces_.end() &&
           cost_of(piece->source, ideal.least + tolerance) < ideal.total - 8 * cost_tolerance(ideal.total);
}

FrontierSegment Envelope::worsened(FrontierSegment run, double tolerances) const {
    for (RatedSite* end : {&run.from, &run.to}) {
        end->least -= tolerances * level_tolerance(end->least);
        end->total += tolerances * cost_tolerance(end->total);
    }
    return run;
}

/// On each piece the envelope is convex and the run is straight, so the ends decide.
std::optional<Envelope::Place> Envelope::first_above(const FrontierSegment& run, Place piece, double level,
                                                     bool takes_any) const {
    for (std::size_t steps = 1; piece != pieces_.end(); ++steps) {
        const double end = std::min(piece->end, run.to.least);
        if (cost_of(piece->source, level) > cost_of(run, level) || cost_of(piece->source, end) > cost_of(run, end))
            return piece;
        if (piece->end >= run.to.least) return std::nullopt;
        level = piece->end;
        ++piece;
        if (steps % steps_between_leaps != 0) continue;
        for (const double probe : {run.to.least, (level + run.to.least) / 2}) {
            if (takes_any && steps == steps_between_leaps && cost_at(probe) > cost_of(run, probe))
                return pieces_.lower_bound(probe);
        }
        // Since both rise, the run is above all the pieces that end no higher than it is here.
        const auto higher = pieces_.upper_bound(Cost{cost_of(run, level)});
        if (higher == pieces_.begin() || std::prev(higher)->end <= level) continue;
        level = std::prev(higher)->end;
        if (level >= run.to.least) return std::nullopt;
        piece = higher;
    }
    return piece;
}

/// The run is moved by so many tolerances towards the worse, and must then lie on or above the envelope
/// throughout.
bool Envelope::is_below(const RatedSite& a, const RatedSite& b, double tolerances) const {
    const FrontierSegment run = worsened(efficient_part(a, b), tolerances);
    return !first_above(run, pieces_.lower_bound(run.from.least), run.from.least, true);
}

/// Appends the lower of the two functions between two levels.
void Envelope::append_lower(std::vector<Piece>& merged, double start, double end, const FrontierSegment* old,
                            const FrontierSegment& fresh) const {
    const auto append = [&](double until, const FrontierSegment& source) {
        if (!merged.empty() && is_same_run(merged.back().source, source)) merged.pop_back();
        if (merged.empty() || until > merged.back().end) merged.push_back({until, cost_of(source, until), source});
    };
    if (old == nullptr) {
        append(end, fresh);
        return;
    }
    std::array knots{std::clamp(old->from.least, start, end), std::clamp(fresh.from.least, start, end), end};
    std::ranges::sort(knots);
    for (const double knot : knots) {
        if (knot <= start) continue;
        const double gain_before = cost_of(*old, start) - cost_of(fresh, start);
        const double gain_after = cost_of(*old, knot) - cost_of(fresh, knot);
        const double tolerance = cost_tolerance(cost_of(fresh, knot));
        if (std::max(gain_before, gain_after) <= tolerance) {
            append(knot, *old);
        } else if (std::min(gain_before, gain_after) >= -tolerance) {
            append(knot, fresh);
        } else {
            append(start + gain_before / (gain_before - gain_after) * (knot - start),
                   gain_before > 0 ? fresh : *old);
            append(knot, gain_before > 0 ? *old : fresh);
        }
        start = knot;
    }
}

/// A long run often improves only a few of the many pieces that it spans, so the others are passed over.
void Envelope::insert(const RatedSite& a, const RatedSite& b) {
    const FrontierSegment fresh = efficient_part(a, b);
    const FrontierSegment run = worsened(fresh, 1);
    const auto begin = pieces_.lower_bound(run.from.least);
    std::optional<Place> first = first_above(run, begin, run.from.least, false);
    if (first == begin) {
        while (*first != pieces_.begin() && std::prev(*first)->end_cost > fresh.from.total) --*first;
    }
    while (first) {
        auto last = pieces_.lower_bound(fresh.to.least);
        std::vector<Piece> merged;
        double start = *first == pieces_.begin() ? -infinity : std::prev(*first)->end;
        auto piece = *first;
        for (std::size_t unchanged = 0; piece != last && unchanged < steps_between_leaps; ++piece) {
            append_lower(merged, start, piece->end, &piece->source, fresh);
            unchanged = !merged.empty() && is_same_run(merged.back().source, fresh) ? 0 : unchanged + 1;
            start = piece->end;
        }
        const bool is_done = piece == last;
        if (is_done) {
            append_lower(merged, start, fresh.to.least, last == pieces_.end() ? nullptr : &last->source, fresh);
            if (last != pieces_.end() && last->end == fresh.to.least) ++piece;
        }
        pieces_.erase(*first, piece);
        for (const Piece& lower : merged) pieces_.insert(piece, lower);
        first = is_done || start >= run.to.least ? std::nullopt : first_above(run, piece, start, false);
    }
}

bool Envelope::continues(const FrontierSegment& before, const FrontierSegment& next) const {
    // Two single sites that nearly tie may be far apart, and the line between them is no part of the frontier.
    if (before.from.least == before.to.least && next.from.least == next.to.least &&
        distance(Metric::linf, before.to.location, next.from.location) > 4 * site_rounding_)
        return false;
    const FrontierSegment joined{before.from, next.to};
    return std::ranges::all_of(std::array{before.to, next.from}, [&](const RatedSite& joint) {
        const RatedSite expected = joined.at_level(joint.least);
        return std::abs(expected.total - joint.total) <= 2 * cost_tolerance(joint.total) &&
               distance(Metric::linf, expected.location, joint.location) <= 4 * site_rounding_;
    });
}

Segments Envelope::segments() const {
    Segments found;
    double start = -infinity;
    for (const auto& [end, end_cost, source] : pieces_) {
        const double tolerance = level_tolerance(end);
        const double after = std::exchange(start, end);
        // What is left of a flat stretch leads to no site of its own, and a sliver is rounding noise.
        if (end < source.from.least - tolerance ||
            (!found.empty() && end <= found.back().to.least + 2 * tolerance))
            continue;
        FrontierSegment segment{source.at_level(after), source.at_level(end)};
        if (segment.to.least - segment.from.least <= tolerance) segment.to = segment.from;
        const auto is_free_of = [&](const RatedSite& site) {
            return segment.from.total <= site.total + 2 * cost_tolerance(site.total);
        };
        while (!found.empty() && is_free_of(found.back().from)) found.pop_back();
        if (!found.empty()) {
            FrontierSegment& before = found.back();
            const bool is_adjacent = segment.from.least <= before.to.least + 4 * tolerance;
            const double slope =
                segment.to.least > segment.from.least
                    ? (segment.to.total - segment.from.total) / (segment.to.least - segment.from.least)
                    : 0;
            before.to_open = !is_adjacent && is_free_of(before.to);
            segment.from_open =
                is_adjacent &&
                segment.from.total > before.to.total + 4 * (cost_tolerance(before.to.total) + slope * tolerance);
            if (is_adjacent && !segment.from_open && continues(before, segment)) {
                before.to = segment.to;
                continue;
            }
        }
        found.push_back(segment);
    }
    return found;
}

}  // namespace nimby
