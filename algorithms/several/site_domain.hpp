#pragma once

#include "nimby/algorithms/criteria/approximation.hpp"
#include "nimby/algorithms/several/requirements.hpp"
#include "nimby/algorithms/several/work_counter.hpp"

namespace nimby::several {

/// With this many sites a proof is unlikely, and good sites matter more.
inline constexpr std::size_t many_sites = 40;

/// Some of the feasible sites whose L is at least a given clearance.
struct Cell {
    /// It holds them all.
    ConvexCell hull;
    /// One of them, if any is known.
    std::optional<Candidate> witness;
    double bound = infinity;  ///< On their L.
    /// Whether the hull is known to be much larger than they need.
    bool is_rough = false;

    /// In a region: the state of the rules, and the lines by which the cell was split off. It lies where their
    /// `side_of` is not positive.
    search::Plane::Cell place;
    std::vector<general::Crease> cuts;
    /// Among candidates: those in it, in order of x.
    std::vector<std::uint32_t> members;
};

/// Where the facilities may stand: anywhere in the region, or at candidates. The rules hold in both.
class SiteDomain {
public:
    SiteDomain() = default;
    SiteDomain(const SiteDomain&) = delete;
    SiteDomain& operator=(const SiteDomain&) = delete;
    virtual ~SiteDomain() = default;

    /// A cell of all sites. Like the parts of a split, it must be contracted before it is used.
    [[nodiscard]] virtual Cell root() const = 0;
    /// Drops what has an L below the clearance. A witness may fall short of that by `leeway`. Returns whether any
    /// site may be left.
    virtual bool contract(Cell& cell, double clearance, double leeway, WorkCounter& effort) = 0;
    /// Cuts a cell in the middle of its extent along a direction. One that is too small for that has no parts.
    [[nodiscard]] virtual std::vector<Cell> split(const Cell& cell, Point direction) const = 0;

    /// A vertex of a cell's hull as a site, if it is feasible.
    virtual std::optional<Candidate> site_at(Point vertex, const Cell& cell) = 0;

    [[nodiscard]] virtual bool is_continuous() const = 0;
    /// Moves sites to a local optimum, and offers them. In a region they need not be feasible to begin with.
    /// `step` is how far they are likely to go.
    virtual void push(const Sites& sites, double step, IncumbentSites& incumbent, WorkCounter& effort) = 0;

    /// The site of greatest L in these cells that keeps apart from the others.
    virtual std::optional<Candidate> farthest_site(std::span<const Cell* const> cells,
                                                   std::span<const Point> others) = 0;

    /// Offers a quick first answer, and returns a bound on the objective. It is -∞ if there is no site at all.
    virtual double start(IncumbentSites& incumbent, WorkCounter& effort) = 0;
    /// Offers whatever else it knows to be good, once the search has proved hard.
    virtual void try_patterns(IncumbentSites& incumbent, WorkCounter& effort) = 0;
};

/// The direction of the longest chord.
Point long_direction(const ConvexCell& hull);

/// The least and the greatest of direction·(vertex - first vertex).
Interval extent_along(const ConvexCell& hull, Point direction);

/// About `count` cells of like size that hold all sites with this clearance.
std::vector<Cell> even_cells(SiteDomain& domain, double clearance, std::size_t count, WorkCounter& effort);

/// The feasible ones among their witnesses and vertices, in order of x.
Sites sites_in(SiteDomain& domain, const std::vector<Cell>& cells, double least_clearance);

}  // namespace nimby::several
