#include "nimby/lib/geometry/patch.hpp"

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
    return Patch(std::move(parts));
}

double Patch::area() const {
    double total = fills_box() ? box_.area() : 0;
    for (const ConvexCell& piece : pieces_) total += nimby::area(piece);
    return total;
}

}  // namespace nimby
