#include "nimby/algorithms/planar/rectilinear_cell.hpp"

#include "nimby/algorithms/planar/quick_cover.hpp"
#include "nimby/lib/geometry/rational.hpp"

namespace nimby {
namespace {

template <class Number>
class CellCutter {
public:
    using Site = BasicPoint<Number>;
    static constexpr double far = 1e100;

    CellCutter(const BasicCell<Number>& cell, std::span<const BasicWeightedPoint<Number>> points, Number floor)
        : cell_(&cell), points_(points), floor_(std::move(floor)) {
        balls_.reserve(4 * points.size());
        for (const auto& point : points) balls_.push_back({point.location, floor_ / point.weight});
    }

    /// The balls from `first` on are those of the enclosing box.
    void search(const Site& low, const Site& high, std::size_t first = 0) {
        const std::size_t end = balls_.size();
        if (!is_covered(low, high, first)) divide(low, high, end);
        balls_.resize(end);
    }

    std::optional<BasicCandidate<Number>> best;

private:
    struct Ball {
        Site centre;
        Number radius{};
    };

    /// Whether the balls cover the box: one alone, or two from opposite quadrants. Stacks those that reach it.
    bool is_covered(const Site& low, const Site& high, std::size_t first) {
        // The range of x + y, and of y - x, that no ball has closed yet.
        Site from{-far, -far};
        Site to{far, far};
        for (std::size_t j = first, end = balls_.size(); j < end; ++j) {
            const auto& [point, radius] = balls_[j];
            const Site west_south = low - point;
            const Site east_north = point - high;
            if (std::max<Number>(std::max(west_south.x, east_north.x), 0) +
                    std::max<Number>(std::max(west_south.y, east_north.y), 0) >
                radius)
                continue;
            if (-std::min(west_south.x, east_north.x) - std::min(west_south.y, east_north.y) <= radius)
                return true;
            if (west_south.x >= 0 && west_south.y >= 0)
                from.x = std::max<Number>(from.x, point.x + point.y + radius);
            if (east_north.x >= 0 && east_north.y >= 0) to.x = std::min<Number>(to.x, point.x + point.y - radius);
            if (east_north.x >= 0 && west_south.y >= 0)
                from.y = std::max<Number>(from.y, point.y - point.x + radius);
            if (west_south.x >= 0 && east_north.y >= 0) to.y = std::min<Number>(to.y, point.y - point.x - radius);
            if (from.x >= to.x || from.y >= to.y) return true;
            balls_.push_back(balls_[j]);
        }
        return false;
    }

    void divide(const Site& low, const Site& high, std::size_t first) {
        // The balls keep the floor that they started with, so the raised one is tested on the points.
        if (best && std::ranges::any_of(points_, [&](const auto& point) {
                const Site reach{std::max<Number>(point.location.x - low.x, high.x - point.location.x),
                                 std::max<Number>(point.location.y - low.y, high.y - point.location.y)};
                return point.weight * (reach.x + reach.y) <= floor_;
            })) {
            return;
        }
        const int longer = high.x - low.x >= high.y - low.y ? 0 : 1;
        for (const int axis : {longer, 1 - longer}) {
            const Number* cut = central_coordinate(axis, low[axis], high[axis]);
            if (cut == nullptr) continue;
            Site corner = high;
            corner[axis] = *cut;
            search(low, corner, first);
            corner = low;
            corner[axis] = *cut;
            search(corner, high, first);
            return;
        }
        solve_linear_part(low, high);
    }

    [[nodiscard]] const Number* central_coordinate(int axis, const Number& low, const Number& high) const {
        const Number* found = nullptr;
        Number best_margin = 0;
        for (const auto& point : points_) {
            Number margin = std::min<Number>(point.location[axis] - low, high - point.location[axis]);
            if (margin <= best_margin) continue;
            best_margin = std::move(margin);
            found = &point.location[axis];
        }
        return found;
    }

    void solve_linear_part(const Site& low, const Site& high) {
        BasicCell<Number> part = *cell_;
        for (const int axis : {0, 1})
            part = clip(clip(part, axis, low[axis], Keep::above), axis, high[axis], Keep::below);
        if (part.empty()) return;
        std::vector<Facet<Number>> facets;
        facets.reserve(points_.size());
        for (const auto& point : points_)
            facets.push_back({point, point.location.x <= low.x, point.location.y <= low.y});
        BasicCandidate<Number> found = best_in_cell(facets, part);
        if (found.value <= floor_) return;
        floor_ = found.value;
        best = std::move(found);
    }

    const BasicCell<Number>* cell_;
    std::span<const BasicWeightedPoint<Number>> points_;
    Number floor_;
    std::vector<Ball> balls_;
};

}  // namespace

template <class Number>
std::optional<BasicCandidate<Number>> rectilinear_optimum(const BasicCell<Number>& cell,
                                                          std::span<const BasicWeightedPoint<Number>> points,
                                                          const Number& floor) {
    if constexpr (std::is_same_v<Number, double>) {
        if (diamonds_surely_cover(cell, points, floor)) return std::nullopt;
    }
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

template std::optional<Candidate> rectilinear_optimum(const ConvexCell&, std::span<const WeightedPoint>,
                                                      const double&);
template std::optional<BasicCandidate<Rational>> rectilinear_optimum(const ExactCell&,
                                                                     std::span<const BasicWeightedPoint<Rational>>,
                                                                     const Rational&);

}  // namespace nimby
