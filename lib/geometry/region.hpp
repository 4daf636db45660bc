#pragma once

#include <memory>
#include <vector>

#include "nimby/lib/geometry/shape.hpp"

namespace nimby {

/// A region in its author's words.
struct RegionDescription {
    enum class Kind : std::uint8_t { bounding_box, hull, shape, inequalities };

    /// The first two kinds are those of the demand points. An Instance fills in `shape` for them.
    Kind kind = Kind::bounding_box;
    Shape shape;
    std::vector<Inequality> inequalities;
    /// Areas to leave out. Their boundaries remain where they border on what is left.
    Shape forbidden;

    static RegionDescription of(Shape shape) { return {Kind::shape, std::move(shape), {}, {}}; }
    static RegionDescription hull() { return {Kind::hull, {}, {}, {}}; }
};

/// Where the facility may stand: a closed, bounded, non-empty set, held as convex pieces and as boundary rings.
///
/// A convex region is one piece, even a segment or a point. Pieces overlap only on their edges. Vertices are the
/// nearest doubles to the true ones, which `exact_pieces` (exact_region.hpp) gives. Copies share their data.
class Region {
public:
    /// Throws an InputError if the region is empty, unbounded, crosses itself or passes a limit.
    explicit Region(RegionDescription description);

    [[nodiscard]] const RegionDescription& description() const { return data_->description; }
    [[nodiscard]] const std::vector<ConvexCell>& pieces() const { return data_->pieces; }
    /// Closed paths with the region on their left. A piece that is a segment or a point is its own path.
    [[nodiscard]] const std::vector<std::vector<Point>>& rings() const { return data_->rings; }
    [[nodiscard]] const Box& bounds() const { return data_->bounds; }
    [[nodiscard]] bool is_convex() const { return pieces().size() == 1; }
    [[nodiscard]] double area() const;

    /// The point of the region with the least Euclidean distance to `point`.
    [[nodiscard]] Point closest_point(Point point) const;

    /// A point to subtract from all coordinates before computing, so that no precision is spent on the distance
    /// to (0, 0). Within the region the subtraction is exact. It is zero on an axis where there is nothing to
    /// gain.
    [[nodiscard]] Point local_origin() const;

    /// The pieces and rings moved by `offset`. The result keeps no description, so it is for searching only.
    [[nodiscard]] Region moved(Point offset) const;

    /// Likewise with `turned` applied to each vertex.
    [[nodiscard]] Region turned() const;

    /// A region for searching only, from pieces that do not overlap. Each piece is also its own ring.
    static Region from_pieces(std::vector<ConvexCell> pieces);

private:
    struct Data {
        RegionDescription description;
        std::vector<ConvexCell> pieces;
        std::vector<std::vector<Point>> rings;
        Box bounds;
    };
    explicit Region(Data data);
    template <class Change>
    [[nodiscard]] Region mapped(const Change& change) const;

    std::shared_ptr<const Data> data_;
};

}  // namespace nimby
