// In each cell of the grid through the points, W is linear and L is the least of the closest points' facets: a
// biobjective linear program. Eliminating the site's coordinates, as the paper does by Fourier and Motzkin's
// method, leaves the images of the edges of each facet's part. As in the paper, every cell is solved.
//
// Formulation: maximise L(x) = min w_j·d(x, p_j) and minimise W(x) = Σ v_j·d(x, p_j) over the region, in `l1` or
// `linf`.
//
// Guarantee: the whole set of efficient outcomes, to rounding error.
//
// Source: Melachrinoudis (1999). It is known here from the survey in Nadirler (2004), and not from the paper's
// own text.
#include "nimby/algorithms/convex/service_cost.hpp"
#include "nimby/algorithms/frontier/envelope.hpp"
#include "nimby/algorithms/frontier/facet_regions.hpp"
#include "nimby/algorithms/frontier/methods.hpp"
#include "nimby/algorithms/planar/cell_grid.hpp"
#include "nimby/algorithms/planar/rectilinear_problem.hpp"
#include "nimby/algorithms/published/methods.hpp"

namespace nimby {
namespace {

Frontier run_cells(const Task& task) {
    const RectilinearProblem problem(task.instance, RectilinearProblem::Points::all);
    const ServiceCost service(task.instance);
    const SeparableCost<double>& cost = service.separable();
    const Patch region(problem.region.pieces());
    CellGrid grid(problem.points, problem.region.bounds());
    Envelope envelope(task.instance);
    const Point start = region.site();
    envelope.insert({{least_distance(task.instance, problem.restored(start)), cost(start)}, start});

    std::vector<Point> row_costs;  // W's part and its slope at the foot of each row.
    for (std::size_t row = 0; row < grid.rows(); ++row) {
        const double foot = grid.cell(0, row).low.y;
        row_costs.push_back({cost.on(1)(foot), cost.on(1).slope_before(cost.on(1).rank(foot))});
    }
    double cells = 0;
    for (std::size_t column = 0; column < grid.columns() && !task.control.should_stop(); ++column) {
        task.control.report(envelope.level_at(infinity), infinity);
        const auto strip = region.part(grid.strip(column));
        if (!strip) continue;
        grid.enter_column(column);
        const double left = grid.strip(column).low.x;
        const Point column_cost{cost.on(0)(left), cost.on(0).slope_before(cost.on(0).rank(left))};
        for (std::size_t row = 0; row < grid.rows() && (row % 256 != 0 || !task.control.should_stop()); ++row) {
            const Box cell = grid.cell(column, row);
            const auto part = strip->part(cell);
            if (!part) continue;
            ++cells;
            const auto solve = [&](const Facet<double>& facet, const ConvexCell& linear) {
                const auto rated = [&](Point site) {
                    return RatedSite{{facet.at(site), column_cost.x + row_costs[row].x +
                                                          dot({column_cost.y, row_costs[row].y}, site - cell.low)},
                                     site};
                };
                for_each_edge(linear, [&](Point from, Point to) { envelope.insert(rated(from), rated(to)); });
            };
            part->for_each_piece(
                [&](const ConvexCell& piece) { for_each_facet_region(grid.closest_points(row), piece, solve); });
        }
    }
    Frontier frontier{task.control.status_or(Status::optimal), envelope.segments(),
                      task.control.stopped() ? infinity : 0};
    for (FrontierSegment& segment : frontier.segments) {
        for (RatedSite* end : {&segment.from, &segment.to}) end->location = problem.restored(end->location);
    }
    frontier.bound = task.control.stopped() ? Outcome{crude_bound(task.instance), cost(cost.median())}
                                            : ideal_of(frontier.segments);
    frontier.counters = {{"cells", cells}};
    return frontier;
}

}  // namespace

FrontierMethod frontier_cells_method() {
    return {.name = "cells",
            .source = "Melachrinoudis 1999",
            .summary = "A biobjective linear program in each cell of the grid through the points.",
            .complexity = "O(N^2 log N)",
            .scope = Scope::rectilinear(),
            .run = run_cells};
}

}  // namespace nimby
