#include <map>

#include "nimby/algorithms/frontier/frontier_sieve.hpp"
#include "nimby/algorithms/frontier/tracer.hpp"

namespace nimby {
namespace {

using sieve::PointList;

/// Squares of this level and below are searched depth first, without a place in the queue.
constexpr int deepest_queued_level = 4;
constexpr std::size_t most_waiting_cells = 4096;
/// An empty square of this level or above goes to the second stage whole.
constexpr int least_remote_level = 2;
/// Where the farthest site is so many cells from the points, the lines through the median are traced first.
constexpr double cells_for_seeding = 8;

/// The first stage, over the squares of the index.
class GridWalk {
public:
    GridWalk(const FrontierSieve& sieve, const RatedSite& top, const RunControl& control)
        : sieve_(&sieve),
          index_(&sieve.index()),
          control_(&control),
          is_turned_(sieve.instance().metric() == Metric::linf),
          greatest_(top.least),
          tracer_(sieve.instance(), sieve.cost().separable(), control) {
        add(top);
    }

    Frontier run(const Patch& region) {
        const double least_cost = sieve_->cost().least_in(region);
        if (greatest_ > cells_for_seeding * index_->least_weight() * index_->grid().cell_side()) seed(region);
        queue_.emplace(least_cost, Node{index_, index_->grid().root(), region});
        while (!queue_.empty() && !control_->should_stop()) {
            auto next = queue_.extract(queue_.begin());
            control_->report(tracer_.known.level_at(next.key()), greatest_);
            visit(next.mapped(), next.key());
            if (tracer_.waiting() > most_waiting_cells) tracer_.finish();
        }
        tracer_.finish();
        Segments segments = tracer_.exact.segments();
        for (FrontierSegment& segment : segments) {
            for (RatedSite* end : {&segment.from, &segment.to}) {
                end->location = region.box().clamp(is_turned_ ? turned_back(end->location) : end->location);
                end->least = std::max(0.0, end->least);
            }
        }
        return {.segments = std::move(segments),
                .bound = {greatest_, least_cost},
                .counters = {{"nodes", squares_ + tracer_.boxes}, {"cells", tracer_.cells}}};
    }

private:
    struct Node {
        const sieve::PointIndex* index;  ///< The whole index, or that of a crowded cell; null beside the crowd.
        sieve::Square square;
        Patch patch;
    };

    void add(RatedSite site) {
        if (is_turned_) site.location = turned(site.location);
        tracer_.add(site);
    }

    /// A site with an L of at most this is dominated if its W is at least `cost`.
    [[nodiscard]] double threshold_at(double cost) const {
        const double level = tracer_.known.level_at(cost);
        return level == -infinity ? level : level - 8 * tracer_.known.level_tolerance(level);
    }

    [[nodiscard]] Patch in_frame(const Patch& patch) const {
        if (!is_turned_) return patch;
        std::vector<ConvexCell> pieces = patch.pieces();
        for (ConvexCell& piece : pieces) piece = turned(std::move(piece));
        return Patch(std::move(pieces));
    }

    /// Straight away from a row of points, the efficient sites run along an axis through the median. Knowing that
    /// run from the start rules out its many neighbours, which would each be efficient for a while.
    void seed(const Patch& region) {
        const Patch whole = in_frame(region);
        const Point median = sieve_->cost().separable().median();
        const kernels::Columns all = sieve_->instance().protected_columns();
        PointList& points = gathered_;
        points.resize(all.size);
        for (std::uint32_t i = 0; i < all.size; ++i) points.set(i, {all.point(i), all.weight_at(i)}, i);
        if (is_turned_) points.turn();
        for (const int axis : {0, 1}) {
            Box line = whole.box();
            line.low[axis] = line.high[axis] = median[axis];
            if (const auto part = whole.part(line)) tracer_.search(*part, points, greatest_);
        }
    }

