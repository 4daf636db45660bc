#include "nimby/algorithms/planar/linear_maximin.hpp"

#include "nimby/lib/support/tolerances.hpp"
#include "nimby/solvers/lp/simplex.hpp"

namespace nimby {
namespace {

using lp::Range;

/// The program is stated on the unit square, with slopes near 1. Smaller entries than these are what rounding left
/// of a zero, and would spoil its scaling.
constexpr double slope_noise = 1e-12;
constexpr double limit_noise = 1e-13;

/// a·x + b·y + c·level ≤ limit.
struct Constraint {
    Point normal;
    double level;
    double limit;
};

lp::Model primal_of(const std::vector<Constraint>& constraints) {
    lp::Model model{.maximise = true, .columns = {{{}}, {{}}, {{}, 1}}};
    for (const auto& [normal, level, limit] : constraints)
        model.add_row({{0, normal.x}, {1, normal.y}, {2, level}}, Range::at_most(limit));
    return model;
}

lp::Model dual_of(const std::vector<Constraint>& constraints) {
    const lp::Model primal = primal_of(constraints);
    lp::Model model{.rows = {Range::exactly(0), Range::exactly(0), Range::exactly(1)}};
    for (const Constraint& constraint : constraints) model.add_column({.cost = constraint.limit});
    primal.matrix.transpose_into(model.matrix, 3);
    return model;
}

}  // namespace

std::optional<Point> linear_maximin(std::span<const Tangent> planes, Point anchor, const ConvexCell& cell,
                                    Form form, const RunControl& control, Counters& counters) {
    const Box box = bounding_box(cell);
    const double side = box.longer_side();
    if (side <= tolerances::moved_site * box.resolution()) return cell.front();
    // In units of the cell's size and from the least plane's level, the solver's tolerances apply to what can
    // change.
    const auto steepness = [](const Tangent& plane) {
        return std::abs(plane.gradient.x) + std::abs(plane.gradient.y);
    };
    const auto at_corner = [&](const Tangent& plane) {
        return plane.value + dot(plane.gradient, box.low - anchor);
    };
    const Tangent reference = *std::ranges::min_element(
        planes, {}, [&](const Tangent& plane) { return at_corner(plane) + side * steepness(plane); });
    const auto cleaned = [](Point normal) {
        return Point{std::abs(normal.x) < slope_noise ? 0 : normal.x,
                     std::abs(normal.y) < slope_noise ? 0 : normal.y};
    };
    std::vector<Constraint> constraints;
    for (const Tangent& plane : planes) {
        const double limit = (at_corner(plane) - at_corner(reference)) / (side * steepness(plane));
        // Beyond 10 a plane is out of reach anyway, and a larger number would only harm the scaling.
        constraints.push_back({cleaned((-1 / steepness(plane)) * plane.gradient),
                               steepness(reference) / steepness(plane),
                               std::min(limit, 10 + 10 * steepness(reference) / steepness(plane))});
    }
    ConvexCell local = cell;
    for (Point& vertex : local) vertex = (1 / side) * (vertex - box.low);
    for (const auto& [normal, offset] : half_planes_of(local)) constraints.push_back({cleaned(normal), 0, offset});
    for (const auto& [normal, offset] : half_planes_of(cell_of({{0, 0}, {1, 1}}))) {
        if (!fills(cell, box)) constraints.push_back({normal, 0, offset});
    }
    for (Constraint& constraint : constraints) {
        if (std::abs(constraint.limit) < limit_noise) constraint.limit = 0;
    }

    lp::Simplex simplex(form == Form::primal ? primal_of(constraints) : dual_of(constraints));
    const Status status = simplex.solve(control);
    ++counters["lps"];
    counters["iterations"] += static_cast<double>(simplex.iterations());
    if (status != Status::optimal) return std::nullopt;
    const std::vector<double> solution = form == Form::primal ? simplex.values() : simplex.duals();
    return closest_point(cell, box.low + side * Point{solution[0], solution[1]});
}

}  // namespace nimby
