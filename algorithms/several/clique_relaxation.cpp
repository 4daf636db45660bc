#include "nimby/algorithms/several/clique_relaxation.hpp"

#include "nimby/solvers/lp/simplex.hpp"

namespace nimby::several {
namespace {

/// A sum of m prices is off by at most m·ε/2 times its value, and a bound matters only near the number of sites
/// that are wanted. For 100,000 cliques and 1000 sites that makes 1.1e-8, and this is nine times as much.
constexpr double price_rounding = 1e-7;
constexpr double least_share = 1e-6;
constexpr double least_violation = 0.03;
/// Cliques are added for as long as a round gains this share of what the bound still lacks.
constexpr double least_progress = 0.05;

}  // namespace

CliqueRelaxation::CliqueRelaxation(const ConflictGraph& graph)
    : graph_(&graph), basic_(graph.no_vertices()), shares_(graph.size()) {}

Vertices CliqueRelaxation::support(const VertexSet& vertices) const {
    Vertices found = (basic_ & vertices).members();
    std::erase_if(found, [&](Vertex v) { return shares_[v] < least_share; });
    std::ranges::stable_sort(found, std::greater(), [&](Vertex v) { return shares_[v]; });
    return found;
}

/// Each vertex must lie in some clique, or its share would have no limit.
void CliqueRelaxation::cover(const VertexSet& vertices) {
    VertexSet bare = vertices;
    for (const Clique& clique : cliques_) bare -= *clique.members;
    while (!bare.empty()) {
        VertexSet clique = graph_->no_vertices();
        graph_->extend_clique(clique, bare);
        graph_->extend_clique(clique, vertices);
        bare -= clique;
        cliques_.push_back({std::make_shared<const VertexSet>(std::move(clique))});
    }
}

/// A basic vertex that has been removed stays as a column that is fixed at 0, so that the basis is still one.
bool CliqueRelaxation::solve(const VertexSet& vertices, WorkCounter& effort) {
    const Vertices columns = (VertexSet(vertices) |= basic_).members();
    VertexSet present = graph_->no_vertices();
    std::vector<int> column_of(graph_->size());
    lp::Model model{.maximise = true};
    lp::Basis basis;
    for (const Vertex v : columns) {
        present.add(v);
        column_of[v] = model.add_column({{0, vertices.has(v) ? infinity : 0}, 1});
        basis.push_back(basic_.has(v) ? lp::Place::basic : lp::Place::at_lower);
    }
    std::vector<lp::Entry> row;
    double entries = 0;
    for (const Clique& clique : cliques_) {
        row.clear();
        (*clique.members & present).for_each([&](Vertex v) { row.push_back({column_of[v], 1}); });
        model.add_row(row, lp::Range::at_most(1));
        basis.push_back(clique.place);
        entries += static_cast<double>(row.size());
    }
    lp::Simplex simplex(std::move(model));
    if (!basic_.empty()) simplex.set_basis(std::move(basis));
    const Status status = simplex.solve(effort.control());
    if (!effort.spend(entries * static_cast<double>(100 + 2 * simplex.iterations())) || status != Status::optimal)
        return false;
    basis = simplex.basis();
    basic_.clear();
    for (std::size_t k = 0; k < columns.size(); ++k) {
        shares_[columns[k]] = simplex.values()[k];
        if (basis[k] == lp::Place::basic) basic_.add(columns[k]);
    }
    const std::vector<double> prices = simplex.duals();
    for (std::size_t k = 0; k < cliques_.size(); ++k) {
        cliques_[k].place = basis[columns.size() + k];
        cliques_[k].price = std::max(prices[k], 0.0);
    }
    std::erase_if(cliques_, [](const Clique& clique) { return clique.place == lp::Place::basic; });
    return true;
}

/// To choose v is to miss each clique that does not hold it, and whose members all conflict with it.
double CliqueRelaxation::remove_by_prices(VertexSet& vertices, std::size_t wanted, WorkCounter& effort) const {
    for (;;) {
        std::vector<double> excess(graph_->size(), -1);
        std::vector<double> loss(graph_->size(), -1);
        double bound = 0;
        double steps = 0;
        for (const Clique& clique : cliques_) {
            if (clique.price == 0) continue;
            const VertexSet members = *clique.members & vertices;
            if (members.empty()) continue;
            bound += clique.price;
            VertexSet shutting = vertices;
            members.for_each([&](Vertex v) {
                shutting &= graph_->neighbours(v);
                excess[v] += clique.price;
                ++steps;
            });
            shutting.for_each([&](Vertex v) { loss[v] += clique.price; });
        }
        double shortfall = 0;
        vertices.for_each([&](Vertex v) { shortfall = std::max(shortfall, -excess[v]); });
        bound += shortfall * static_cast<double>(wanted);
        const double slack = bound + price_rounding - static_cast<double>(wanted);
        bool has_removed = false;
        vertices.for_each([&](Vertex v) {
            if (slack >= 0 && loss[v] <= slack) return;
            vertices.remove(v);
            has_removed = true;
        });
        if (!effort.spend(steps * graph_->set_cost()) || !has_removed) return bound;
    }
}

bool CliqueRelaxation::add_violated_cliques(const VertexSet& vertices, WorkCounter& effort) {
    const Vertices shared = support(vertices);
    // There the lowest vertex is the one with the greatest share.
    const ConflictGraph small = graph_->on(shared);
    const VertexSet all = small.all_vertices();
    std::vector<VertexSet> found;
    VertexSet fitting;
    VertexSet clique;
    for (Vertex seed = 0; seed < shared.size(); ++seed) {
        double heaviest = 1 + least_violation;
        std::optional<VertexSet> best;
        small.neighbours(seed).for_each([&](Vertex second) {
            clique = small.no_vertices();
            double weight = 0;
            (fitting = small.neighbours(seed)) &= small.neighbours(second);
            for (Vertex v = fitting.first(); v != VertexSet::none; v = fitting.first(v + 1)) {
                clique.add(v);
                weight += shares_[shared[v]];
                fitting &= small.neighbours(v);
            }
            if (weight > heaviest) std::tie(heaviest, best) = std::pair(weight, clique);
        });
        if (best && std::ranges::count(found, *best) == 0) found.push_back(std::move(*best));
    }
    for (const VertexSet& core : found) {
        VertexSet whole = graph_->no_vertices();
        core.for_each([&](Vertex v) { whole.add(shared[v]); });
        graph_->extend_clique(whole, vertices);
        cliques_.push_back({std::make_shared<const VertexSet>(std::move(whole))});
    }
    effort.spend(30 * static_cast<double>(shared.size() * shared.size()));
    return !found.empty();
}

void CliqueRelaxation::tighten(VertexSet& vertices, std::size_t wanted, WorkCounter& effort) {
    for (double before = infinity; !vertices.empty();) {
        cover(vertices);
        if (!solve(vertices, effort)) return;
        const double bound = remove_by_prices(vertices, wanted, effort);
        if (vertices.empty()) return;
        const bool has_stalled =
            before - bound < least_progress * std::max(bound - static_cast<double>(wanted), least_violation);
        if (has_stalled || (!add_violated_cliques(vertices, effort) && basic_.lies_in(vertices))) return;
        before = bound;
    }
}

}  // namespace nimby::several
