#pragma once

#include <bitset>
#include <boost/container/static_vector.hpp>

#include "nimby/lib/model/problem.hpp"

namespace nimby::search {

/// The Space of a planar problem: a site is a point, and a cell is a box that is halved across its longer side.
///
/// The region and the rules all become conditions on a Clearance. No buffer is ever built. A cell is excluded when
/// one segment is nearer than its setback to all four corners, and is free of a rule when no segment can be. A
/// cell that no edge of a layer's areas touches is wholly inside or outside them.
///
/// With ρ = `rounding()`, a site is accepted if it misses no rule by more than ρ, and only sites that miss one by
/// more than ρ/2 are excluded. So a cell smaller than ρ/4 is always decided, and a feasible set of no width, as
/// between two setbacks that just touch, is still found.
class Plane {
public:
    /// The box around a polygon that was cut from a cell is widened by so many times `rounding`. Each of the few
    /// cuts may have moved a vertex by one, and the box must still hold every site that the true polygon does.
    static constexpr double cut_margin = 4;

    /// One bit for each condition.
    using Conditions = std::bitset<128>;

    struct Cell {
        Box box;
        Conditions open;      ///< Those that some site of the box may fail.
        Conditions unplaced;  ///< Those for which the box is not known to lie outside all areas.
        int depth = 0;
    };

    struct Condition {
        Clearance clearance;
        bool keeps_away = true;
        /// False where only being inside or outside an area matters.
        bool measures = true;
    };

    explicit Plane(const Problem& problem);

    /// Also excludes the insides of the areas that count in L. A search for a large L loses nothing by that, and
    /// can then measure to their edges alone. Call it before `root`.
    void exclude_avoided_areas(const Problem& problem);

    /// Excludes the discs of that radius around these sites, in place of any before, also from existing cells.
    void keep_apart_from(std::span<const Point> sites, double radius);

    [[nodiscard]] Cell root() const { return cell_in(bounds_); }
    /// The part of the root in a box, which may be empty.
    [[nodiscard]] Cell cell_in(const Box& box) const;

    [[nodiscard]] bool narrow(Cell& cell) const;
    [[nodiscard]] boost::container::static_vector<Cell, 2> split(const Cell& cell) const;

    /// Whether a site of the cell is feasible.
    [[nodiscard]] bool admits(Point site, const Cell& cell) const;

    [[nodiscard]] const std::vector<Condition>& conditions() const { return conditions_; }
    [[nodiscard]] const Box& bounds() const { return bounds_; }
    [[nodiscard]] double rounding() const { return rounding_; }

private:
    enum class Outlook : std::uint8_t { fails, undecided, holds };

    void add(const Clearance& clearance, bool keeps_away);
    [[nodiscard]] Outlook outlook(std::size_t k, Cell& cell) const;

    Box bounds_;
    double rounding_;
    std::vector<Condition> conditions_;
    /// The last condition holds the discs of `keep_apart_from`. It can grow, so no cell is ever free of it.
    bool keeps_apart_ = false;
};

}  // namespace nimby::search
