#include "nimby/algorithms/frontier/regions.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/connected_components.hpp>
#include "nimby/lib/geometry/box_union.hpp"

namespace nimby {

std::string region_name(std::size_t number) {
    constexpr std::array<std::pair<std::size_t, const char*>, 9> symbols{
        {{100, "C"}, {90, "XC"}, {50, "L"}, {40, "XL"}, {10, "X"}, {9, "IX"}, {5, "V"}, {4, "IV"}, {1, "I"}}};
    if (number >= 400) return std::to_string(number);
    std::string numeral;
    for (const auto& [value, symbol] : symbols) {
        for (; number >= value; number -= value) numeral += symbol;
    }
    return numeral;
}

std::vector<CandidateRegion> merge_into_regions(std::span<const KeptSquare> squares) {
    std::vector<KeptSquare> sorted(squares.begin(), squares.end());
    std::ranges::stable_sort(sorted, {}, [](const KeptSquare& square) { return square.box.low.x; });
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS> graph(sorted.size());
    for (std::size_t i = 0; i < sorted.size(); ++i) {
        for (std::size_t j = i + 1; j < sorted.size() && sorted[j].box.low.x <= sorted[i].box.high.x; ++j) {
            const Box shared = sorted[i].box.intersection(sorted[j].box);
            if (!shared.empty() && shared.longer_side() > 0) boost::add_edge(i, j, graph);
        }
    }
    std::vector<std::size_t> component(sorted.size());
    std::vector<CandidateRegion> regions(boost::connected_components(graph, component.data()),
                                         {.ideal = {-infinity, infinity}});
    for (std::size_t i = 0; i < sorted.size(); ++i) {
        CandidateRegion& region = regions[component[i]];
        region.boxes.push_back(sorted[i].box);
        region.ideal = {std::max(region.ideal.least, sorted[i].ideal.least),
                        std::min(region.ideal.total, sorted[i].ideal.total)};
    }
    std::ranges::stable_sort(regions, {}, [](const CandidateRegion& region) { return region.ideal.total; });
    for (std::size_t k = 0; k < regions.size(); ++k) {
        regions[k].name = region_name(k + 1);
        for (const int axis : {0, 1}) join_along(axis, regions[k].boxes);
    }
    return regions;
}

std::optional<Patch> part_in(const Patch& whole, std::span<const Box> boxes) {
    std::vector<ConvexCell> pieces;
    for (const Box& box : boxes) {
        if (const auto part = whole.part(box))
            part->for_each_piece([&](const ConvexCell& piece) { pieces.push_back(piece); });
    }
    return pieces.empty() ? std::nullopt : std::optional(Patch(std::move(pieces)));
}

}  // namespace nimby
