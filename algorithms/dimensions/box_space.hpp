#pragma once

#include <array>

#include "nimby/lib/model/cloud.hpp"
#include "nimby/lib/model/result.hpp"
#include "nimby/lib/support/limits.hpp"

/// Location in m dimensions, for m = 1 and from 3 to `limits::dimensions`.
namespace nimby::dimensions {

/// Its entries from the mth on are 0.
using Vector = std::array<double, limits::dimensions>;

/// A box in m dimensions.
struct Block {
    Vector low{};
    Vector high{};

    [[nodiscard]] double side(std::size_t axis) const { return high[axis] - low[axis]; }
    [[nodiscard]] Vector centre() const {
        Vector middle{};
        for (std::size_t axis = 0; axis < middle.size(); ++axis) middle[axis] = (low[axis] + high[axis]) / 2;
        return middle;
    }
    [[nodiscard]] std::size_t longest_axis() const {
        std::size_t longest = 0;
        for (std::size_t axis = 1; axis < low.size(); ++axis)
            longest = side(axis) > side(longest) ? axis : longest;
        return longest;
    }
    /// The distance from the centre to a corner.
    [[nodiscard]] double radius(Metric metric) const {
        double total = 0;
        for (std::size_t axis = 0; axis < low.size(); ++axis)
            total = with_difference(metric, total, side(axis) / 2);
        return length_from_total(metric, total);
    }
    /// The corner that is high on the axes whose bits are set.
    [[nodiscard]] Vector corner(std::size_t bits) const {
        Vector found = low;
        for (std::size_t axis = 0; axis < found.size(); ++axis)
            found[axis] = ((bits >> axis) & 1U) != 0 ? high[axis] : low[axis];
        return found;
    }
};

/// value + gradient·(x - c), where c is the centre of the block that it is used in.
struct Hyperplane {
    double value = 0;
    Vector gradient{};
};

/// The Space of a problem in m dimensions: a cell is a block, which is cut across one axis.
///
/// A site that misses an inequality by no more than `allowance` obeys it, so that an equation leaves some sites.
class BoxSpace {
public:
    struct Cell : Block {
        int depth = 0;
        /// Where it is to be cut. With no axis it is halved across its longest side.
        std::optional<std::size_t> cut_axis{};
        double cut = 0;
    };

    /// Throws an InputError if the region is empty or unbounded.
    explicit BoxSpace(const Cloud& cloud);

    [[nodiscard]] std::size_t dimensions() const { return dimensions_; }
    [[nodiscard]] const Block& bounds() const { return bounds_; }
    /// Each of unit length.
    [[nodiscard]] const std::vector<Polytope::Row>& rows() const { return rows_; }

    /// How far rounding can move a site: 16 units in the last place of the region's coordinates.
    [[nodiscard]] double rounding() const { return rounding_; }
    /// That, and twelve digits of the region's size, to which a linear program finds a site.
    [[nodiscard]] double allowance() const;

    [[nodiscard]] bool narrow(const Cell& cell) const;
    [[nodiscard]] std::vector<Cell> split(const Cell& cell) const;

    /// Whether a site of the bounds obeys the inequalities.
    [[nodiscard]] bool admits(const Vector& site) const;
    /// Throws an InputError if none is found, as in a region that is empty by a hair.
    [[nodiscard]] Vector any_site() const;

    /// The result of a search that ended with this site.
    [[nodiscard]] Result result_at(Status status, const Vector& site, double value, double bound,
                                   Counters counters) const;

private:
    std::size_t dimensions_;
    Block bounds_;
    std::vector<Polytope::Row> rows_;
    double rounding_ = 0;
};

double length_between(Metric metric, const Vector& a, const Vector& b);

/// The tangent at `site` of the weighted distance from a point, about the centre of a block.
Hyperplane tangent_at(Metric metric, const Vector& point, double weight, const Vector& site, const Vector& centre);

/// The ith point of a cloud.
Vector point_of(const Cloud& cloud, std::size_t i);

}  // namespace nimby::dimensions
