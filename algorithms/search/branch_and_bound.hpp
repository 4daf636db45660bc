#pragma once

#include <algorithm>
#include <concepts>
#include <utility>
#include <vector>

#include "nimby/lib/model/run_control.hpp"

/// The one branch and bound behind every problem that is not classic.
///
/// A Space says what a cell is, whether the rules leave anything of it, and how it splits. A Collector says what
/// is wanted: the best sites, the efficient set, or the land that is left.
///
/// Steps: take the first node of the queue. The space drops it if it has no feasible site. The collector takes
/// what it can from it, such as a better incumbent, and says whether the rest may still matter. If so, the space
/// splits it, and the collector rates each part.
///
/// Guarantee: a site leaves the search only through `narrow`, `rate` or `visit`, or in a cell that is too small to
/// split. So whatever those prove holds for the whole space, and after an early stop the queue holds all that is
/// undecided.
///
/// Source: the scheme of Hansen, Peeters and Thisse's (1981) Big Square Small Square, in the best-first form of
/// Plastria (1992).
namespace nimby::search {

template <class S>
concept Space = requires(const S& space, typename S::Cell& cell) {
    /// False only if the cell has no feasible site. It may note in the cell what its parts need not test again.
    { space.narrow(cell) } -> std::same_as<bool>;
    /// Cells that together hold it. There are none if it is as small as rounding allows.
    { space.split(cell) } -> std::ranges::range;
};

/// A collector's Node is a cell with whatever else it keeps there. The greatest node is taken first.
template <class C, class S>
concept Collector =
    std::derived_from<typename C::Node, typename S::Cell> && requires(C& collector, typename C::Node& node) {
        { node < node } -> std::same_as<bool>;
        /// Sets the rank of a new node, which starts as a copy of its parent's. False drops it.
        { collector.rate(node) } -> std::same_as<bool>;
        /// Whether the search should go on, given the first node in the queue.
        { collector.wants(node) } -> std::same_as<bool>;
        /// Whether a node will have to be split whatever its rank. Such nodes are taken at once, depth first,
        /// which keeps the search in one neighbourhood and so in the processor's cache.
        { collector.is_urgent(node) } -> std::same_as<bool>;
        /// Takes what it can from a node, and may shrink it. True if the rest has to be split.
        { collector.visit(node) } -> std::same_as<bool>;
    };

/// The queue of a search. It outlives a run, so that a collector that changes its mind can run it again.
template <Space S, Collector<S> C>
class BranchAndBound {
public:
    using Node = typename C::Node;

    BranchAndBound(const S& space, C& collector) : space_(&space), collector_(&collector) {}

    void add(Node node) {
        if (!collector_->rate(node)) return;
        collector_->is_urgent(node) ? urgent_.push_back(std::move(node)) : put_back(std::move(node));
    }

    /// Queues a node under the rank that it has.
    void put_back(Node node) {
        queue_.push_back(std::move(node));
        std::push_heap(queue_.begin(), queue_.end());
    }

    void run(const RunControl& control) {
        while (!control.should_stop() &&
               (!urgent_.empty() || (!queue_.empty() && collector_->wants(queue_.front())))) {
            if (urgent_.empty()) std::pop_heap(queue_.begin(), queue_.end());
            std::vector<Node>& source = urgent_.empty() ? queue_ : urgent_;
            Node node = std::move(source.back());
            source.pop_back();
            ++visited_;
            if (!space_->narrow(node) || !collector_->visit(node)) continue;
            for (const typename S::Cell& part : space_->split(node)) {
                Node child = node;
                static_cast<typename S::Cell&>(child) = part;
                add(std::move(child));
            }
        }
        for (Node& node : std::exchange(urgent_, {})) put_back(std::move(node));
    }

    /// The node that would be next; null if none is left.
    [[nodiscard]] const Node* first() const { return queue_.empty() ? nullptr : &queue_.front(); }
    [[nodiscard]] double visited() const { return visited_; }

private:
    const S* space_;
    C* collector_;
    std::vector<Node> queue_;
    std::vector<Node> urgent_;
    double visited_ = 0;
};

}  // namespace nimby::search
