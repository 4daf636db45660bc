#include "nimby/lib/geometry/patch.hpp"
#include "nimby/lib/support/invariant.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {

Patch::Patch(std::vector<ConvexCell> pieces) : box_(bounds_of(pieces)) {
    if (std::ranges::none_of(pieces, [&](const ConvexCell& piece) { return fills(piece, box_); })) {
        pieces_ = std::move(pieces);
    }
}

std::optional<Patch> Patch::part(const Box& box) const {
    const Box shared = box_.intersection(box);
    if (shared.empty()) return std::nullopt;
    if (fills_box()) return Patch(shared);
    std::vector<ConvexCell> parts = clip_all(pieces_, shared);
    if (parts.empty()) return std::nullopt;
    NIMBY_ASSERT(std::ranges::none_of(parts, [](const ConvexCell& piece) { return piece.empty(); }) &&
                 shared.grown(tolerances::computed_site * box_.resolution()).contains(bounds_of(parts)));
    return Patch(std::move(parts));
}

std::vector<Point> Patch::sample(std::size_t count, Random& random) const {
    const ConvexCell whole = cell_of(box_);
    std::vector<Point> sites;
    for (std::size_t k = 0; k < count; ++k) {
        const ConvexCell& piece = fills_box() ? whole : pieces_[random.bits() % pieces_.size()];
        const std::size_t first = k < 4 ? k : random.bits() % piece.size();
        const Point on_edge =
            between(piece[first % piece.size()], piece[(first + 1) % piece.size()], k < 4 ? 0 : random.uniform());
        sites.push_back(k < 4 || k % 4 == 0 ? on_edge
                                            : between(centroid(piece), on_edge, std::sqrt(random.uniform())));
    }
    return sites;
}

double Patch::area() const {
    double total = fills_box() ? box_.area() : 0;
    for (const ConvexCell& piece : pieces_) total += nimby::area(piece);
    return total;
}

}  // namespace nimby
