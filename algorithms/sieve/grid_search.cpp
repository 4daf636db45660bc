#include "nimby/algorithms/sieve/grid_search.hpp"

#include "nimby/algorithms/sieve/list_search.hpp"
#include "nimby/lib/support/invariant.hpp"
#include "nimby/lib/support/parallel.hpp"

namespace nimby::sieve {
namespace {

/// The best-first opening finds a good incumbent and leaves enough squares to share among threads.
constexpr std::size_t opening_squares = 64;
constexpr std::size_t largest_batch = 64;
constexpr std::size_t most_gaps_searched = 64;
/// With fewer cells than 4 to this power, starting threads takes longer than the search.
constexpr int least_level_for_threads = 8;
/// A remote square goes to the list search whole only if that looks at no more than so many points for each cell
/// along its side.
constexpr int points_per_remote_side = 32;
/// The same is tried in the opening if the points may be this many sides of the square away.
constexpr double very_remote = 4;
/// The levels of the squares that are tested for a lattice.
constexpr int least_block_level = 3;
constexpr int greatest_block_level = 4;
/// Where one cell in so many survives, as on a lattice, it is cheaper to take a square's cells all together.
constexpr std::size_t cells_per_survivor = 3;
/// At most so many levels are passed in one step, which makes 256 squares.
constexpr int most_levels_skipped = 4;
/// The widest gaps are looked for among the squares of this level, which are two cells wide, inside nodes that are
/// at least `least_level_with_gaps`.
constexpr int gap_level = 1;
constexpr int least_level_with_gaps = 3;
constexpr std::size_t steps_between_looks = 64;

struct Node {
    Square square;
    Patch patch;
    double bound;
};

class GridSearch {
public:
    GridSearch(Metric metric, const PointIndex& index, SearchState& state)
        : index_(&index),
          grid_(&index.grid()),
          state_(&state),
          lists_(metric, index, state),
          lattices_(metric, index) {}

    /// Appends the squares `levels` below a node that may beat the incumbent, the most promising last.
    void divide(const Node& node, int levels, bool is_opening, std::vector<Node>& children) {
        const std::size_t first = children.size();
        const int level = node.square.level - levels;
        const auto [low, high] = grid_->descendants(node.square, level);
        const float light_enough = index_->weight_that_covers(level, state_->threshold());
        state_->boxes += std::size_t{high.row - low.row + 1} * (high.column - low.column + 1);
        for (std::uint32_t row = low.row; row <= high.row; ++row) {
            for (std::uint32_t column = low.column; column <= high.column; ++column) {
                if (grid_->representative({level, column, row}).weight <= light_enough) continue;
                if (auto child = examine({level, column, row}, node, is_opening))
                    children.push_back(std::move(*child));
            }
        }
        if (levels == 1) std::ranges::sort(std::span(children).subspan(first), {}, &Node::bound);
    }

    /// Searches below `start`, depth first.
    void finish(const Node& start) {
        std::vector<Node> pending{start};
        for (std::size_t steps = 0; !pending.empty(); ++steps) {
            const Node node = std::move(pending.back());
            pending.pop_back();
            if (node.bound <= state_->threshold()) continue;
            if (steps % steps_between_looks == 0 && state_->control->should_stop()) return;
            if (node.square.level == 0) {
                lists_.finish(node.patch, node.bound);
            } else if (!finish_if_remote(node) && !(expects_lattice_ && finish_if_lattice(node))) {
                descend(node, pending);
            }
        }
    }

    /// Finishes a few of the empty squares that are four cells large. Among evenly spread points they are rare and
    /// lie in the widest gaps, so the search proper starts with an incumbent that is nearly the optimum.
    void search_widest_gaps(std::span<const Node> nodes) {
        std::size_t searched = 0;
        for (const Node& node : nodes) {
            if (node.square.level < least_level_with_gaps || can_cover(node.square.level - 2)) continue;
            const auto [low, high] = grid_->descendants(node.square, gap_level);
            for (Square square = low; square.row <= high.row; ++square.row) {
                for (square.column = low.column; square.column <= high.column; ++square.column) {
                    if (grid_->representative(square).exists()) continue;
                    if (++searched > most_gaps_searched) return;
                    if (const auto gap = examine(square, node, false)) finish(*gap);
                }
            }
        }
    }

    void try_site(Point site) {
        if (index_->rough_corner_bound({site, site}, state_->best.value) <= state_->best.value) return;
        state_->best.offer(site, index_->least_distance(site, state_->best.value));
    }

    /// The opening would cut a ridge far from the points into many squares, which all see the same few.
    bool finish_if_very_remote(const Node& node) {
        return node.bound > very_remote * index_->least_weight() * grid_->side_at(node.square.level) &&
               finish_if_remote(node);
    }

private:
    [[nodiscard]] bool can_cover(int level) const { return index_->spans_square(level, state_->threshold()); }

    bool finish_if_remote(const Node& node) {
        return index_->is_remote(node.square) &&
               lists_.finish(node.patch, node.bound,
                             std::size_t{points_per_remote_side} << static_cast<unsigned>(node.square.level));
    }

