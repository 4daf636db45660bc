#include "nimby/algorithms/frontier/envelope.hpp"
#include "nimby/lib/support/invariant.hpp"
#include "nimby/lib/support/tolerances.hpp"

#include <utility>

namespace nimby {
namespace {

/// A search among the pieces costs about as much as this many steps from one to the next.
constexpr std::size_t steps_between_searches = 8;
/// Two values that differ by this many tolerances are equal, whichever is the greater.
constexpr double tie_margin = 0.25;
/// Two values that are each off by one tolerance may differ by this many.
constexpr double pair_margin = 2;
/// At a joint between two segments both L and W are uncertain, which doubles that.
constexpr double joint_margin = 4;

double cost_of(const FrontierSegment& segment, double level) {
    if (level <= segment.from.least) return segment.from.total;
    if (level >= segment.to.least) return segment.to.total;
    return segment.from.total + (level - segment.from.least) / (segment.to.least - segment.from.least) *
                                    (segment.to.total - segment.from.total);
}

bool is_same_segment(const FrontierSegment& a, const FrontierSegment& b) {
    return a.from.location == b.from.location && a.to.location == b.to.location;
}

}  // namespace

Envelope::Rounding Envelope::Rounding::of(const Instance& instance) {
    // A site is uncertain from computing it, and from reading the coordinates of both sites of a comparison.
    const double site = std::max(tolerances::computed_site * instance.region().bounds().resolution(),
                                 2 * tolerances::stored_site * instance.resolution());
    Rounding rounding{site, site * std::min(instance.greatest_weight(),
                                            tolerances::deciding_weight_ratio * instance.least_weight())};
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

bool Envelope::dominates(const Outcome& ideal) const {
    const double tolerance = level_tolerance(ideal.least);
    const double beyond = std::nextafter(ideal.least + clear_margin * tolerance, infinity);
    if (cost_at(beyond) <= ideal.total + tie_margin * cost_tolerance(ideal.total)) return true;
    // A piece that ends at this level but for rounding still counts. Its cost is taken at the level itself,
    // because on a steep piece even that little distance is worth more than the tolerance of W.
    const auto piece = pieces_.lower_bound(ideal.least - tie_margin * tolerance);
    return piece != pieces_.end() && cost_of(piece->source, ideal.least + tolerance) <
                                         ideal.total - clear_margin * cost_tolerance(ideal.total);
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
        if (steps % steps_between_searches != 0) continue;
        for (const double probe : {run.to.least, (level + run.to.least) / 2}) {
            if (takes_any && steps == steps_between_searches && cost_at(probe) > cost_of(run, probe))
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
                            const FrontierSegment& added) const {
    const auto append = [&](double until, const FrontierSegment& source) {
        if (!merged.empty() && is_same_segment(merged.back().source, source)) merged.pop_back();
        if (merged.empty() || until > merged.back().end) merged.push_back({until, cost_of(source, until), source});
    };
    if (old == nullptr) {
        append(end, added);
        return;
    }
    std::array knots{std::clamp(old->from.least, start, end), std::clamp(added.from.least, start, end), end};
    std::ranges::sort(knots);
    for (const double knot : knots) {
        if (knot <= start) continue;
        const double gain_before = cost_of(*old, start) - cost_of(added, start);
        const double gain_after = cost_of(*old, knot) - cost_of(added, knot);
        const double tolerance = cost_tolerance(cost_of(added, knot));
        if (std::max(gain_before, gain_after) <= tolerance) {
            append(knot, *old);
        } else if (std::min(gain_before, gain_after) >= -tolerance) {
            append(knot, added);
        } else {
            append(start + gain_before / (gain_before - gain_after) * (knot - start),
                   gain_before > 0 ? added : *old);
            append(knot, gain_before > 0 ? *old : added);
        }
        start = knot;
    }
}

/// A long run often improves only a few of the many pieces that it spans, so the others are passed over.
void Envelope::insert(const RatedSite& a, const RatedSite& b) {
    const FrontierSegment added = efficient_part(a, b);
    NIMBY_ASSERT(!std::isnan(added.from.least + added.to.least) && added.from.least <= added.to.least &&
                 !(added.from.total > added.to.total));
    const FrontierSegment run = worsened(added, 1);
    const auto begin = pieces_.lower_bound(run.from.least);
    std::optional<Place> first = first_above(run, begin, run.from.least, false);
    if (first == begin) {
        while (*first != pieces_.begin() && std::prev(*first)->end_cost > added.from.total) --*first;
    }
    while (first) {
        auto last = pieces_.lower_bound(added.to.least);
        std::vector<Piece> merged;
        double start = *first == pieces_.begin() ? -infinity : std::prev(*first)->end;
        auto piece = *first;
        for (std::size_t unchanged = 0; piece != last && unchanged < steps_between_searches; ++piece) {
            append_lower(merged, start, piece->end, &piece->source, added);
            unchanged = !merged.empty() && is_same_segment(merged.back().source, added) ? 0 : unchanged + 1;
            start = piece->end;
        }
        const bool is_done = piece == last;
        if (is_done) {
            append_lower(merged, start, added.to.least, last == pieces_.end() ? nullptr : &last->source, added);
            if (last != pieces_.end() && last->end == added.to.least) ++piece;
        }
        NIMBY_ASSERT(std::ranges::is_sorted(merged, Order()));
        pieces_.erase(*first, piece);
        for (const Piece& lower : merged) pieces_.insert(piece, lower);
        first = is_done || start >= run.to.least ? std::nullopt : first_above(run, piece, start, false);
    }
}

bool Envelope::continues(const FrontierSegment& before, const FrontierSegment& next) const {
    // Two single sites that nearly tie may be far apart, and the line between them is no part of the frontier.
    if (before.from.least == before.to.least && next.from.least == next.to.least &&
        distance(Metric::linf, before.to.location, next.from.location) > joint_margin * site_rounding_)
        return false;
    const FrontierSegment joined{before.from, next.to};
    return std::ranges::all_of(std::array{before.to, next.from}, [&](const RatedSite& joint) {
        const RatedSite expected = joined.at_level(joint.least);
        return std::abs(expected.total - joint.total) <= pair_margin * cost_tolerance(joint.total) &&
               distance(Metric::linf, expected.location, joint.location) <= joint_margin * site_rounding_;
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
            (!found.empty() && end <= found.back().to.least + pair_margin * tolerance))
            continue;
        FrontierSegment segment{source.at_level(after), source.at_level(end)};
        if (segment.to.least - segment.from.least <= tolerance) segment.to = segment.from;
        const auto is_no_dearer_than = [&](const RatedSite& site) {
            return segment.from.total <= site.total + pair_margin * cost_tolerance(site.total);
        };
        while (!found.empty() && is_no_dearer_than(found.back().from)) found.pop_back();
        if (!found.empty()) {
            FrontierSegment& before = found.back();
            const bool is_adjacent = segment.from.least <= before.to.least + joint_margin * tolerance;
            const double slope =
                segment.to.least > segment.from.least
                    ? (segment.to.total - segment.from.total) / (segment.to.least - segment.from.least)
                    : 0;
            before.to_open = !is_adjacent && is_no_dearer_than(before.to);
            segment.from_open =
                is_adjacent &&
                segment.from.total >
                    before.to.total + joint_margin * (cost_tolerance(before.to.total) + slope * tolerance);
            if (is_adjacent && !segment.from_open && continues(before, segment)) {
                before.to = segment.to;
                continue;
            }
        }
        NIMBY_ASSERT(found.empty() || (found.back().to.least <= segment.from.least + tolerance &&
                                       found.back().from.total < segment.from.total));
        found.push_back(segment);
    }
    return found;
}

}  // namespace nimby
