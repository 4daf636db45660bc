#include "nimby/algorithms/several/site_domain.hpp"

#include <map>

namespace nimby::several {
namespace {

/// Cells without a witness do not count, unless there are this many times as many as are wanted.
constexpr std::size_t most_blind_cells = 30;

}  // namespace

Point long_direction(const ConvexCell& hull) {
    const Box box = bounding_box(hull);
    const Point axis = box.longer_axis() == 0 ? Point{1, 0} : Point{0, 1};
    // A plump cell is cut along an axis, which keeps a box a box.
    if (area(hull) >= box.area() / 2) return axis;
    const auto [low, high] = std::ranges::minmax(hull, {}, [&](Point vertex) { return dot(axis, vertex); });
    return (1 / distance(Metric::l2, low, high)) * (high - low);
}

Interval extent_along(const ConvexCell& hull, Point direction) {
    Interval extent{0, 0};
    for (const Point vertex : hull) {
        const double along = dot(direction, vertex - hull[0]);
        extent = {std::min(extent.low, along), std::max(extent.high, along)};
    }
    return extent;
}

std::vector<Cell> even_cells(SiteDomain& domain, double clearance, std::size_t count, WorkCounter& effort) {
    std::multimap<double, Cell, std::greater<>> by_size;
    std::size_t witnessed = 0;
    const auto add = [&](Cell cell) {
        if (!domain.contract(cell, clearance, 0, effort)) return;
        witnessed += cell.witness ? 1 : 0;
        const double size = bounding_box(cell.hull).longer_side();
        by_size.emplace(size, std::move(cell));
    };
    add(domain.root());
    while (!by_size.empty() && witnessed < count && by_size.size() < most_blind_cells * count &&
           !effort.is_over()) {
        const Cell& largest = by_size.begin()->second;
        std::vector<Cell> parts = domain.split(largest, long_direction(largest.hull));
        if (parts.empty()) break;
        witnessed -= largest.witness ? 1 : 0;
        by_size.erase(by_size.begin());
        for (Cell& part : parts) add(std::move(part));
    }
    std::vector<Cell> cells;
    for (auto& [size, cell] : by_size) cells.push_back(std::move(cell));
    return cells;
}

Sites sites_in(SiteDomain& domain, const std::vector<Cell>& cells, double least_clearance) {
    Sites sites;
    for (const Cell& cell : cells) {
        if (cell.witness) sites.push_back(*cell.witness);
        for (const Point vertex : cell.hull) {
            if (const auto site = domain.site_at(vertex, cell); site && site->value >= least_clearance)
                sites.push_back(*site);
        }
    }
    std::ranges::sort(sites, [](const Candidate& a, const Candidate& b) { return a.location < b.location; });
    sites.erase(std::ranges::unique(sites, {}, &Candidate::location).begin(), sites.end());
    return sites;
}

}  // namespace nimby::several
