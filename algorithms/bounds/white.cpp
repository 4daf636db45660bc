#include <Eigen/Core>

#include "nimby/algorithms/bounds/bounds.hpp"
#include "nimby/solvers/lp/simplex.hpp"

namespace nimby {
namespace {

using lp::Entry;
using lp::Range;

/// The weighted distance from each point to each vertex, less Drezner and Wesolowsky's bound, in units of the
/// box's size. That keeps the programs well scaled however small the box is.
struct DistanceTable {
    explicit DistanceTable(const BoundQuery& query) {
        const std::vector<Point> vertices = vertices_for_bounds(query.patch);
        const auto points = points_near(query.metric, query.points, query.box,
                                        least_farthest(query.metric, query.points, query.box));
        excess.resize(std::ssize(points), std::ssize(vertices));
        for (int i = 0; i < excess.rows(); ++i) {
            for (int v = 0; v < excess.cols(); ++v)
                excess(i, v) = points[i].weight * distance(query.metric, points[i].location, vertices[v]);
        }
        base = excess.rowwise().maxCoeff().minCoeff(&best_point);
        unit = std::max(points[best_point].weight * query.box.longer_side(), 1e-6 * base + 1e-100);
        excess = (excess.array() - base) / unit;
    }

    /// The bound that a mix proves. It is valid for any mix, so a solver's tolerance cannot spoil it.
    [[nodiscard]] double bound_by(const Eigen::VectorXd& mix) const {
        const Eigen::VectorXd shares = mix.cwiseMax(0);
        return shares.sum() > 0
                   ? base + unit * std::min(0.0, (shares.transpose() * excess).maxCoeff() / shares.sum())
                   : base;
    }

    Eigen::MatrixXd excess;
    double base = 0;
    double unit = 1;
    Eigen::Index best_point = 0;
};

/// The matrix game max over mixes of the columns, min over rows. The rows' duals are the opponent's best mix.
lp::Simplex game(const Eigen::MatrixXd& payoff) {
    lp::Model model{.maximise = true};
    std::vector<Entry> row;
    for (int k = 0; k < payoff.cols(); ++k) row.push_back({model.add_column({}), 1});
    const int level = model.add_column({.bounds = {}, .cost = 1});
    const std::vector<Entry> total = row;
    row.push_back({level, 1});
    for (int i = 0; i < payoff.rows(); ++i) {
        // Rounding noise in place of a zero would wreck the scaling.
        for (int k = 0; k < payoff.cols(); ++k) row[k].value = std::abs(payoff(i, k)) < 1e-11 ? 0 : -payoff(i, k);
        model.add_row(row, Range::at_most(0));
    }
    model.add_row(total, Range::exactly(1));
    return lp::Simplex(std::move(model));
}

/// The nearest vector with no negative part and the sum 1 (Michelot's method).
Eigen::VectorXd projected_on_simplex(const Eigen::VectorXd& vector) {
    for (double cut = -infinity;;) {
        const auto is_kept = vector.array() > cut;
        const double next = (is_kept.select(vector, 0).sum() - 1) / static_cast<double>(is_kept.count());
        if (next <= cut) return (vector.array() - cut).cwiseMax(0);
        cut = next;
    }
}

double white(const BoundQuery& query) {
    const DistanceTable table(query);
    lp::Simplex program = game(-table.excess.transpose());
    if (program.solve(query.control) != Status::optimal) return table.base;
    return table.bound_by(Eigen::Map<const Eigen::VectorXd>(program.values().data(), table.excess.rows()));
}

double sayin(const BoundQuery& query) {
    const DistanceTable table(query);
    lp::Simplex program = game(table.excess);
    if (program.solve(query.control) != Status::optimal) return table.base;
    return table.bound_by(Eigen::Map<const Eigen::VectorXd>(program.duals().data(), table.excess.rows()));
}

double lagrangian(const BoundQuery& query) {
    const DistanceTable table(query);
    Eigen::VectorXd mix = Eigen::VectorXd::Unit(table.excess.rows(), table.best_point);
    double bound = table.base;
    for (std::int64_t step = 1, steps = query.options.integer("steps");
         step <= steps && !query.control.should_stop(); ++step) {
        Eigen::Index worst_vertex = 0;
        (mix.transpose() * table.excess).maxCoeff(&worst_vertex);
        mix = projected_on_simplex(mix - table.excess.col(worst_vertex) / (1.0 + static_cast<double>(step)));
        bound = std::min(bound, table.bound_by(mix));
    }
    return bound;
}

}  // namespace

Bound white_bound() {
    return {"white", "White 1996", "The best convex mix of the distances, by a linear program.", white};
}

Bound sayin_bound() {
    return {"sayin", "Sayin 2000", "White's bound from the dual program: a cross-check.", sayin};
}

Bound lagrangian_bound() {
    return {.name = "lagrangian",
            .source = "after Dasarathy and White 1980",
            .summary = "White's mix from a fixed number of subgradient steps.",
            .evaluate = lagrangian,
            .options = {OptionSpec::integer("steps", "20", "subgradient steps", 0, 1e6)}};
}

}  // namespace nimby
