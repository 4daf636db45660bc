#include "nimby/algorithms/several/swap_search.hpp"

namespace nimby::several {
namespace {

/// A vertex that has left may not return for this many moves.
constexpr std::size_t tenure = 7;
/// One move in this many, times the size wanted, pushes out two members.
constexpr std::size_t moves_per_kick = 8;

using Word = VertexSet::Word;

/// For each vertex, the number of members that it conflicts with. Set k holds digit k of all those numbers.
class Tally {
public:
    Tally(const ConflictGraph& graph, std::size_t most)
        : digits_(std::max<std::size_t>(std::bit_width(most), 2), graph.no_vertices()) {}

    void change(const VertexSet& vertices, bool is_raised) {
        carry_ = vertices;
        const std::span<Word> carry = carry_.words();
        const Word flip = is_raised ? 0 : ~Word{0};
        for (VertexSet& digit : digits_) {
            const std::span<Word> bits = digit.words();
            Word any = 0;
            for (std::size_t k = 0; k < carry.size(); ++k) {
                const Word before = bits[k];
                bits[k] = before ^ carry[k];
                any |= carry[k] &= before ^ flip;
            }
            if (any == 0) break;
        }
    }

    /// Keeps the vertices whose number is this one.
    void select(VertexSet& vertices, std::size_t number) const {
        for (std::size_t k = 0; k < digits_.size(); ++k)
            ((number >> k) & 1U) != 0 ? vertices &= digits_[k] : vertices -= digits_[k];
    }

private:
    std::vector<VertexSet> digits_;
    VertexSet carry_;
};

/// The member that follows a random vertex.
Vertex any_of(const VertexSet& vertices, std::size_t size, Random& random) {
    const Vertex found = vertices.first(static_cast<Vertex>(random.bits() % size));
    return found == VertexSet::none ? vertices.first() : found;
}

}  // namespace

Vertices swap_search(const ConflictGraph& graph, const VertexSet& vertices, const Vertices& start,
                     std::size_t wanted, std::size_t moves, Random& random, WorkCounter& effort) {
    Tally tally(graph, wanted);
    Vertices members;
    VertexSet open = vertices;
    const auto enter = [&](Vertex v) {
        members.push_back(v);
        open.remove(v);
        tally.change(graph.neighbours(v), true);
    };
    VertexSet choices = vertices;
    for (const Vertex v : start) {
        if (members.size() == wanted || !choices.has(v)) continue;
        choices -= graph.neighbours(v);
        enter(v);
    }
    Vertices best = members;
    std::array<Vertex, tenure> resting{};
    resting.fill(VertexSet::none);
    std::size_t turn = 0;
    const auto rest = [&](Vertex v) {
        if (const Vertex back = std::exchange(resting.at(turn++ % tenure), v); back != VertexSet::none)
            open.add(back);
    };
    const double move_cost = 12 * graph.set_cost() + 2 * static_cast<double>(wanted);
    for (std::size_t move = 0; best.size() < wanted && move < moves + wanted && effort.spend(move_cost); ++move) {
        Vertex v = VertexSet::none;
        for (std::size_t conflicts = 0; conflicts < 3 && v == VertexSet::none; ++conflicts) {
            if (conflicts == 1 && random.bits() % (moves_per_kick * wanted) == 0) continue;
            tally.select(choices = open, conflicts);
            v = any_of(choices, graph.size(), random);
        }
        if (v == VertexSet::none) {
            rest(v);
            continue;
        }
        std::erase_if(members, [&](Vertex member) {
            if (!graph.neighbours(v).has(member)) return false;
            tally.change(graph.neighbours(member), false);
            rest(member);
            return true;
        });
        enter(v);
        if (members.size() > best.size()) best = members;
    }
    return best;
}

}  // namespace nimby::several
