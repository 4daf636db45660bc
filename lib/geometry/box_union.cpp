#include "nimby/lib/geometry/box_union.hpp"

#include <algorithm>

namespace nimby {
namespace {
/// This limits the memory for merging to about 130 MB.
constexpr std::size_t most_slabs = 4'000'000;
}  // namespace

void join_along(int axis, std::vector<Box>& boxes) {
    const auto across = [&](const Box& box) { return std::pair(box.low[1 - axis], box.high[1 - axis]); };
    std::ranges::sort(boxes, {}, [&](const Box& box) { return std::pair(across(box), box.low[axis]); });
    std::vector<Box> joined;
    for (const Box& box : boxes) {
        if (!joined.empty() && across(joined.back()) == across(box) && joined.back().high[axis] == box.low[axis]) {
            joined.back().include(box);
        } else {
            joined.push_back(box);
        }
    }
    boxes = std::move(joined);
}

std::vector<Box> merged(std::vector<Box> boxes) {
    // Joining whole neighbours first leaves far fewer boxes to cut into slabs.
    for (std::size_t before = boxes.size() + 1; boxes.size() < before;) {
        before = boxes.size();
        for (const int axis : {1, 0}) join_along(axis, boxes);
    }
    std::vector<double> edges;
    for (const Box& box : boxes) edges.insert(edges.end(), {box.low.x, box.high.x});
    std::ranges::sort(edges);
    edges.erase(std::ranges::unique(edges).begin(), edges.end());
    std::vector<Box> slabs;
    for (const Box& box : boxes) {
        if (box.width() == 0) slabs.push_back(box);
        for (auto edge = std::ranges::lower_bound(edges, box.low.x); *edge < box.high.x; ++edge)
            slabs.push_back({{*edge, box.low.y}, {*std::next(edge), box.high.y}});
        if (slabs.size() > most_slabs) return boxes;
    }
    for (const int axis : {1, 0}) join_along(axis, slabs);
    return slabs.size() < boxes.size() ? slabs : boxes;
}

}  // namespace nimby
