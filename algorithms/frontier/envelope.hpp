#pragma once

#include <optional>
#include <set>

#include "nimby/lib/model/frontier.hpp"
#include "nimby/lib/model/instance.hpp"

namespace nimby {

/// The nondominated part of a set of segments in the plane of outcomes (L, W), kept up to date as more are
/// inserted.
///
/// It is held as the lower envelope of the function "least W at which L is at least l". A segment contributes its
/// own slope to that function, and before it a flat stretch at the W of its first site. The envelope never falls,
/// and is a sorted set of pieces, so the least W at a level is found in O(log n).
///
/// Guarantee: no inserted site is better than the envelope by more than a few tolerances in each criterion. The
/// tolerance of a value is what the rounding of a site can change in it (Rounding), plus the rounding of the value
/// itself. Smaller differences are ties, and in a tie the earlier segment stays.
class Envelope {
public:
    /// By how much rounding can move a site, an L and a W.
    struct Rounding {
        double site = 0;
        double level = 0;
        double cost = 0;

        static Rounding of(const Instance& instance);
    };

    /// An outcome is clearly dominated if it is worse by this many tolerances. Each of the two outcomes that are
    /// compared may be off by one, and so may the bounds that stand for a square. That makes four, which is
    /// doubled for safety. Only then may a square be discarded.
    static constexpr double clear_margin = 8;

    explicit Envelope(const Rounding& rounding)
        : site_rounding_(rounding.site), level_rounding_(rounding.level), cost_rounding_(rounding.cost) {}
    explicit Envelope(const Instance& instance) : Envelope(Rounding::of(instance)) {}

    [[nodiscard]] bool empty() const { return pieces_.empty(); }

    /// The run of sites between two, in either order. If one end is no worse than the other in both criteria, only
    /// it counts.
    void insert(const RatedSite& a, const RatedSite& b);
    void insert(const RatedSite& site) { insert(site, site); }

    /// Whether inserting that run would change nothing.
    [[nodiscard]] bool weakly_dominates(const RatedSite& a, const RatedSite& b) const { return is_below(a, b, 1); }
    /// Whether every site of that run is clearly dominated.
    [[nodiscard]] bool dominates(const RatedSite& a, const RatedSite& b) const {
        return is_below(a, b, -clear_margin);
    }
    /// Whether every outcome that is no better than `ideal` is clearly dominated. A tie is not enough to discard a
    /// square, which may hold the only copy of an efficient site.
    [[nodiscard]] bool dominates(const Outcome& ideal) const;

    /// The least W at which L is at least `level`; infinite if there is none.
    [[nodiscard]] double cost_at(double level) const;
    /// The greatest L at which W is at most `cost`; minus infinity if there is none.
    [[nodiscard]] double level_at(double cost) const;
    /// How much two values of L near `level` may differ by rounding alone.
    [[nodiscard]] double level_tolerance(double level) const {
        return level_rounding_ + relative_level_error * std::abs(level);
    }

    /// In order of growing L, with their open ends marked, and with straight runs joined.
    [[nodiscard]] Segments segments() const;

private:
    /// An L on a segment is interpolated between ends that were themselves found as crossings of lines, so it is
    /// allowed 450ε. A W comes from prefix sums and a few products, and is allowed 18ε.
    static constexpr double relative_level_error = 1e-13;
    static constexpr double relative_cost_error = 4e-15;

    /// The function from the end of the piece before up to `end` is that of `source`.
    struct Piece {
        double end;
        double end_cost;
        FrontierSegment source;
    };
    struct Cost {
        double value;
    };
    struct Order {
        using is_transparent = void;
        bool operator()(const Piece& a, const Piece& b) const { return a.end < b.end; }
        bool operator()(const Piece& piece, double level) const { return piece.end < level; }
        bool operator()(double level, const Piece& piece) const { return level < piece.end; }
        bool operator()(const Piece& piece, Cost cost) const { return piece.end_cost < cost.value; }
        bool operator()(Cost cost, const Piece& piece) const { return cost.value < piece.end_cost; }
    };

    using Place = std::set<Piece, Order>::const_iterator;

    [[nodiscard]] double cost_tolerance(double cost) const {
        return cost_rounding_ + relative_cost_error * std::abs(cost);
    }
    [[nodiscard]] FrontierSegment efficient_part(const RatedSite& a, const RatedSite& b) const;
    [[nodiscard]] FrontierSegment worsened(FrontierSegment run, double tolerances) const;
    /// From `piece` and `level` on, the first piece that is above the run somewhere, or with `takes_any` any such
    /// piece. It is the end if the run only goes beyond the last, and nothing if the run is nowhere lower.
    [[nodiscard]] std::optional<Place> first_above(const FrontierSegment& run, Place piece, double level,
                                                   bool takes_any) const;
    [[nodiscard]] bool is_below(const RatedSite& a, const RatedSite& b, double tolerances) const;
    void append_lower(std::vector<Piece>& merged, double start, double end, const FrontierSegment* old,
                      const FrontierSegment& added) const;
    [[nodiscard]] bool continues(const FrontierSegment& before, const FrontierSegment& next) const;

    double site_rounding_;
    double level_rounding_;
    double cost_rounding_;
    std::set<Piece, Order> pieces_;
};

}  // namespace nimby
