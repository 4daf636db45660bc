#pragma once

#include <optional>
#include <vector>

#include "nimby/lib/geometry/convex_cell.hpp"
#include "nimby/lib/support/random.hpp"

namespace nimby {

/// The part of a region that lies in one box: what every box method divides. It is never empty.
class Patch {
public:
    /// `pieces` must not be empty.
    explicit Patch(std::vector<ConvexCell> pieces);
    /// A box that is feasible throughout.
    explicit Patch(const Box& box) : box_(box) {}

    /// The smallest box that holds the patch.
    [[nodiscard]] const Box& box() const { return box_; }
    [[nodiscard]] bool fills_box() const { return pieces_.empty(); }

    /// The part in `box`, if there is one.
    [[nodiscard]] std::optional<Patch> part(const Box& box) const;

    [[nodiscard]] std::vector<ConvexCell> pieces() const {
        return fills_box() ? std::vector(1, cell_of(box_)) : pieces_;
    }

    /// Calls `visit(cell)` for each convex piece.
    template <class Visit>
    void for_each_piece(const Visit& visit) const {
        if (fills_box()) visit(cell_of(box_));
        for (const ConvexCell& piece : pieces_) visit(piece);
    }

    /// A feasible site: the centre of a filled box, or else the centroid of a piece.
    [[nodiscard]] Point site() const {
        return fills_box() ? box_.centre() : centroid(pieces_[pieces_.size() / 2]);
    }

    /// Feasible sites at random. The first are corners and every fourth is on an edge, as optima often are.
    [[nodiscard]] std::vector<Point> sample(std::size_t count, Random& random) const;

    [[nodiscard]] double area() const;

private:
    Box box_;
    std::vector<ConvexCell> pieces_;
};

}  // namespace nimby