    bool finish_if_lattice(const Node& node) {
        if (node.square.level > greatest_block_level || node.square.level < least_block_level) return false;
        const double tie = state_->best.value + state_->tie_margin;
        const LatticeBlock* block =
            lattices_.block_in(node.patch.box(), std::max(tie, state_->threshold()) + state_->rounding);
        expects_lattice_ = block != nullptr;
        if (block == nullptr) return false;
        if (block->bound <= state_->threshold()) return true;
        if (!state_->keeps_blocks || block->bound > tie - state_->tie_margin / 2) return false;
        state_->tied_blocks.push_back(*block);
        return true;
    }

    void descend(const Node& node, std::vector<Node>& pending) {
        const auto before = std::ssize(pending);
        const int levels = levels_to_skip(node.square);
        const bool has_tried_lattice = expects_lattice_;
        divide(node, levels, false, pending);
        const auto cells = std::span(pending).subspan(static_cast<std::size_t>(before));
        if (levels < least_block_level || levels < node.square.level ||
            cells_per_survivor * cells.size() < 1U << (2U * static_cast<unsigned>(levels)))
            return;
        const double bound = std::ranges::max_element(cells, {}, &Node::bound)->bound;
        pending.erase(pending.begin() + before, pending.end());
        if (has_tried_lattice || !finish_if_lattice(node)) lists_.finish(node.patch, bound);
    }

    /// Populated squares that are much wider than any ball all survive, so there is no point in examining them.
    [[nodiscard]] int levels_to_skip(Square square) const {
        for (std::uint32_t which = 0; which < 4; ++which) {
            if (grid_->has(square.child(which)) && !grid_->representative(square.child(which)).exists()) return 1;
        }
        int levels = 1;
        while (levels < square.level && !can_cover(square.level - levels)) ++levels;
        return levels > most_levels_skipped ? std::min(levels - most_levels_skipped, most_levels_skipped) : levels;
    }

    std::optional<Node> examine(Square square, const Node& parent, bool is_opening) {
        const auto screening = is_opening ? PointIndex::Screening::thorough : PointIndex::Screening::usual;
        auto survivor = index_->screen(square, parent.patch, parent.bound, state_->threshold(), screening);
        if (!survivor) return std::nullopt;
        if (survivor->was_searched && square.level > 0 && (is_opening || !grid_->representative(square).exists()))
            try_site(survivor->patch.site());
        return Node{square, std::move(survivor->patch), survivor->bound};
    }

    const PointIndex* index_;
    const PointGrid* grid_;
    SearchState* state_;
    ListSearch lists_;
    LatticeFinder lattices_;
    bool expects_lattice_ = false;
};

/// Divides the squares with the greatest bounds first, and returns those that are left, the best first.
std::vector<Node> open(GridSearch& search, Node root, const SearchState& state) {
    std::vector<Node> nodes{std::move(root)};
    for (std::size_t step = 0; step < opening_squares && !nodes.empty(); ++step) {
        if (nodes.back().square.level == 0 || state.control->should_stop()) break;
        const Node node = std::move(nodes.back());
        nodes.pop_back();
        const auto older = std::ssize(nodes);
        if (!search.finish_if_very_remote(node)) search.divide(node, 1, true, nodes);
        // The children are sorted, and so are the nodes before them.
        std::ranges::inplace_merge(nodes, nodes.begin() + older, {}, &Node::bound);
        if (state.control->stopped()) return {node};  // Its bound is the greatest, and it may be unfinished.
        std::erase_if(nodes, [&](const Node& other) { return other.bound <= state.threshold(); });
    }
    NIMBY_ASSERT(std::ranges::is_sorted(nodes, {}, &Node::bound));
    std::ranges::reverse(nodes);
    return nodes;
}

}  // namespace

double search_grid(Metric metric, const PointIndex& index, const Patch& region, SearchState& state) {
    GridSearch opening(metric, index, state);
    opening.try_site(region.site());
    const Square root = index.grid().root();
    const std::vector<Node> nodes = open(opening, {root, region, index.corner_bound(region.box())}, state);
    if (state.control->stopped()) return nodes.empty() ? state.best.value : nodes.front().bound;
    opening.search_widest_gaps(nodes);
    const int threads = root.level >= least_level_for_threads ? state.control->threads() : 1;
    for (std::size_t done = 0; done < nodes.size() && nodes[done].bound > state.threshold();) {
        state.control->report(state.best.value, nodes[done].bound);
        const std::size_t batch = std::min({std::max<std::size_t>(done, 2), largest_batch, nodes.size() - done});
        std::vector<SearchState> tasks(batch);
        parallel_for(batch, threads, [&](std::size_t k) {
            SearchState task = state.fork();
            GridSearch(metric, index, task).finish(nodes[done + k]);
            tasks[k] = std::move(task);
        });
        for (SearchState& task : tasks) state.join(std::move(task));
        if (state.control->stopped()) return nodes[done].bound;
        done += batch;
    }
    return state.best.value;
}

std::vector<NearTie> leaves_above(double level, Metric metric, const PointIndex& index, const Patch& region,
                                  SearchState state) {
    state.fixed_threshold = level;
    state.tie_margin = state.rounding + epsilon * level;
    search_grid(metric, index, region, state);
    return std::move(state.near_ties);
}

}  // namespace nimby::sieve
