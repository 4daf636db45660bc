#include "nimby/algorithms/cells/rectilinear_cell.hpp"

#include "nimby/lib/geometry/rational.hpp"

namespace nimby {
namespace {

template <class Number>
class CellCutter {
public:
    using Site = BasicPoint<Number>;
    static constexpr double far = 1e100;

    CellCutter(const BasicCell<Number>& cell, std::span<const BasicWeightedPoint<Number>> points, const Number& floor)
        : cell_(&cell), points_(points), radii_(points.size()) {
        raise_floor(floor);
    }

    void search(const Site& low, const Site& high) {
        if (is_covered(low, high)) return;
        const int longer = high.x - low.x >= high.y - low.y ? 0 : 1;
        for (const int axis : {longer, 1 - longer}) {
            const Number* cut = central_coordinate(axis, low[axis], high[axis]);
            if (cut == nullptr) continue;
            Site corner = high;
            corner[axis] = *cut;
            search(low, corner);
            corner = low;
            corner[axis] = *cut;
            search(corner, high);
            return;
        }
        solve_linear_part(low, high);
    }

    std::optional<BasicCandidate<Number>> best;

private:
    void raise_floor(const Number& floor) {
        floor_ = floor;
        for (std::size_t j = 0; j < points_.size(); ++j) radii_[j] = floor / points_[j].weight;
    }

    /// Whether the balls at the floor's level cover the box: one alone, or two from opposite quadrants.
    [[nodiscard]] bool is_covered(const Site& low, const Site& high) const {
        // The range of x + y, and of y - x, that no ball has closed yet.
        Site from{-far, -far};
        Site to{far, far};
        for (std::size_t j = 0; j < points_.size(); ++j) {
            const Site& point = points_[j].location;
            const Number across = std::max<Number>(point.x - low.x, high.x - point.x);
            if (across + std::max<Number>(point.y - low.y, high.y - point.y) <= radii_[j]) return true;
            if (point.x <= low.x && point.y <= low.y) from.x = std::max<Number>(from.x, point.x + point.y + radii_[j]);
            if (point.x >= high.x && point.y >= high.y) to.x = std::min<Number>(to.x, point.x + point.y - radii_[j]);
            if (point.x >= high.x && point.y <= low.y) from.y = std::max<Number>(from.y, point.y - point.x + radii_[j]);
            if (point.x <= low.x && point.y >= high.y) to.y = std::min<Number>(to.y, point.y - point.x - radii_[j]);
        }
        return from.x >= to.x || from.y >= to.y;
    }

    [[nodiscard]] const Number* central_coordinate(int axis, const Number& low, const Number& high) const {
        const Number middle = (low + high) / 2;
        const Number* found = nullptr;
        for (const auto& point : points_) {
            const Number& position = point.location[axis];
            if (position <= low || position >= high) continue;
            if (found == nullptr || magnitude<Number>(position - middle) < magnitude<Number>(*found - middle)) {
                found = &position;
            }
        }
        return found;
    }

    void solve_linear_part(const Site& low, const Site& high) {
        BasicCell<Number> part = *cell_;
        for (const int axis : {0, 1}) part = clip(clip(part, axis, low[axis], Keep::above), axis, high[axis], Keep::below);
        if (part.empty()) return;
        std::vector<Facet<Number>> facets;
        facets.reserve(points_.size());
        for (const auto& point : points_) facets.push_back({point, point.location.x <= low.x, point.location.y <= low.y});
        BasicCandidate<Number> found = best_in_cell(facets, part);
        if (found.value <= floor_) return;
        raise_floor(found.value);
        best = std::move(found);
    }

    const BasicCell<Number>* cell_;
    std::span<const BasicWeightedPoint<Number>> points_;
    Number floor_{};
    std::vector<Number> radii_;
};

}  // namespace

template <class Number>
std::optional<BasicCandidate<Number>> rectilinear_optimum(const BasicCell<Number>& cell,
                                                          std::span<const BasicWeightedPoint<Number>> points,
                                                          const Number& floor) {
    BasicPoint<Number> low = cell.front();
    BasicPoint<Number> high = cell.front();
    for (const auto& vertex : cell) {
        low = {std::min(low.x, vertex.x), std::min(low.y, vertex.y)};
        high = {std::max(high.x, vertex.x), std::max(high.y, vertex.y)};
    }
    CellCutter<Number> cutter(cell, points, floor);
    cutter.search(low, high);
    return std::move(cutter.best);
}

template std::optional<Candidate> rectilinear_optimum(const ConvexCell&, std::span<const WeightedPoint>, const double&);
template std::optional<BasicCandidate<Rational>> rectilinear_optimum(const ExactCell&,
                                                                     std::span<const BasicWeightedPoint<Rational>>,
                                                                     const Rational&);

}  // namespace nimby
