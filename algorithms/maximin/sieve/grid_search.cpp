#include "nimby/algorithms/maximin/sieve/grid_search.hpp"

#include "nimby/algorithms/maximin/sieve/list_search.hpp"
#include "nimby/lib/support/parallel.hpp"

namespace nimby::sieve {
namespace {

/// The best-first opening finds a good incumbent and leaves enough squares to share among threads.
constexpr std::size_t opening_squares = 64;
constexpr std::size_t largest_wave = 32;
/// With fewer cells than 4 to this power, starting threads takes longer than the search.
constexpr int least_level_for_threads = 8;

struct Node {
    Square square;
    Patch patch;
    double bound;
};

class GridSearch {
public:
    GridSearch(Metric metric, const PointIndex& index, double least_weight, SearchState& state)
        : metric_(metric), index_(&index), grid_(&index.grid()), least_weight_(least_weight), state_(&state), lists_(metric, index, state) {}

    /// Appends the children that may beat the incumbent, the most promising last.
    void divide(const Node& node, bool is_opening, std::vector<Node>& children) {
        const std::size_t first = children.size();
        for (std::uint32_t which = 0; which < 4; ++which) {
            const Square square = node.square.child(which);
            if (!grid_->has(square)) continue;
            const Box box = grid_->box_of(square).intersection(node.patch.box());
            if (box.empty()) continue;
            ++state_->boxes;
            const PointGrid::Witness witness = grid_->witness(square);
            double bound = index_->bound_by(witness, box);
            if (bound <= state_->threshold()) continue;
            // Questions to the index are wasted on a populated square that no ball is wide enough to cover.
            const bool is_worth_asking = is_opening || square.level == 0 || !witness.exists() ||
                least_weight_ * length(metric_, box.width(), box.height()) < state_->threshold();
            if (is_worth_asking && is_covered_by_neighbour(square, box)) continue;
            auto patch = node.patch.part(box);
            if (!patch) continue;
            if (is_worth_asking) {
                bound = index_->least_farthest(patch->box(), state_->threshold());
                if (bound <= state_->threshold()) continue;
                if (square.level > 0) try_site(patch->site());
            }
            children.push_back({square, std::move(*patch), is_worth_asking ? bound : std::min(bound, node.bound)});
        }
        if (children.size() > first + 1) {
            std::ranges::sort(std::span(children).subspan(first), {}, &Node::bound);
        }
    }

    /// Searches below `start`, depth first.
    void finish(const Node& start) {
        std::vector<Node> pending{start};
        for (std::size_t steps = 0; !pending.empty(); ++steps) {
            const Node node = std::move(pending.back());
            pending.pop_back();
            if (node.bound <= state_->threshold()) continue;
            if (steps % 64 == 0 && state_->control->should_stop()) return;
            if (node.square.level == 0) {
                lists_.finish(node.patch, node.bound);
            } else {
                divide(node, false, pending);
            }
        }
    }

    void try_site(Point site) { state_->best.offer(site, index_->least_farthest({site, site}, state_->best.value)); }

private:
    [[nodiscard]] bool is_covered_by_neighbour(Square square, const Box& box) const {
        constexpr std::uint32_t back = UINT32_MAX;
        constexpr std::array<std::array<std::uint32_t, 2>, 8> steps{
            {{back, 0}, {1, 0}, {0, back}, {0, 1}, {back, back}, {1, back}, {back, 1}, {1, 1}}};
        return std::ranges::any_of(steps, [&](const auto& step) {
            const Square neighbour{square.level, square.column + step[0], square.row + step[1]};
            return grid_->has(neighbour) && index_->bound_by(grid_->witness(neighbour), box) <= state_->threshold();
        });
    }

    Metric metric_;
    const PointIndex* index_;
    const PointGrid* grid_;
    double least_weight_;
    SearchState* state_;
    ListSearch lists_;
};

/// Divides the squares with the greatest bounds first, and returns those that are left, the best first.
std::vector<Node> open(GridSearch& search, Node root, const SearchState& state) {
    std::vector<Node> nodes{std::move(root)};
    for (std::size_t step = 0; step < opening_squares && !nodes.empty(); ++step) {
        if (nodes.back().square.level == 0 || state.control->should_stop()) break;
        const Node node = std::move(nodes.back());
        nodes.pop_back();
        search.divide(node, true, nodes);
        std::erase_if(nodes, [&](const Node& other) { return other.bound <= state.threshold(); });
        std::ranges::stable_sort(nodes, {}, &Node::bound);
    }
    std::ranges::reverse(nodes);
    return nodes;
}

}  // namespace

double search_grid(Metric metric, const PointIndex& index, double least_weight, const Patch& region, SearchState& state) {
    GridSearch opening(metric, index, least_weight, state);
    opening.try_site(region.site());
    const Square root = index.grid().root();
    const std::vector<Node> nodes = open(opening, {root, region, index.least_farthest(region.box())}, state);
    const int threads = root.level >= least_level_for_threads ? state.control->threads() : 1;
    for (std::size_t done = 0; done < nodes.size() && nodes[done].bound > state.threshold();) {
        state.control->report(state.best.value, nodes[done].bound);
        const std::size_t wave = std::min({std::max<std::size_t>(done, 2), largest_wave, nodes.size() - done});
        std::vector<SearchState> strands(wave);
        parallel_for(wave, threads, [&](std::size_t k) {
            SearchState strand = state.fork();
            GridSearch(metric, index, least_weight, strand).finish(nodes[done + k]);
            strands[k] = std::move(strand);
        });
        for (SearchState& strand : strands) state.join(std::move(strand));
        if (state.control->stopped()) return nodes[done].bound;
        done += wave;
    }
    return state.best.value;
}

}  // namespace nimby::sieve
