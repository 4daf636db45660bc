// Appa and Giannikos's improvement of the closest-point method. The survey says that it eliminates regions by
// where an optimum can lie, stores nothing for a region, and searches the bisectors of pairs of points instead of
// solving linear programs. It does not give the rule of elimination, so this one is derived here.
//
// Within a cell of the grid through the points, L is the least of up to four linear functions with the gradients
// (±1, ±1). At a maximum inside the feasible region, zero is a convex mix of the gradients that bind, so two
// opposite ones do. An optimum therefore lies on the region's boundary, or on the bisector of the closest points
// in two opposite quadrants of its cell.
//
// 1. Search the boundary.
// 2. Eliminate each cell that no such bisector crosses.
// 3. In the others, unless the closest points' bound rules them out, search along those bisectors.
//
// Formulation: maximise L(x) = min w_j·d(x, p_j) over the region, in `l1` or `linf` with equal weights.
//
// Guarantee: optimal to rounding error.
//
// Source: Appa and Giannikos (1994). It is known here from the survey in Nadirler (2004), and not from the
// paper's own text.
#include "nimby/algorithms/planar/cell_grid.hpp"
#include "nimby/algorithms/published/line_search.hpp"
#include "nimby/algorithms/published/methods.hpp"
#include "nimby/lib/geometry/patch.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {
namespace {

using Facets = std::vector<Facet<double>>;

class BisectorSearch {
public:
    explicit BisectorSearch(const Task& task)
        : task_(&task),
          problem_(task.instance),
          grid_(problem_.points, problem_.region.bounds()),
          rounding_(tolerances::moved_site * problem_.region.bounds().resolution()) {}

    Result run() {
        const RunControl& control = task_->control;
        const double bound = crude_bound(task_->instance);
        const double edges = search_boundary(problem_, best_, control);
        const Patch region(problem_.region.pieces());
        for (std::size_t column = 0; column < grid_.columns() && !control.should_stop(); ++column) {
            control.report(best_.value, bound);
            const auto strip = region.part(grid_.strip(column));
            if (!strip) continue;
            grid_.enter_column(column);
            for (std::size_t row = 0; row < grid_.rows(); ++row) {
                const Box cell = grid_.cell(column, row);
                if (cell.touches(strip->box())) visit(*strip, cell, grid_.closest_points(row));
            }
        }
        return result_of(control.status_or(Status::optimal), {problem_.restored(best_.location), best_.value},
                         bound,
                         {{"boundary_edges", edges},
                          {"cells", cells_},
                          {"cells_eliminated", eliminated_},
                          {"cells_solved", solved_},
                          {"bisectors", bisectors_}});
    }

private:
    void visit(const Patch& strip, const Box& cell, const Facets& facets) {
        ++cells_;
        bool is_crossed = false;
        bool is_searched = false;
        for (const Facet<double>& west : facets) {
            for (const Facet<double>& east : facets) {
                if (!west.east || east.east || west.north == east.north || !bisector_crosses(west, east, cell))
                    continue;
                is_crossed = true;
                if (closest_points_rule_out(facets, cell, best_.value)) continue;
                is_searched = true;
                search_bisector(west, east, strip, cell, facets);
            }
        }
        eliminated_ += is_crossed ? 0 : 1;
        solved_ += is_searched ? 1 : 0;
    }

    /// The difference of the two distances is least and greatest at the corners that face the two points.
    [[nodiscard]] bool bisector_crosses(const Facet<double>& west, const Facet<double>& east,
                                        const Box& cell) const {
        const Point near{cell.low.x, west.north ? cell.low.y : cell.high.y};
        const Point far{cell.high.x, west.north ? cell.high.y : cell.low.y};
        const double slack =
            west.point.weight * rounding_ + tolerances::one_distance * (west.at(far) + east.at(near));
        return west.at(near) <= east.at(near) + slack && east.at(far) <= west.at(far) + slack;
    }

    /// The bisector is the new edge that cutting a piece along it leaves. Where rounding makes it miss the piece,
    /// the nearest corner stands for it.
    void search_bisector(const Facet<double>& west, const Facet<double>& east, const Patch& strip, const Box& cell,
                         const Facets& facets) {
        const auto part = strip.part(cell);
        if (!part) return;
        ++bisectors_;
        const auto difference = [&](Point site) { return west.at(site) - east.at(site); };
        part->for_each_piece([&](const ConvexCell& piece) {
            std::vector ends{std::ranges::min(piece, {}, [&](Point site) { return std::abs(difference(site)); })};
            for_each_edge(piece, [&](Point from, Point to) {
                const double before = difference(from);
                const double after = difference(to);
                if ((before < 0) != (after < 0)) ends.push_back(between(from, to, before / (before - after)));
            });
            for (std::size_t k = 0; k < ends.size(); ++k) {
                const Point site = best_on_segment(facets, ends[k], ends[(k + 1) % ends.size()]);
                best_.offer(site, least_facet(facets, site));
            }
        });
    }

    const Task* task_;
    RectilinearProblem problem_;
    CellGrid grid_;
    /// How far a bisector may seem to miss a cell by the rounding of the coordinates.
    double rounding_;
    Incumbent best_;
    double cells_ = 0;
    double eliminated_ = 0;
    double solved_ = 0;
    double bisectors_ = 0;
};

}  // namespace

Method appa_giannikos_method() {
    return {
        .name = "appa-giannikos",
        .source = "Appa and Giannikos 1994",
        .summary = "Eliminates the cells that cannot hold an optimum, and searches the bisectors in the others.",
        .complexity = "O(N^2)",
        .scope = {.metrics = {Metric::l1, Metric::linf}, .weights = false},
        .run = [](const Task& task) { return BisectorSearch(task).run(); }};
}

}  // namespace nimby
