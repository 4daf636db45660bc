#include "nimby/algorithms/several/independent_set.hpp"

#include "nimby/algorithms/several/clique_relaxation.hpp"
#include "nimby/algorithms/several/swap_search.hpp"

namespace nimby::several {
namespace {

constexpr std::size_t rounding_moves_per_member = 20;
/// The pairs of sets to branch on are grown from this many vertices.
constexpr std::size_t most_seeds = 40;

/// Step 2.
class CoverSearch {
public:
    enum class Verdict : std::uint8_t { found, none, open };

    CoverSearch(const ConflictGraph& graph, double budget) : graph_(&graph), budget_(budget) {}

    /// The first `wanted` - 1 cliques cannot supply a whole set, so one of the other vertices is in it.
    Verdict run(VertexSet vertices, std::size_t wanted) {
        if (wanted == 0) return Verdict::found;
        VertexSet uncovered = vertices;
        VertexSet fitting;
        for (std::size_t cliques = 1; cliques < wanted && !uncovered.empty(); ++cliques) {
            fitting = uncovered;
            for (Vertex v = fitting.first(); v != VertexSet::none; v = fitting.first(v + 1)) {
                uncovered.remove(v);
                fitting &= graph_->neighbours(v);
                work += graph_->set_cost();
            }
        }
        const Vertices others = uncovered.members();
        work += 10 * graph_->set_cost();
        for (auto v = others.rbegin(); v != others.rend(); ++v) {
            const Verdict verdict =
                work > budget_ ? Verdict::open : run(vertices - graph_->neighbours(*v), wanted - 1);
            if (verdict == Verdict::found) members.push_back(*v);
            if (verdict != Verdict::none) return verdict;
            vertices.remove(*v);
        }
        return Verdict::none;
    }

    Vertices members;
    double work = 0;

private:
    const ConflictGraph* graph_;
    double budget_;
};

class BranchAndBound {
public:
    BranchAndBound(const ConflictGraph& graph, Random& random, WorkCounter& effort, Counters& counters,
                   double plain_work)
        : graph_(&graph),
          plain_work_(plain_work),
          random_(&random),
          effort_(&effort),
          nodes_(&counters["nodes"]) {}

    std::optional<Vertices> find(VertexSet vertices, std::size_t wanted, CliqueRelaxation relaxation) {
        Vertices settled;
        const auto completed = [&](Vertices rest) {
            rest.insert(rest.end(), settled.begin(), settled.end());
            return rest;
        };
        // Each turn is a node. The second branch of one is the next turn.
        while (effort_->spend(graph_->remove_dominated(vertices))) {
            ++*nodes_;
            if (graph_->cover_size(vertices) < wanted) return std::nullopt;
            settle_small_components(vertices, wanted, settled);
            if (wanted == 0) return settled;

            const std::size_t size = vertices.size();
            CoverSearch plain(*graph_, plain_work_ * static_cast<double>(size));
            const auto verdict = plain.run(vertices, wanted);
            effort_->spend(plain.work);
            if (verdict == CoverSearch::Verdict::found) return completed(std::move(plain.members));
            if (verdict == CoverSearch::Verdict::none) return std::nullopt;

            relaxation.tighten(vertices, wanted, *effort_);
            if (8 * vertices.size() < 7 * size) continue;
            const Vertices support = relaxation.support(vertices);
            Vertices rounded = swap_search(*graph_, vertices, support, wanted, rounding_moves_per_member * wanted,
                                           *random_, *effort_);
            if (rounded.size() == wanted) return completed(std::move(rounded));

            const auto [first, second] = sets_to_branch_on(vertices, support, relaxation);
            if (first.empty()) continue;
            if (auto found = find(vertices - first, wanted, relaxation)) return completed(std::move(*found));
            vertices -= second;
        }
        return std::nullopt;
    }

private:
    /// Takes a greatest independent set from each component but the largest.
    void settle_small_components(VertexSet& vertices, std::size_t& wanted, Vertices& settled) {
        std::vector<VertexSet> parts = graph_->components(vertices);
        for (std::size_t k = 0; k + 1 < parts.size() && wanted > 0; ++k) {
            Vertices best{parts[k].first()};
            while (best.size() < std::min(wanted, parts[k].size())) {
                auto larger = find(parts[k], best.size() + 1, CliqueRelaxation(*graph_));
                if (!larger) break;
                best = std::move(*larger);
            }
            settled.insert(settled.end(), best.begin(), best.end());
            wanted -= best.size();
            vertices -= parts[k];
        }
    }

    /// A starts as one vertex with B as its neighbours, and grows for as long as that raises the product of their
    /// shares. Both are empty if no two vertices conflict.
    std::pair<VertexSet, VertexSet> sets_to_branch_on(const VertexSet& vertices, const Vertices& support,
                                                      const CliqueRelaxation& relaxation) {
        const ConflictGraph small = graph_->on(support);
        const auto share_of = [&](const VertexSet& set) {
            double sum = 0;
            set.for_each([&](Vertex v) { sum += relaxation.share(support[v]); });
            return sum;
        };
        VertexSet best = small.no_vertices();
        double best_score = 0;
        VertexSet trial;
        for (Vertex seed = 0; seed < std::min(support.size(), most_seeds); ++seed) {
            VertexSet inner = small.no_vertices();
            VertexSet outer = small.neighbours(seed);
            double inner_share = 0;
            double score = 0;
            for (Vertex next = seed; next != VertexSet::none;) {
                inner.add(next);
                inner_share += relaxation.share(support[next]);
                (outer &= small.neighbours(next)).remove(next);
                score = inner_share * share_of(outer);
                double greatest = score;
                next = VertexSet::none;
                (small.neighbours(seed) - inner).for_each([&](Vertex v) {
                    ((trial = outer) &= small.neighbours(v)).remove(v);
                    const double grown = (inner_share + relaxation.share(support[v])) * share_of(trial);
                    if (grown > greatest) std::tie(greatest, next) = std::pair(grown, v);
                });
            }
            if (score > best_score) std::tie(best_score, best) = std::pair(score, inner);
        }
        effort_->spend(200 * static_cast<double>(most_seeds * support.size()));
        VertexSet first = graph_->no_vertices();
        best.for_each([&](Vertex v) { first.add(support[v]); });
        for (Vertex v = vertices.first(); first.empty() && v != VertexSet::none; v = vertices.first(v + 1)) {
            if ((graph_->neighbours(v) & vertices).size() > 1) first.add(v);
        }
        if (first.empty()) return {first, first};
        const VertexSet second = in_conflict_with_all(first, vertices);
        return {in_conflict_with_all(second, vertices), second};
    }

    [[nodiscard]] VertexSet in_conflict_with_all(const VertexSet& set, VertexSet among) const {
        set.for_each([&](Vertex v) { among &= graph_->neighbours(v); });
        return among - set;
    }

    const ConflictGraph* graph_;
    double plain_work_;
    Random* random_;
    WorkCounter* effort_;
    double* nodes_;
};

}  // namespace

std::optional<Vertices> independent_set(const ConflictGraph& graph, std::size_t wanted, Random& random,
                                        WorkCounter& effort, Counters& counters, double plain_work) {
    return BranchAndBound(graph, random, effort, counters, plain_work)
        .find(graph.all_vertices(), wanted, CliqueRelaxation(graph));
}

}  // namespace nimby::several
