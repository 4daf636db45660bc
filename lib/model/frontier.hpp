#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "nimby/lib/geometry/box.hpp"
#include "nimby/lib/model/status.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {

/// The two criteria of a semi-desirable facility. For any other pair, see Axes.
struct Outcome {
    double least = 0;  ///< L, the weighted distance to the nearest point, which is to be maximised.
    double total = 0;  ///< W, the sum of the weighted distances, which is to be minimised.

    friend bool operator==(const Outcome&, const Outcome&) = default;
};

/// The two criteria that an Outcome stands for.
///
/// Whatever they are, more is better in `least` and less in `total`. So `least` is minus the first criterion if
/// that is minimised, and `total` is minus the second if that is maximised. All that is said here of L and W then
/// holds for any pair.
struct Axes {
    std::array<std::string, 2> names{"maximin", "minsum"};
    Point signs{1, 1};

    friend bool operator==(const Axes&, const Axes&) = default;

    [[nodiscard]] bool are_classic() const { return *this == Axes(); }
    /// The two criteria in their natural signs, and back.
    [[nodiscard]] Point values_of(const Outcome& outcome) const {
        return {signs.x * outcome.least + 0.0, signs.y * outcome.total + 0.0};
    }
    [[nodiscard]] Outcome outcome_of(Point values) const { return {signs.x * values.x, signs.y * values.y}; }
    [[nodiscard]] bool is_maximised(int axis) const { return axis == 0 ? signs.x > 0 : signs.y < 0; }
};

/// Whether `a` is no worse than `b` in both criteria and better in one, by more than the relative `tolerance`.
/// Being worse by only a thousandth of that counts as being no worse.
inline bool dominates(const Outcome& a, const Outcome& b, double tolerance = tolerances::same_outcome) {
    constexpr double steps_per_tie = 1000;
    const double farther = a.least - b.least;
    const double cheaper = b.total - a.total;
    const double least_step = tolerance * std::abs(b.least);
    const double total_step = tolerance * std::abs(b.total);
    return farther >= -least_step / steps_per_tie && cheaper >= -total_step / steps_per_tie &&
           (farther > least_step || cheaper > total_step);
}

/// A site with both its criteria.
struct RatedSite : Outcome {
    Point location;
};

/// A straight run of sites along which L and W both grow linearly, to within the frontier's gap. A lone site has
/// equal ends.
struct FrontierSegment {
    RatedSite from;
    RatedSite to;
    /// An open end is approached, but is itself dominated by the end of the neighbouring segment.
    bool from_open = false;
    bool to_open = false;

    [[nodiscard]] RatedSite at_share(double share) const {
        const Point criteria = between<double>({from.least, from.total}, {to.least, to.total}, share);
        return {{criteria.x, criteria.y}, between(from.location, to.location, share)};
    }
    /// The first of its sites whose L is at least `level`, or its last.
    [[nodiscard]] RatedSite at_level(double level) const {
        if (level <= from.least) return from;
        return level >= to.least ? to : at_share((level - from.least) / (to.least - from.least));
    }
};

using Segments = std::vector<FrontierSegment>;

/// A square that may hold efficient sites, with a bound on the best of each criterion in it.
struct KeptSquare {
    Box box;
    Outcome ideal;
};

/// Squares that adjoin each other.
struct CandidateRegion {
    std::string name;
    std::vector<Box> boxes;
    /// The best of each criterion, and the worst among the region's own efficient sites.
    Outcome ideal;
    Outcome nadir;
    /// Its cheapest and its farthest efficient site, unless the run was stopped before it had them.
    std::vector<RatedSite> extremes;
};

/// The trade-off between L and W.
struct Frontier {
    /// `optimal` if the segments are the whole efficient set. Otherwise they are sites that dominate each other
    /// nowhere, and `gap` says how good they are.
    Status status = Status::optimal;
    /// In order of growing L. Empty only under rules, if they leave no site or the run stopped before it had one.
    Segments segments;
    /// For every feasible site there is one here whose L is at most `gap` times the greatest L less, and whose W
    /// is at most 1 + `gap` times as much. Any other criterion is measured as W is, against its own size. Infinite
    /// if the run stopped before it proved any such figure.
    double gap = 0;
    Outcome bound;  ///< No site has a greater L, and none a lesser W.
    std::vector<KeptSquare> squares;
    std::vector<CandidateRegion> regions;
    Counters counters;
    /// L stands for minus the total nuisance, as in Skriver and Andersen's pair of criteria.
    bool is_nuisance = false;

    // `find_frontier` fills in the rest.
    std::string method;
    double seconds = 0;
    /// For the status `infeasible`: the numbers of some rules that together leave no site.
    std::vector<std::size_t> clash;

    /// From `ibsss`: the squares that stood at the end of phase 1, with their bounds then.
    std::vector<KeptSquare> phase1_squares;

    Axes axes;
    /// As `--decay` spells it, if a criterion has one.
    std::string decay;
    /// If they were asked for: a few efficient sites that stand for all, and how well; see `representatives_of`.
    std::vector<RatedSite> representatives;
    double coverage_error = 0;
    /// With several facilities each segment is one outcome, and these are its sites. The segment has the first.
    std::vector<std::vector<Point>> site_sets;

    /// Those of one of its outcomes. With one facility there are none.
    [[nodiscard]] std::span<const Point> sites_of(const Outcome& outcome) const {
        if (site_sets.empty()) return {};
        const auto found = std::ranges::partition_point(
            segments, [&](const FrontierSegment& segment) { return segment.to.least < outcome.least; });
        return site_sets[std::min(static_cast<std::size_t>(found - segments.begin()), site_sets.size() - 1)];
    }
};

inline Outcome ideal_of(const Segments& segments) {
    return {segments.back().to.least, segments.front().from.total};
}

inline Outcome nadir_of(const Segments& segments) {
    return {segments.front().from.least, segments.back().to.total};
}

/// The cheapest of the sites whose L is at least `level`, if there is one.
inline std::optional<RatedSite> cheapest_at(const Segments& segments, double level) {
    const auto found = std::ranges::partition_point(
        segments, [&](const FrontierSegment& segment) { return segment.to.least < level; });
    return found == segments.end() ? std::nullopt : std::optional(found->at_level(level));
}

/// The area of the plane of criteria that the segments dominate, up to the `worst` of each.
inline double hypervolume(const Segments& segments, const Outcome& worst) {
    double area = 0;
    double level = worst.least;
    for (const FrontierSegment& segment : segments) {
        if (segment.to.least <= level) continue;
        const RatedSite start = segment.at_level(level);
        if (start.total >= worst.total) break;
        area += (start.least - level) * (worst.total - start.total);
        const double share =
            segment.to.total > worst.total ? (worst.total - start.total) / (segment.to.total - start.total) : 1;
        area += share * (segment.to.least - start.least) *
                (worst.total - start.total - share * (segment.to.total - start.total) / 2);
        level = segment.to.least;
    }
    return area;
}

}  // namespace nimby
