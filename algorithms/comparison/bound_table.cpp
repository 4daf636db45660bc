#include "nimby/algorithms/comparison/bound_table.hpp"

#include "nimby/algorithms/planar/squares.hpp"
#include "nimby/algorithms/sieve/sieve.hpp"

namespace nimby {
namespace {

void divide(Square square, int depth, Metric metric, const RunControl& control,
            const std::function<void(const Square&)>& visit) {
    if (control.should_stop()) return;
    square.filter_points(metric);
    if (square.depth == depth) {
        visit(square);
        return;
    }
    for (Square& quarter : square.quarters()) divide(std::move(quarter), depth, metric, control, visit);
}

}  // namespace

bool is_invalid(Bound::Kind kind, double value, double optimum, double rounding) {
    const double slack = 1e-9 * optimum + rounding;
    return kind == Bound::Kind::upper ? !(value >= optimum - slack) : !(value <= optimum + slack);
}

BoundTable tabulate_bounds(const Registry& registry, const Instance& instance, const BoundTableRequest& request) {
    if (request.depth < 0 || request.depth > 10) refuse("the depth must be from 0 to 10");
    const Options options(registry.bound_options(), request.settings);
    const Metric metric = instance.metric();
    BoundTable table;
    for (const std::string& name : request.bounds.empty() ? registry.bounds.names() : request.bounds) {
        const Bound& bound = registry.bounds.at(name);
        if (bound.applies_to(metric)) table.columns.push_back({name, bound.kind});
        if (!bound.applies_to(metric) && !request.bounds.empty())
            refuse("the bound {} does not apply to the metric {}", name, name_of(metric));
    }
    const Point origin = instance.region().local_origin();
    const Instance local = instance.moved(-1.0 * origin);
    const RunControl control(request.run);
    const RunControl quiet = control.quiet();
    table.optimum = sieve_maximin(local, quiet).value;
    const double rounding = 16 * local.region().bounds().resolution() * local.greatest_weight();

    divide(Square::around(local), request.depth, metric, control, [&](const Square& square) {
        control.report(table.optimum, infinity);
        BoundTable::Row row{
            square.box.moved(origin),
            sieve_maximin(Instance::of(*square.points, metric, Region::from_pieces(square.patch.pieces())), quiet)
                .value};
        for (BoundTable::Column& column : table.columns) {
            const Stopwatch clock;
            row.bounds.push_back(
                registry.bounds.at(column.name)
                    .evaluate({local, metric, square.patch.box(), square.patch, *square.points, options, quiet}));
            column.seconds += clock.seconds();
        }
        if (!control.stopped()) table.rows.push_back(std::move(row));
    });
    for (std::size_t k = 0; k < table.columns.size(); ++k) {
        BoundTable::Column& column = table.columns[k];
        for (const BoundTable::Row& row : table.rows) {
            const double value = row.bounds[k];
            column.invalid += is_invalid(column.kind, value, row.optimum, rounding) ? 1 : 0;
            column.pruned += column.kind == Bound::Kind::upper && value < table.optimum * (1 - 1e-9) ? 1 : 0;
            column.silent += std::isfinite(value) ? 0 : 1;
            const double gap = std::isfinite(value) ? Result{.value = row.optimum, .bound = value}.gap() : 0;
            column.mean_gap += gap;
            column.greatest_gap = std::max(column.greatest_gap, gap);
        }
        column.mean_gap /= static_cast<double>(table.rows.size() - column.silent);
    }
    table.status = control.status_or(Status::optimal);
    return table;
}

}  // namespace nimby
