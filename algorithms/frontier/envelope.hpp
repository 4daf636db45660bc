#pragma once

#include <optional>
#include <set>

#include "nimby/lib/model/frontier.hpp"
#include "nimby/lib/model/instance.hpp"

namespace nimby {

/// The efficient part of all the segments offered so far, held as the function "least W at which L is at least l".
/// A segment adds to that function its own slope and, before it, a flat stretch at the cost of its first site.
///
/// Differences within the rounding error of the instance's numbers count as ties, and the earlier segment stays.
class Envelope {
public:
    /// By how much rounding can move a site, an L and a W.
    struct Rounding {
        double site = 0;
        double level = 0;
        double cost = 0;

        static Rounding of(const Instance& instance);
    };

    explicit Envelope(const Rounding& rounding)
        : site_rounding_(rounding.site), level_rounding_(rounding.level), cost_rounding_(rounding.cost) {}
    explicit Envelope(const Instance& instance) : Envelope(Rounding::of(instance)) {}

    [[nodiscard]] bool empty() const { return pieces_.empty(); }

    /// The run of sites between two, in either order. If one end is no worse than the other in both criteria, only
    /// it counts.
    void insert(const RatedSite& a, const RatedSite& b);
    void insert(const RatedSite& site) { insert(site, site); }

    /// Whether inserting that run would change nothing.
    [[nodiscard]] bool matches(const RatedSite& a, const RatedSite& b) const { return is_below(a, b, 1); }
    /// Whether every site of that run is clearly dominated.
    [[nodiscard]] bool beats(const RatedSite& a, const RatedSite& b) const { return is_below(a, b, -8); }
    /// Whether every outcome that is no better than `ideal` is clearly dominated. A tie is not enough to discard a
    /// square, which may hold the only copy of an efficient site.
    [[nodiscard]] bool beats(const Outcome& ideal) const;

    /// The least W at which L is at least `level`; infinite if there is none.
    [[nodiscard]] double cost_at(double level) const;
    /// The greatest L at which W is at most `cost`; minus infinity if there is none.
    [[nodiscard]] double level_at(double cost) const;
    /// How much two values of L near `level` may differ by rounding alone.
    [[nodiscard]] double level_tolerance(double level) const { return level_rounding_ + 1e-13 * std::abs(level); }

    /// In order of growing L, with their open ends marked, and with straight runs joined.
    [[nodiscard]] Segments segments() const;

private:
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

    [[nodiscard]] double cost_tolerance(double cost) const { return cost_rounding_ + 4e-15 * std::abs(cost); }
    [[nodiscard]] FrontierSegment efficient_part(const RatedSite& a, const RatedSite& b) const;
    [[nodiscard]] FrontierSegment worsened(FrontierSegment run, double tolerances) const;
    /// From `piece` and `level` on, the first piece that is above the run somewhere, or with `takes_any` any such
    /// piece. It is the end if the run only goes beyond the last, and nothing if the run is nowhere lower.
    [[nodiscard]] std::optional<Place> first_above(const FrontierSegment& run, Place piece, double level,
                                                   bool takes_any) const;
    [[nodiscard]] bool is_below(const RatedSite& a, const RatedSite& b, double tolerances) const;
    void append_lower(std::vector<Piece>& merged, double start, double end, const FrontierSegment* old,
                      const FrontierSegment& fresh) const;
    [[nodiscard]] bool continues(const FrontierSegment& before, const FrontierSegment& next) const;

    double site_rounding_;
    double level_rounding_;
    double cost_rounding_;
    std::set<Piece, Order> pieces_;
};

}  // namespace nimby