    /// A crowded cell has a grid of its own over its points. The rest of the cell is empty.
    void visit_cell(const Node& node, double cost) {
        const auto [nested, crowded] = node.index->nested_in(node.square);
        const auto inner = nested == nullptr ? std::nullopt : node.patch.part(crowded);
        if (!inner) {
            finish(node.patch, cost);
            return;
        }
        has_nested_ = true;
        queue_.emplace(cost, Node{nested, nested->grid().root(), *inner});
        Box rest = node.patch.box();
        for (const int axis : {0, 1}) {
            for (const bool is_high : {false, true}) {
                const double edge = is_high ? crowded.high[axis] : crowded.low[axis];
                if (edge <= rest.low[axis] || edge >= rest.high[axis]) continue;
                const auto halves = rest.split(axis, edge);
                rest = halves[is_high ? 0 : 1];
                if (auto outer = node.patch.part(halves[is_high ? 1 : 0]))
                    queue_.emplace(sieve_->cost().least_in(*outer), Node{nullptr, {}, std::move(*outer)});
            }
        }
    }

    void visit(const Node& node, double cost) {
        if (tracer_.rules_out({greatest_, cost})) return;
        if (node.index == nullptr ||
            (node.square.level >= least_remote_level && !node.index->grid().witness(node.square).exists())) {
            finish(node.patch, cost);
        } else if (node.square.level == 0) {
            visit_cell(node, cost);
        } else {
            divide(node, cost);
        }
    }

    void divide(const Node& node, double cost) {
        const sieve::PointIndex& index = *node.index;
        const sieve::PointGrid& grid = index.grid();
        const double threshold = threshold_at(cost);
        for (std::uint32_t which = 0; which < 4; ++which) {
            const sieve::Square square = node.square.child(which);
            if (!grid.has(square)) continue;
            const Box box = grid.box_of(square).intersection(node.patch.box());
            ++squares_;
            const auto witness = grid.witness(square);
            if (box.empty() || index.bound_by(witness, box) <= threshold) continue;
            const bool is_worth_asking =
                square.level == 0 || !witness.exists() || index.spans_square(square.level, threshold);
            if (is_worth_asking && threshold > 0 && index.neighbours_cover(square, box, threshold)) continue;
            auto patch = node.patch.part(box);
            if (!patch) continue;
            if (is_worth_asking && square.level > 0 &&
                index.rough_least_farthest(patch->box(), threshold) <= threshold)
                continue;
            // A small square keeps its parent's cost, which is nearly its own and saves two searches among the
            // knots.
            if (square.level < deepest_queued_level && square.level > 0 && witness.exists()) {
                visit({&index, square, std::move(*patch)}, cost);
                continue;
            }
            const double own_cost = sieve_->cost().least_in(*patch);
            if (!witness.exists() && square.level > 0) add(sieve_->rate(patch->site()));
            queue_.emplace(own_cost, Node{&index, square, std::move(*patch)});
        }
    }

    /// Hands a patch to the second stage.
    void finish(const Patch& patch, double cost) {
        const Box& box = patch.box();
        double bound = std::min(greatest_, index_->rough_least_farthest(box, threshold_at(cost)));
        // Within a crowd, the witnesses of the whole index are far apart.
        if (has_nested_) bound = std::min(bound, index_->least_farthest(box, threshold_at(cost)));
        if (tracer_.rules_out({bound, cost})) return;
        PointList& points = gathered_;
        points.resize(0);
        index_->gather_exposed(box, bound + 4 * tracer_.known.level_tolerance(bound), tracer_.slack(bound),
                               SIZE_MAX, points);
        if (points.size() == 0) index_->gather(box, index_->least_farthest(box), points);
        if (is_turned_) points.turn();
        tracer_.search(in_frame(patch), points, bound);
    }

    const FrontierSieve* sieve_;
    const sieve::PointIndex* index_;
    const RunControl* control_;
    bool is_turned_;
    bool has_nested_ = false;
    double greatest_;
    Tracer tracer_;
    PointList gathered_;
    std::multimap<double, Node> queue_;
    double squares_ = 0;
};

}  // namespace

Frontier rectilinear_frontier(const FrontierSieve& sieve, const Patch& patch, const RatedSite& top,
                              const RunControl& control) {
    return GridWalk(sieve, top, control).run(patch);
}

}  // namespace nimby
