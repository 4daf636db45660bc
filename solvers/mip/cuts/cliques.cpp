#include <boost/graph/adjacency_list.hpp>

#include "nimby/solvers/mip/cuts/cuts.hpp"
#include "nimby/solvers/mip/propagator.hpp"
#include "nimby/solvers/mip/tolerances.hpp"

namespace nimby::mip {
namespace {
constexpr std::size_t most_edges = 200'000;
constexpr std::size_t most_cuts = 50;
}  // namespace

/// Vertex 2j stands for "column j is 1", and vertex 2j + 1 for "column j is 0".
struct ConflictGraph::Graph : boost::adjacency_list<boost::setS, boost::vecS, boost::undirectedS> {
    using adjacency_list::adjacency_list;
};

ConflictGraph::ConflictGraph(const Model& model) : graph_(std::make_unique<Graph>(2 * model.columns.size())) {
    for (int i = 0; i < model.row_count(); ++i) {
        const Range activity = Activity(model.matrix[i], [&](int j) { return model.columns[j].bounds; }).range();
        for (const double sign : {1.0, -1.0}) {
            const double room = model.rows[i].times(sign).upper - activity.times(sign).lower;
            std::vector<Entry> demands;
            for (const auto& [j, coefficient] : model.matrix[i]) {
                if (model.columns[j].is_binary())
                    demands.push_back({2 * j + (sign * coefficient > 0 ? 0 : 1), std::abs(coefficient)});
            }
            std::ranges::sort(demands, std::greater(), &Entry::value);
            for (auto a = demands.begin(); a != demands.end() && boost::num_edges(*graph_) < most_edges; ++a) {
                for (auto b = a + 1; b != demands.end() &&
                                     a->value + b->value > room + tolerances::conflict * (1 + std::abs(room));
                     ++b) {
                    boost::add_edge(a->index, b->index, *graph_);
                }
            }
        }
    }
}

ConflictGraph::~ConflictGraph() = default;

std::vector<Cut> ConflictGraph::clique_cuts(std::span<const double> values) const {
    const auto weight = [&](std::size_t vertex) {
        return vertex % 2 == 0 ? values[vertex / 2] : 1 - values[vertex / 2];
    };
    std::vector<bool> is_used(boost::num_vertices(*graph_));
    std::vector<Cut> cuts;
    for (std::size_t seed = 0; seed < is_used.size() && cuts.size() < most_cuts; ++seed) {
        if (is_used[seed] || std::abs(weight(seed) - 0.5) > 0.49) continue;
        const auto [first, last] = boost::adjacent_vertices(seed, *graph_);
        std::vector<std::size_t> neighbours(first, last);
        std::ranges::stable_sort(neighbours, std::greater(), weight);
        std::vector<std::size_t> clique{seed};
        double total = weight(seed);
        for (const std::size_t vertex : neighbours) {
            if (!std::ranges::all_of(
                    clique, [&](std::size_t member) { return boost::edge(member, vertex, *graph_).second; }))
                continue;
            clique.push_back(vertex);
            total += weight(vertex);
        }
        if (total < 1.01) continue;
        Cut& cut = cuts.emplace_back(Cut{{}, 1});
        for (const std::size_t vertex : clique) {
            cut.entries.push_back({static_cast<int>(vertex / 2), vertex % 2 == 0 ? 1.0 : -1.0});
            cut.limit -= static_cast<double>(vertex % 2);
            is_used[vertex] = true;
        }
    }
    return cuts;
}

}  // namespace nimby::mip
