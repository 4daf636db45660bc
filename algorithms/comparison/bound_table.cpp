#include "nimby/algorithms/comparison/bound_table.hpp"

#include "nimby/algorithms/comparison/space_bound_table.hpp"
#include "nimby/algorithms/planar/squares.hpp"
#include "nimby/algorithms/published/ruled_squares.hpp"
#include "nimby/algorithms/search/best_sites.hpp"
#include "nimby/algorithms/search/land.hpp"
#include "nimby/algorithms/sieve/sieve.hpp"
#include "nimby/lib/model/siting.hpp"
#include "nimby/lib/model/spaces.hpp"
#include "nimby/lib/model/surroundings.hpp"
#include "nimby/lib/support/tolerances.hpp"

namespace nimby {
namespace {

void divide(Square square, int depth, Metric metric, const RunControl& control,
            const std::function<void(const Square&)>& visit) {
    if (control.should_stop()) return;
    if (!square.points->empty()) square.filter_points(metric);
    if (square.depth == depth) {
        visit(square);
        return;
    }
    for (Square& quarter : square.quarters()) divide(std::move(quarter), depth, metric, control, visit);
}

void summarise(BoundTable& table, double rounding, const RunControl& control) {
    for (std::size_t k = 0; k < table.columns.size(); ++k) {
        BoundTable::Column& column = table.columns[k];
        for (const BoundTable::Row& row : table.rows) {
            const double value = row.bounds[k];
            column.invalid += is_invalid(column.kind, value, row.optimum, rounding) ? 1 : 0;
            column.pruned +=
                column.kind == Bound::Kind::upper && value < table.optimum * (1 - tolerances::same_outcome) ? 1
                                                                                                            : 0;
            column.silent += std::isfinite(value) ? 0 : 1;
            const double gap = std::isfinite(value) ? Result{.value = row.optimum, .bound = value}.gap() : 0;
            column.mean_gap += gap;
            column.greatest_gap = std::max(column.greatest_gap, gap);
        }
        column.mean_gap /= static_cast<double>(table.rows.size() - column.silent);
    }
    table.status = control.status_or(std::isnan(table.optimum) ? Status::infeasible : Status::optimal);
}

BoundTable tabulate_in_space(const Registry& registry, const Problem& problem, const BoundTableRequest& request,
                             const Options& options) {
    const RunControl control(request.run);
    const RunControl quiet = control.quiet();
    BoundTable table;
    for (const std::string& name : request.bounds.empty() ? registry.bounds.names() : request.bounds) {
        const Bound& bound = registry.bounds.at(name);
        if (bound.from_vertices && bound.applies_to(problem.metric())) {
            table.columns.push_back({name, bound.kind});
        } else if (!request.bounds.empty()) {
            if (!bound.from_vertices) require_plane(problem, "the bound " + name);
            refuse("the bound {} does not apply to the metric {}", name, name_of(problem.metric()));
        }
    }
    table.optimum = survey_cells(problem, request.depth, quiet, [&](const SurveyedCell& cell) {
        if (std::isnan(cell.row.optimum) || control.stopped()) return;
        BoundTable::Row& row = table.rows.emplace_back(cell.row);
        if (!cell.block.empty()) table.blocks.push_back(cell.block);
        for (BoundTable::Column& column : table.columns) {
            const Stopwatch clock;
            double& greatest = row.bounds.emplace_back(-infinity);
            for (const auto& [vertices, distances] : cell.tables) {
                const double own =
                    registry.bounds.at(column.name).from_vertices({vertices, distances, options, quiet});
                if (!(own <= greatest) && !std::isnan(greatest)) greatest = own;
            }
            column.seconds += clock.seconds();
        }
    });
    const double rate =
        problem.measures_all_along() ? problem.network()->greatest_rate() : length_of_unit(problem);
    summarise(table, rate * problem.rounding() * problem.instance().greatest_weight(), control);
    return table;
}

}  // namespace

bool is_invalid(Bound::Kind kind, double value, double optimum, double rounding) {
    const double slack = tolerances::same_outcome * optimum + rounding;
    return kind == Bound::Kind::upper ? !(value >= optimum - slack) : !(value <= optimum + slack);
}

BoundTable tabulate_bounds(const Registry& registry, const Problem& problem, const BoundTableRequest& request) {
    require_something_to_avoid(problem);
    require_one_free_site(problem, "a registered bound");
    require_classic_criteria(problem, "a registered bound");
    if (request.depth < 0 || request.depth > 10) refuse("the depth must be from 0 to 10");
    const Options options(registry.bound_options(), request.settings);
    if (problem.space() != SpaceKind::plane) return tabulate_in_space(registry, problem, request, options);
    const RunControl control(request.run);
    const Problem traced = problem.has_only_buffers() ? in_outline(problem, control) : problem;
    const Instance& instance = traced.instance();
    const Metric metric = instance.metric();
    const auto ruled = traced.is_classic() ? std::nullopt : std::optional(RuledSquares(traced));
    BoundTable table;
    for (const std::string& name : request.bounds.empty() ? registry.bounds.names() : request.bounds) {
        const Bound& bound = registry.bounds.at(name);
        if (ruled && bound.kind == Bound::Kind::lower) {
            if (request.bounds.empty()) continue;
            refuse("the bound {} is a lower bound, and those do not understand layers or rules", name);
        }
        if (bound.applies_to(metric)) table.columns.push_back({name, bound.kind});
        if (!bound.applies_to(metric) && !request.bounds.empty())
            refuse("the bound {} does not apply to the metric {}", name, name_of(metric));
    }
    const Point origin = ruled ? Point{} : instance.region().local_origin();
    const Instance local = instance.moved(-1.0 * origin);
    const RunControl quiet = control.quiet();
    const auto best_in = [&](std::vector<search::Start> starts) {
        return search::best_sites(ruled->problem(), {.starts = std::move(starts)}, quiet).value;
    };
    table.optimum = ruled ? best_in({}) : sieve_maximin(local, quiet).value;
    const double rounding =
        ruled ? traced.rounding() * local.greatest_weight()
              : tolerances::computed_site * local.region().bounds().resolution() * local.greatest_weight();

    divide(Square::around(local), request.depth, metric, control, [&](const Square& square) {
        control.report(table.optimum, infinity);
        const std::vector<DemandPoint> points = ruled ? ruled->points_near(square.patch.box()) : *square.points;
        const Instance part = Instance::of(points, metric, Region::from_pieces(square.patch.pieces()));
        BoundTable::Row row{square.box.moved(origin),
                            ruled ? best_in({{square.patch.box()}}) : sieve_maximin(part, quiet).value};
        if (std::isnan(row.optimum)) return;
        for (BoundTable::Column& column : table.columns) {
            const Stopwatch clock;
            row.bounds.push_back(registry.bounds.at(column.name)
                                     .evaluate({ruled ? part : local, metric, square.patch.box(), square.patch,
                                                points, options, quiet}));
            column.seconds += clock.seconds();
        }
        if (!control.stopped()) table.rows.push_back(std::move(row));
    });
    summarise(table, rounding, control);
    return table;
}

}  // namespace nimby
