#pragma once

#include <array>
#include <span>
#include <vector>

#include "nimby/algorithms/planar/facets.hpp"
#include "nimby/lib/model/demand.hpp"

namespace nimby {

/// The grid of lines through the demand points, within a box. In each of its up to (N + 1)² cells every
/// rectilinear distance is linear. It stores the lines and never the cells, and only ever compares coordinates,
/// which is exact.
class CellGrid {
public:
    /// The points must outlive the grid.
    CellGrid(std::span<const DemandPoint> points, const Box& bounds);

    [[nodiscard]] std::size_t columns() const { return lines_[0].size() - 1; }
    [[nodiscard]] std::size_t rows() const { return lines_[1].size() - 1; }
    [[nodiscard]] Box cell(std::size_t column, std::size_t row) const {
        return {{lines_[0][column], lines_[1][row]}, {lines_[0][column + 1], lines_[1][row + 1]}};
    }
    [[nodiscard]] Box strip(std::size_t column) const {
        return {{lines_[0][column], lines_[1].front()}, {lines_[0][column + 1], lines_[1].back()}};
    }

    /// Finds the closest points for all cells of a column, in one sweep up and one down.
    void enter_column(std::size_t column);

    /// For a cell of that column, the points that can bind (Mehrez, Sinuany-Stern and Stulman): in each of the
    /// four quadrants the closest point, and any farther one that is lighter than all closer ones.
    [[nodiscard]] const std::vector<Facet<double>>& closest_points(std::size_t row);

private:
    /// The points of one quadrant that can bind. Each row's list is a range of `stored`.
    struct Fronts {
        std::vector<std::size_t> stored;
        std::vector<std::pair<std::size_t, std::size_t>> by_row;
    };
    void sweep(Fronts& fronts, double west_edge, bool east, bool north);

    std::span<const DemandPoint> points_;
    std::array<std::vector<double>, 2> lines_;
    std::vector<std::size_t> by_height_;
    std::array<Fronts, 4> fronts_;
    std::vector<Facet<double>> facets_;
};

/// The facet of a point's distance that holds in a cell of the grid.
inline Facet<double> facet_in(const Box& cell, const DemandPoint& point) {
    return {{point.location, point.weight}, point.location.x <= cell.low.x, point.location.y <= cell.low.y};
}

/// Mehrez, Sinuany-Stern and Stulman's bound: whether a cell's closest points keep L in it at most `level`. Each
/// does so at its farthest corner, and two from opposite quadrants do at the level at which their balls meet.
bool closest_points_rule_out(const std::vector<Facet<double>>& facets, const Box& cell, double level);

}  // namespace nimby
