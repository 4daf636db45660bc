// Three methods that walk the cells of the grid through the points. Within a cell every rectilinear distance is
// linear, so the problem there is a linear program.
//
// 1. Take the cells column by column.
// 2. Skip a cell if an upper bound on L there cannot beat the best site so far.
// 3. Solve the linear program of any other cell.
//
// The three differ in which points a cell looks at, in the bound that skips it, and in how it is solved.
//
// Formulation: maximise L(x) = min w_j·d(x, p_j) over the region, in `l1` or `linf`.
//
// Guarantee: optimal to rounding error.
//
// Source: Drezner and Wesolowsky (1983) for `dw-cells`, Melachrinoudis (1988) for `dual-cells`, and Mehrez,
// Sinuany-Stern and Stulman (1986) for `closest-point`. They are known here from the survey in Nadirler (2004),
// and not from the papers' own text.
#include "nimby/algorithms/planar/cell_grid.hpp"
#include "nimby/algorithms/planar/linear_maximin.hpp"
#include "nimby/algorithms/planar/rectilinear_problem.hpp"
#include "nimby/algorithms/published/methods.hpp"
#include "nimby/lib/geometry/patch.hpp"

namespace nimby {
namespace {

using Facets = std::vector<Facet<double>>;

enum class CellPoints : bool { all, closest };

class CellWalk {
public:
    CellWalk(const Task& task, CellPoints points, Form form)
        : task_(&task),
          problem_(task.instance),
          grid_(problem_.points, problem_.region.bounds()),
          points_(points),
          form_(form) {}

    Result run() {
        const double bound = crude_bound(task_->instance);
        const Patch region(problem_.region.pieces());
        for (const Point site : {problem_.region.pieces()[0][0], region.site()})
            best_.offer(site, least_distance(Metric::l1, problem_.points, site));
        double cells = 0;
        for (std::size_t column = 0; column < grid_.columns() && !task_->control.should_stop(); ++column) {
            task_->control.report(best_.value, bound);
            const auto strip = region.part(grid_.strip(column));
            if (!strip) continue;
            if (points_ == CellPoints::closest) grid_.enter_column(column);
            for (std::size_t row = 0; row < grid_.rows() && (row % 16 != 0 || !task_->control.should_stop());
                 ++row) {
                if (task_->control.stopped()) break;
                const Box cell = grid_.cell(column, row);
                if (!cell.touches(strip->box())) continue;
                ++cells;
                visit(*strip, cell, row);
            }
        }
        counters_["cells"] = cells;
        return result_of(task_->control.status_or(status_), {problem_.restored(best_.location), best_.value},
                         bound, counters_);
    }

private:
    void visit(const Patch& strip, const Box& cell, std::size_t row) {
        if (points_ == CellPoints::closest) {
            const Facets& facets = grid_.closest_points(row);
            if (!closest_points_rule_out(facets, cell, best_.value)) solve(strip, cell, facets);
        } else if (!farthest_corners_rule_out(cell)) {
            Facets facets;
            for (const DemandPoint& point : problem_.points) facets.push_back(facet_in(cell, point));
            solve(strip, cell, facets);
        }
    }

    /// Drezner and Wesolowsky's bound. The point that ruled out the last cell usually rules out the next.
    bool farthest_corners_rule_out(const Box& cell) {
        const auto rules_out = [&](const DemandPoint& point) {
            return point.weight * farthest_distance(Metric::l1, cell, point.location) <= best_.value;
        };
        if (rules_out(problem_.points[last_witness_])) return true;
        const auto found = std::ranges::find_if(problem_.points, rules_out);
        if (found != problem_.points.end())
            last_witness_ = static_cast<std::size_t>(found - problem_.points.begin());
        return found != problem_.points.end();
    }

    void solve(const Patch& strip, const Box& cell, const Facets& facets) {
        const auto part = strip.part(cell);
        if (!part) return;
        ++counters_["cells_solved"];
        std::vector<Tangent> planes;
        for (const Facet<double>& facet : facets)
            planes.push_back({facet.at(cell.low), {facet.rise({1, 0}), facet.rise({0, 1})}});
        part->for_each_piece([&](const ConvexCell& piece) {
            const auto site = linear_maximin(planes, cell.low, piece, form_, task_->control, counters_);
            if (site) {
                best_.offer(*site, least_facet(facets, *site));
            } else {
                status_ = Status::numerical_trouble;
            }
        });
    }

    const Task* task_;
    RectilinearProblem problem_;
    CellGrid grid_;
    CellPoints points_;
    Form form_;
    Incumbent best_;
    Counters counters_;
    Status status_ = Status::optimal;
    std::size_t last_witness_ = 0;
};

std::function<Result(const Task&)> walk(CellPoints points, Form form) {
    return [=](const Task& task) { return CellWalk(task, points, form).run(); };
}

}  // namespace

Method dw_cells_method() {
    return {
        .name = "dw-cells",
        .source = "Drezner and Wesolowsky 1983, second algorithm",
        .summary = "One linear program for each cell of the grid through the points, unless their bound skips it.",
        .complexity = "O(N^3) at worst, about N^2 typically",
        .scope = Scope::rectilinear(),
        .run = walk(CellPoints::all, Form::primal)};
}

Method dual_cells_method() {
    Method method = dw_cells_method();
    method.name = "dual-cells";
    method.source = "Melachrinoudis 1988";
    method.summary = "The same cells through the dual program, which has three rows.";
    method.run = walk(CellPoints::all, Form::dual);
    return method;
}

Method closest_point_method() {
    return {.name = "closest-point",
            .source = "Mehrez, Sinuany-Stern and Stulman 1986",
            .summary = "A linear program and a bound from each quadrant's closest point.",
            .complexity = "O(N^2) with equal weights",
            .scope = Scope::rectilinear(),
            .run = walk(CellPoints::closest, Form::primal)};
}

}  // namespace nimby
