#pragma once

#include "nimby/algorithms/several/cover.hpp"

/// What P cells without a conflict turn out to hold: better sites, or a reason to split some of them.
namespace nimby::several {

struct Split {
    Vertex cell = 0;
    Point direction;
};

/// One vertex or the witness of each cell, chosen in turns to be as far from the others as it can.
std::vector<Point> representatives(const Cover& cover, const Vertices& cells);

/// For each two representatives that are too close, the cell that is most to blame.
///
/// The cells have points f and g that are far enough apart. With u the gradient of the distance there, the
/// representatives x and y fall short by at most u·(f - x) + u·(y - g). The cell with the greater term is cut
/// across u. So a cell stays whole for as long as one of its points suits all its neighbours.
std::vector<Split> splits_for(const Cover& cover, const Vertices& cells, std::span<const Point> chosen,
                              const Target& target);

/// The hulls, less the parts that are too close to all of another. Nothing if one of them vanishes.
std::optional<std::vector<ConvexCell>> propagated(const Cover& cover, const Vertices& cells, WorkCounter& effort);

}  // namespace nimby::several
