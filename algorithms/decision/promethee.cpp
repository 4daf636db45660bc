#include "nimby/algorithms/decision/promethee.hpp"

#include <boost/graph/adjacency_list.hpp>

#include "nimby/lib/support/error.hpp"

namespace nimby {
namespace {

struct Outranking {
    double degree = 0;
};

double preference_for(double advantage, double indifference, double preference) {
    if (advantage <= indifference) return 0;
    return advantage >= preference ? 1 : (advantage - indifference) / (preference - indifference);
}

}  // namespace

void Thresholds::check() const {
    if (!(indifference.least >= 0 && indifference.total >= 0)) refuse("a threshold cannot be negative");
    if (!(indifference.least <= preference.least && indifference.total <= preference.total)) {
        refuse(
            "the indifference threshold is above the preference threshold: a difference cannot be both negligible "
            "and decisive");
    }
}

Outcome preferences(const Outcome& a, const Outcome& b, const Thresholds& thresholds) {
    const auto& [q, p] = thresholds;
    return {preference_for(a.least - b.least, q.least, p.least),
            preference_for(b.total - a.total, q.total, p.total)};
}

double outranking_degree(const Outcome& a, const Outcome& b, const Thresholds& thresholds,
                         const Importance& importance) {
    const Outcome parts = preferences(a, b, thresholds);
    return importance.least * parts.least + importance.total * parts.total;
}

std::vector<Flows> promethee(std::span<const Outcome> alternatives, const Thresholds& thresholds,
                             const Importance& importance) {
    thresholds.check();
    boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Outranking> graph(
        alternatives.size());
    for (std::size_t a = 0; a < alternatives.size(); ++a) {
        for (std::size_t b = 0; b < alternatives.size(); ++b) {
            const double degree = outranking_degree(alternatives[a], alternatives[b], thresholds, importance);
            if (degree > 0) boost::add_edge(a, b, {degree}, graph);
        }
    }
    std::vector<Flows> flows(alternatives.size());
    for (std::size_t a = 0; a < alternatives.size(); ++a) {
        for (const auto edge : boost::make_iterator_range(boost::out_edges(a, graph))) {
            flows[a].leaving += graph[edge].degree;
            flows[boost::target(edge, graph)].entering += graph[edge].degree;
        }
    }
    return flows;
}

}  // namespace nimby
