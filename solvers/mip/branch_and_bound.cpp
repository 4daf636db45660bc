#include "nimby/solvers/mip/branch_and_bound.hpp"

#include <numeric>

#include "nimby/solvers/mip/node_solver.hpp"
#include "nimby/solvers/mip/presolve/ordering.hpp"
#include "nimby/solvers/mip/tolerances.hpp"

namespace nimby::mip {
namespace {

constexpr std::size_t most_open_nodes = 2'000'000;
/// A dive goes on while its bound is within this share of the gap from the best bound.
constexpr double dive_share = 0.25;

Solution solve_linear(const Model& model, const Strategy& strategy, const RunControl& control) {
    lp::Simplex simplex(model, strategy.simplex);
    Solution solution{.status = simplex.solve(control), .bound = model.maximise ? infinity : -infinity};
    solution.counters = {{"nodes", 1}, {"iterations", simplex.iterations()}};
    if (solution.status != Status::optimal) return solution;
    solution.objective = solution.bound = simplex.objective();
    if (strategy.cutoff &&
        (model.maximise ? solution.objective <= *strategy.cutoff : solution.objective >= *strategy.cutoff)) {
        solution.status = Status::infeasible;
        return solution;
    }
    solution.values = simplex.values();
    solution.duals = simplex.duals();
    return solution;
}

/// The model as a minimisation without names, and with whole bounds on its integer columns.
std::shared_ptr<const Subproblem> root_of(const Model& model) {
    const double sign = model.maximise ? -1 : 1;
    Subproblem root{
        {.offset = sign * model.offset, .columns = model.columns, .rows = model.rows, .matrix = model.matrix},
        nullptr,
        std::vector<int>(model.columns.size())};
    std::iota(root.origin.begin(), root.origin.end(), 0);
    for (lp::Column& column : root.model.columns) {
        column.cost *= sign;
        if (column.is_integer)
            column.bounds = {std::ceil(column.bounds.lower - tolerances::whole_bound),
                             std::floor(column.bounds.upper + tolerances::whole_bound)};
    }
    return std::make_shared<const Subproblem>(std::move(root));
}

/// `sign` is -1 if the user maximises. The result is still that of the minimisation.
Solution search(const std::shared_ptr<const Subproblem>& root, const Strategy& strategy, double sign,
                Arithmetic arithmetic, const RunControl& control) {
    BestSolution best(root->model, strategy.cutoff ? std::optional(sign * *strategy.cutoff) : std::nullopt,
                      arithmetic);
    NodeSolver solver(root->model, strategy, control, best);
    NodeQueue open;
    const auto put_aside = [&](const Node& node) { open.push(node, strategy.selection.key(node.facts)); };
    auto ordered = strategy.presolve ? in_local_order(root->model) : std::nullopt;
    const auto start = ordered ? std::make_shared<const Subproblem>(root->followed_by(std::move(*ordered))) : root;
    std::optional<Node> next = Node{std::make_shared<const Parent>(Parent{start}), {}, 0, {.bound = -infinity}};
    Status status = Status::optimal;
    double unsolved_bound = infinity;
    double bound = -infinity;
    for (double nodes = 0; next || !open.empty();) {
        const Node node = next ? *std::exchange(next, std::nullopt) : open.pop();
        if (best.rules_out(node.facts.bound)) continue;
        bound = std::min({node.facts.bound, open.least_bound(), unsolved_bound});
        control.report(sign * best.objective(), sign * bound);
        if (best.values() && best.objective() - bound <= strategy.gap * std::abs(best.objective()))
            status = Status::within_tolerance;
        if (open.size() >= most_open_nodes) status = Status::memory_limit;
        if (nodes++ >= strategy.node_limit) status = Status::node_limit;
        if (control.should_stop() || status != Status::optimal) break;

        auto [outcome, children] = solver.solve(node);
        if (control.stopped()) break;
        if (outcome == Status::unbounded && nodes == 1)
            return {.status = Status::unbounded, .counters = solver.counters()};
        if (outcome != Status::optimal) unsolved_bound = std::min(unsolved_bound, node.facts.bound);
        if (children.empty()) continue;
        put_aside(children[1]);
        const double least = open.least_bound();
        if (strategy.seeks_feasibility || best.objective() == infinity ||
            children[0].facts.bound <= least + dive_share * (best.objective() - least)) {
            next = std::move(children[0]);
        } else {
            put_aside(children[0]);
        }
    }
    status = control.status_or(status);
    const bool is_confirmed = control.stopped() || best.polish(strategy.simplex, RunControl());
    if (status == Status::optimal && !is_confirmed) {
        status = Status::numerical_trouble;
        bound = -infinity;
    } else if (status == Status::optimal) {
        bound = best.objective();
        if (!best.values()) status = Status::infeasible;
        if (!best.rules_out(unsolved_bound)) {
            status = Status::numerical_trouble;
            bound = unsolved_bound;
        }
    }
    return {status, best.values(), best.objective(), std::min(bound, best.objective()), solver.counters(), {}};
}

/// A search whose numbers disagree is repeated with less that can round them: first in careful arithmetic, and
/// then on the user's model alone.
Solution search_until_sure(const std::shared_ptr<const Subproblem>& root, Strategy strategy, double sign,
                           const RunControl& control) {
    Arithmetic arithmetic = arithmetic_for(root->model);
    Solution solution = search(root, strategy, sign, arithmetic, control);
    while (solution.status == Status::numerical_trouble) {
        if (arithmetic == Arithmetic::careful) {
            if (!strategy.presolve && !strategy.propagation && !strategy.cuts) break;
            strategy.presolve = strategy.propagation = strategy.cuts = false;
        }
        arithmetic = Arithmetic::careful;
        Solution again = search(root, strategy, sign, arithmetic, control);
        add_to(again.counters, solution.counters);
        ++again.counters["restarts"];
        if (again.status != Status::infeasible && !again.values && solution.values) {
            again.values = std::move(solution.values);
            again.objective = solution.objective;
        }
        solution = std::move(again);
    }
    return solution;
}

}  // namespace

Solution solve(const Model& model, const Strategy& strategy, const RunControl& control) {
    if (model.integer_count() == 0) return solve_linear(model, strategy, control);
    const auto root = root_of(model);
    const double sign = model.maximise ? -1 : 1;
    const auto is_empty = [](const Range& range) {
        return range.lower > range.upper || range.lower == infinity || range.upper == -infinity;
    };
    if (std::ranges::any_of(root->model.columns, is_empty, &lp::Column::bounds) ||
        std::ranges::any_of(model.rows, is_empty)) {
        return {
            .status = Status::infeasible, .bound = sign * infinity, .counters = {{"nodes", 0}, {"iterations", 0}}};
    }
    Solution solution = search_until_sure(root, strategy, sign, control);
    if (solution.status == Status::unbounded) {
        // With an unbounded relaxation, the model is unbounded if it has any solution at all.
        Model without_objective = model;
        for (lp::Column& column : without_objective.columns) column.cost = 0;
        Strategy plain = strategy;
        plain.cutoff.reset();
        const Solution any = solve(without_objective, plain, control);
        return {.status = any.values ? Status::unbounded : any.status,
                .bound = -sign * infinity,
                .counters = any.counters};
    }
    solution.objective = sign * solution.objective + 0.0;
    solution.bound = sign * solution.bound + 0.0;
    return solution;
}

}  // namespace nimby::mip
