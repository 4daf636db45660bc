#include "nimby/algorithms/planar/cell_grid.hpp"

#include <numeric>

namespace nimby {
namespace {

/// Whether p is exactly closer than q to the sites in the direction (`across`, `up`) from both.
bool is_closer(Point p, Point q, double across, double up) {
    const double first = across * p.x + up * p.y;
    const double second = across * q.x + up * q.y;
    if (first != second) return first > second;  // Rounding never reverses an order.
    const auto error = [&](Point point, double sum) {
        const double part = sum - across * point.x;
        return (across * point.x - (sum - part)) + (up * point.y - part);
    };
    return error(p, first) > error(q, second);
}

}  // namespace

CellGrid::CellGrid(std::span<const DemandPoint> points, const Box& bounds)
    : points_(points), by_height_(points.size()) {
    for (const int axis : {0, 1}) {
        std::vector<double>& lines = lines_[axis];
        lines.push_back(bounds.low[axis]);
        for (const DemandPoint& point : points) {
            if (point.location[axis] > bounds.low[axis] && point.location[axis] < bounds.high[axis])
                lines.push_back(point.location[axis]);
        }
        std::ranges::sort(lines);
        lines.erase(std::ranges::unique(lines).begin(), lines.end());
        lines.push_back(bounds.high[axis]);
    }
    std::iota(by_height_.begin(), by_height_.end(), 0);
    std::ranges::sort(by_height_, {}, [&](std::size_t j) { return points[j].location.y; });
}

void CellGrid::enter_column(std::size_t column) {
    for (std::size_t quadrant = 0; quadrant < 4; ++quadrant)
        sweep(fronts_[quadrant], lines_[0][column], quadrant % 2 == 1, quadrant / 2 == 1);
}

/// `east` and `north` say where the cells lie as seen from the points.
void CellGrid::sweep(Fronts& fronts, double west_edge, bool east, bool north) {
    fronts.stored.clear();
    fronts.by_row.resize(rows());
    std::vector<std::size_t> front;
    const auto outdoes = [&](std::size_t a, std::size_t b) {
        return points_[a].weight <= points_[b].weight &&
               !is_closer(points_[b].location, points_[a].location, east ? 1 : -1, north ? 1 : -1);
    };
    std::size_t seen = 0;
    for (std::size_t step = 0; step < rows(); ++step) {
        const std::size_t row = north ? step : rows() - 1 - step;
        bool has_changed = false;
        for (; seen < points_.size(); ++seen) {
            const std::size_t j = by_height_[north ? seen : points_.size() - 1 - seen];
            if ((points_[j].location.y <= lines_[1][row]) != north) break;
            if ((points_[j].location.x <= west_edge) != east ||
                std::ranges::any_of(front, [&](std::size_t other) { return outdoes(other, j); }))
                continue;
            std::erase_if(front, [&](std::size_t other) { return outdoes(j, other); });
            front.push_back(j);
            has_changed = true;
        }
        if (has_changed) fronts.stored.insert(fronts.stored.end(), front.begin(), front.end());
        fronts.by_row[row] = {fronts.stored.size() - front.size(), front.size()};
    }
}

const std::vector<Facet<double>>& CellGrid::closest_points(std::size_t row) {
    facets_.clear();
    for (std::size_t quadrant = 0; quadrant < 4; ++quadrant) {
        const auto [first, count] = fronts_[quadrant].by_row[row];
        for (const std::size_t j : std::span(fronts_[quadrant].stored).subspan(first, count)) {
            facets_.push_back({{points_[j].location, points_[j].weight}, quadrant % 2 == 1, quadrant / 2 == 1});
        }
    }
    return facets_;
}

bool closest_points_rule_out(const std::vector<Facet<double>>& facets, const Box& cell, double level) {
    for (const Facet<double>& facet : facets) {
        if (facet.at({facet.east ? cell.high.x : cell.low.x, facet.north ? cell.high.y : cell.low.y}) <= level)
            return true;
    }
    for (const Facet<double>& a : facets) {
        for (const Facet<double>& b : facets) {
            if (!a.east || b.east || a.north == b.north) continue;
            if (distance(Metric::l1, a.point.location, b.point.location) <=
                level / a.point.weight + level / b.point.weight)
                return true;
        }
    }
    return false;
}

}  // namespace nimby
