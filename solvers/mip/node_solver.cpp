#include "nimby/solvers/mip/node_solver.hpp"

#include "nimby/lib/support/invariant.hpp"
#include "nimby/solvers/mip/branching/builtin.hpp"
#include "nimby/solvers/mip/collapsed_relaxation.hpp"
#include "nimby/solvers/mip/cuts/cuts.hpp"
#include "nimby/solvers/mip/presolve/probing.hpp"
#include "nimby/solvers/mip/tolerances.hpp"

namespace nimby::mip {
namespace {

/// A subtree is presolved again when this share of the integer columns is fixed, if the model has more rows than
/// a warm start handles faster than a fresh start.
constexpr double share_for_presolve = 0.15;
constexpr int least_rows_for_presolve = 150;
/// How often a node is solved again after some of its branches were pruned.
constexpr int most_rounds = 20;
/// The binary fraction to which `bounds_for_presolve` rounds outwards.
constexpr double coarse_step = 1.0 / 1024;
/// Probing and presolve alternate up to so many times at a node, and at least twice at the root.
constexpr int most_presolve_passes = 3;
constexpr int root_presolve_passes = 2;
/// The wait between two tries of rounding grows by one node for each so many that were solved.
constexpr std::int64_t nodes_per_longer_wait = 200;

}  // namespace

NodeSolver::NodeSolver(const Model& model, Strategy strategy, const RunControl& control, BestSolution& best)
    : strategy_(std::move(strategy)), control_(&control), best_(&best), pseudo_costs_(model.column_count()) {}

Counters NodeSolver::counters() const {
    const std::int64_t iterations = iterations_ + (relaxation_ ? relaxation_->iterations() : 0);
    return {{"nodes", nodes_},   {"relaxations", relaxations_}, {"iterations", iterations},
            {"trials", trials_}, {"presolves", presolves_},     {"cuts", cuts_}};
}

NodeSolver::Outcome NodeSolver::solve(const Node& node) {
    const bool is_root = nodes_++ == 0;
    if (!load(node)) return {};
    for (int round = 0;; ++round) {
        if (!propagate() || !presolve_subtree(is_root && round == 0)) return {};
        const bool can_warm_start =
            round == 0 && subproblem_ == node.parent->subproblem && !node.parent->basis.empty();
        const Status status = relax(can_warm_start ? &node.parent->basis : nullptr);
        if (status == Status::infeasible) return {};
        if (status != Status::optimal) return {status, {}};
        if (round == 0 && node.decision && node.shift != 0) {
            pseudo_costs_.observe(node.parent->subproblem->origin[node.decision->column], node.shift > 0,
                                  (objective_ - node.parent->objective) / std::abs(node.shift));
        }
        if (is_root && round == 0 && needs_root_cuts()) add_root_cuts();
        if (best_->rules_out(objective_)) return {};

        find_candidates(integrality_tolerance);
        if (candidates_.empty() || wants_rounding())
            best_->try_rounding(*subproblem_, *domain_, values_, strategy_, *control_, iterations_);
        if (control_->stopped()) return {control_->status_or(Status::interrupted), {}};
        if (best_->rules_out(objective_)) return {};
        if (candidates_.empty()) {
            // A big coefficient can turn a value that is nearly whole into a real gain, so it is branched on too.
            find_candidates(tolerances::exactly_whole);
            if (!candidates_.empty()) return {Status::optimal, children_of(node, candidates_.front())};
            best_->offer(subproblem_->restore(values_), strategy_.simplex, *control_);
            const bool is_settled =
                best_->objective() < infinity && best_->objective() <= objective_ + best_->agreement();
            return {is_settled ? Status::optimal : Status::numerical_trouble, {}};
        }

        implied_bounds_.clear();
        fix_by_reduced_costs();
        const Fractional choice = strategy_.branching.choose(*this);
        if (implied_bounds_.empty() || round == most_rounds) return {Status::optimal, children_of(node, choice)};
        for (const auto& [column, bounds] : implied_bounds_) {
            if (!domain_->tighten(column, bounds)) return {};
        }
        if (!basis_.empty()) relaxation_->set_basis(basis_);
    }
}

void NodeSolver::drop_relaxation() {
    if (relaxation_) iterations_ += relaxation_->iterations();
    relaxation_.reset();
}

void NodeSolver::use_subproblem(std::shared_ptr<const Subproblem> subproblem) {
    drop_relaxation();
    subproblem_ = std::move(subproblem);
    domain_ = std::make_unique<Propagator>(subproblem_->model);
}

bool NodeSolver::load(const Node& node) {
    if (node.parent->subproblem != subproblem_) use_subproblem(node.parent->subproblem);
    domain_->undo(0);
    for (const BoundChange& change : node.parent->changes) domain_->assume(change);
    if (node.decision) return domain_->tighten(node.decision->column, node.decision->bounds);
    domain_->wake_all();
    return true;
}

bool NodeSolver::propagate() {
    if (!strategy_.propagation) return true;
    domain_->set_cutoff(best_->target());
    return domain_->propagate();
}

/// Moves to a presolved model of this node if that is worth it. False if the node turns out infeasible.
bool NodeSolver::presolve_subtree(bool is_root) {
    if (!strategy_.presolve) return true;
    for (int pass = 0; pass < most_presolve_passes; ++pass) {
        const Model& model = subproblem_->model;
        const bool has_shrunk =
            free_integers() <= (1 - share_for_presolve) * model.integer_count() && model.integer_count() > 0;
        if (!(is_root && pass < root_presolve_passes) &&
            !(has_shrunk && model.row_count() >= least_rows_for_presolve))
            break;
        if (strategy_.propagation && !probe(model, *domain_, *control_)) return false;
        auto reduced = subproblem_->reduced(bounds_for_presolve(), best_->arithmetic(), *control_);
        ++presolves_;
        if (!reduced) return false;
        use_subproblem(std::make_shared<const Subproblem>(std::move(*reduced)));
        domain_->wake_all();
        if (!propagate()) return false;
    }
    return true;
}

/// In careful arithmetic, a bound that propagation found for a continuous column is moved outwards to a coarse
/// binary fraction. It then never binds, and sums of it do not round.
std::vector<Range> NodeSolver::bounds_for_presolve() const {
    std::vector<Range> bounds = domain_->all_bounds();
    for (int j = 0; best_->arithmetic() == Arithmetic::careful && j < std::ssize(bounds); ++j) {
        const lp::Column& column = subproblem_->model.columns[j];
        if (column.is_integer) continue;
        bounds[j] = {std::max(column.bounds.lower, (std::round(bounds[j].lower / coarse_step) - 1) * coarse_step),
                     std::min(column.bounds.upper, (std::round(bounds[j].upper / coarse_step) + 1) * coarse_step)};
    }
    return bounds;
}

Status NodeSolver::relax(const lp::Basis* start) {
    ++relaxations_;
    const auto collapsed =
        start == nullptr && (!relaxation_ || collapse_score_ > 1) ? relax_collapsed() : std::nullopt;
    return collapsed ? *collapsed : relax_by_simplex(start);
}

std::optional<Status> NodeSolver::relax_collapsed() {
    const Model& model = subproblem_->model;
    if (!strategy_.presolve || collapse_score_ <= 0 || model.row_count() < least_rows_for_presolve ||
        best_->arithmetic() == Arithmetic::careful)
        return std::nullopt;
    std::vector<Range> bounds;
    for (int j = 0; j < model.column_count(); ++j)
        bounds.push_back(model.columns[j].is_integer ? domain_->bounds(j) : model.columns[j].bounds);
    auto solved = solve_collapsed(model, bounds, strategy_.simplex, *control_);
    collapse_score_ += solved ? 1 : -1;
    if (!solved) return std::nullopt;
    iterations_ += solved->iterations;
    basis_.clear();
    values_ = std::move(solved->values);
    if (solved->status == Status::optimal) objective_ = model.objective_at(values_);
    return solved->status;
}

Status NodeSolver::relax_by_simplex(const lp::Basis* start) {
    const Model& model = subproblem_->model;
    if (!relaxation_) relaxation_ = std::make_unique<lp::Simplex>(model, strategy_.simplex);
    // What propagation found for continuous columns, the rows imply anyway.
    for (int j = 0; j < model.column_count(); ++j) {
        if (model.columns[j].is_integer) relaxation_->set_column_bounds(j, domain_->bounds(j));
    }
    if (start != nullptr) relaxation_->set_basis(*start);
    const Status status = relaxation_->solve(*control_);
    objective_ = relaxation_->objective();
    values_ = relaxation_->values();
    basis_ = relaxation_->basis();
    return status;
}

bool NodeSolver::needs_root_cuts() {
    if (!strategy_.cuts || !strategy_.cuts_only_if_needed || !strategy_.presolve) return strategy_.cuts;
    find_candidates(integrality_tolerance);
    return !candidates_.empty() &&
           (subproblem_->model.row_count() < least_rows_for_presolve || !decisive_candidate(*this));
}

void NodeSolver::add_root_cuts() {
    if (basis_.empty() && relax_by_simplex(nullptr) != Status::optimal) return;
    cuts_ = add_cuts(*relaxation_, strategy_.simplex, best_->arithmetic(), *control_, iterations_);
    if (cuts_ == 0) return;
    auto strengthened = std::move(relaxation_);
    use_subproblem(std::make_shared<const Subproblem>(
        Subproblem{strengthened->model(), subproblem_->lineage, subproblem_->origin}));
    relaxation_ = std::move(strengthened);
    objective_ = relaxation_->objective();
    values_ = relaxation_->values();
    basis_ = relaxation_->basis();
}

/// A column cannot leave its bound by more than the gap to the incumbent over its reduced cost.
void NodeSolver::fix_by_reduced_costs() {
    const double room = best_->target() - objective_ + tolerances::reduced_cost_room * (1 + std::abs(objective_));
    if (!strategy_.propagation || basis_.empty() || room == infinity || room < 0) return;
    for (int j = 0; j < subproblem_->model.column_count(); ++j) {
        if (!domain_->is_free_integer(j) || basis_[j] == lp::Place::basic) continue;
        const double slope = relaxation_->reduced_cost(j);
        const Range bounds = domain_->bounds(j);
        if (std::abs(slope) < tolerances::least_reduced_cost ||
            values_[j] != (slope > 0 ? bounds.lower : bounds.upper))
            continue;
        const double end = values_[j] + std::trunc(room / slope);
        if (end > bounds.lower && slope < 0) domain_->assume({j, {end, bounds.upper}});
        if (end < bounds.upper && slope > 0) domain_->assume({j, {bounds.lower, end}});
    }
}

void NodeSolver::find_candidates(double tolerance) {
    candidates_.clear();
    for (int j = 0; j < subproblem_->model.column_count(); ++j) {
        if (!domain_->is_free_integer(j)) continue;
        const Range bounds = domain_->bounds(j);
        Fractional candidate{j, values_[j], subproblem_->model.columns[j].priority};
        if (candidate.infeasibility() <= tolerance) continue;
        // A value just past a bound must still divide the range.
        if (bounds.violation(candidate.value) > 0)
            candidate.value = std::clamp(candidate.value, bounds.lower + tolerances::inside_range,
                                         bounds.upper - tolerances::inside_range);
        candidates_.push_back(candidate);
    }
}

bool NodeSolver::wants_rounding() {
    if (!strategy_.seeks_feasibility && nodes_ < next_rounding_) return false;
    next_rounding_ = nodes_ + 1 + nodes_ / nodes_per_longer_wait;
    return true;
}

int NodeSolver::free_integers() const {
    int count = 0;
    for (int j = 0; j < subproblem_->model.column_count(); ++j)
        count += static_cast<int>(domain_->is_free_integer(j));
    return count;
}

Sides NodeSolver::expected_gain(const Fractional& candidate) const {
    return pseudo_costs_.expected_gain(subproblem_->origin[candidate.column], candidate.fraction());
}

int NodeSolver::observations(const Fractional& candidate) const {
    return pseudo_costs_.observations(subproblem_->origin[candidate.column]);
}

Range NodeSolver::side_of(const Fractional& candidate, bool is_up) const {
    const Range bounds = domain_->bounds(candidate.column);
    return is_up ? Range{std::floor(candidate.value) + 1, bounds.upper}
                 : Range{bounds.lower, std::floor(candidate.value)};
}

void NodeSolver::note_pruned_sides(const Fractional& candidate, Sides figures) {
    if (figures.down == infinity) implied_bounds_.push_back({candidate.column, side_of(candidate, true)});
    if (figures.up == infinity) implied_bounds_.push_back({candidate.column, side_of(candidate, false)});
}

Sides NodeSolver::trial_gain(const Fractional& candidate, int iterations) {
    if (basis_.empty()) relax_by_simplex(nullptr);
    const Range bounds = relaxation_->model().columns[candidate.column].bounds;
    const auto gain_of = [&](bool is_up) {
        ++trials_;
        relaxation_->set_column_bounds(candidate.column, side_of(candidate, is_up));
        const double bound = relaxation_->bound_within(iterations, *control_);
        relaxation_->set_column_bounds(candidate.column, bounds);
        relaxation_->set_basis(basis_);
        if (best_->rules_out(bound)) return infinity;
        const double gain = std::max(bound - objective_, 0.0);
        pseudo_costs_.observe(subproblem_->origin[candidate.column], is_up,
                              gain / (is_up ? 1 - candidate.fraction() : candidate.fraction()));
        return gain;
    };
    const Sides gains{gain_of(false), gain_of(true)};
    note_pruned_sides(candidate, gains);
    return gains;
}

Sides NodeSolver::fixings(const Fractional& candidate) {
    if (!strategy_.propagation) return {1, 1};
    const int before = free_integers();
    const auto count_for = [&](bool is_up) {
        const std::size_t mark = domain_->mark();
        const bool is_feasible =
            domain_->tighten(candidate.column, side_of(candidate, is_up)) && domain_->propagate();
        const double count = is_feasible ? before - free_integers() : infinity;
        domain_->undo(mark);
        return count;
    };
    const Sides counts{count_for(false), count_for(true)};
    note_pruned_sides(candidate, counts);
    return counts;
}

std::vector<Node> NodeSolver::children_of(const Node& node, const Fractional& choice) {
    NodeFacts facts{
        .bound = std::max(objective_, node.facts.bound), .estimate = objective_, .depth = node.facts.depth + 1};
    NIMBY_ASSERT(std::isfinite(objective_));
    for (const Fractional& candidate : candidates_) {
        const Sides gains = expected_gain(candidate);
        if (candidate.column != choice.column) facts.estimate += std::min(gains.down, gains.up);
        facts.infeasibility += candidate.infeasibility();
    }
    if (node.facts.depth == 0) {
        root_objective_ = objective_;
        root_infeasibility_ = facts.infeasibility;
    }
    if (best_->objective() < infinity)
        facts.cost_of_infeasibility = (best_->objective() - root_objective_) /
                                      std::max(root_infeasibility_, tolerances::least_infeasibility);

    const auto parent =
        std::make_shared<const Parent>(Parent{subproblem_, domain_->changes_since(0), basis_, objective_});
    const Sides gains = expected_gain(choice);
    const bool is_up_first = strategy_.direction == Strategy::Direction::automatic
                                 ? choice.fraction() >= 0.5
                                 : strategy_.direction == Strategy::Direction::up;
    std::vector<Node> children;
    for (const bool is_up : {is_up_first, !is_up_first}) {
        const double shift =
            choice.infeasibility() <= integrality_tolerance ? 0 : static_cast<double>(is_up) - choice.fraction();
        children.push_back({parent, BoundChange{choice.column, side_of(choice, is_up)}, shift, facts});
        children.back().facts.estimate += is_up ? gains.up : gains.down;
    }
    return children;
}

}  // namespace nimby::mip
